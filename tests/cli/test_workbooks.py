import zipfile
from datetime import time, timedelta

import openpyxl

from program import EXAMPLE, read_csv, run


def save(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_the_sheet_with_jobs_is_found_or_chosen(tmp_path):
    rows = [[None, *map(int, row.values())] for row in read_csv(EXAMPLE)]
    book = save(
        tmp_path / "plan.xlsx",
        Notes=[["Read me"]],
        Jobs=[["Week 12"], [], [None, "Job", "M1", "Delay", "M2"], *rows],
        Other=[["p1", "p2"], [1.234, 0.1 + 0.2]],
    )
    assert run("convert", book).stdout == EXAMPLE.read_text()
    assert run("convert", book, "--sheet", "other").stdout.endswith("1,1.234,0,0.3\n")
    assert '"Notes", "Jobs", "Other"' in run("convert", book, "--sheet", "x", status=2).stderr


def test_times_are_durations(tmp_path):
    book = save(tmp_path / "t.xlsx", Jobs=[["p1", "p2"], [time(1, 30), timedelta(hours=25)]])
    assert run("convert", book).stdout.endswith("1,5400,0,90000\n")


def test_a_formula_without_a_value_is_refused(tmp_path):
    book = save(tmp_path / "f.xlsx", Jobs=[["p1", "p2"], [1, 2], [3, "=A3*2"]])
    assert "line 3: job 2: p2 is not a number" in run("convert", book, status=2).stderr


def test_damaged_and_oversized_workbooks_are_refused(tmp_path):
    book = save(tmp_path / "cut.xlsx", Jobs=[["p1", "p2"], [1, 2]])
    book.write_bytes(book.read_bytes()[:-100])
    assert "damaged" in run("convert", book, status=2).stderr
    with zipfile.ZipFile(tmp_path / "large.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * (65 << 20))
    assert "limit of 64 MB" in run("convert", tmp_path / "large.xlsx", status=2).stderr
