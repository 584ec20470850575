"""Workbooks as common libraries and programs write them."""

import shutil
import subprocess
from datetime import date, datetime, time, timedelta

import openpyxl
import pandas
import pytest
import xlsxwriter

import flowlag
from answers import pasted
from program import EXAMPLE, read_csv, run, run_json
from workbooks import number, pack, parts_of, row, text

HEADER = ["job", "p1", "lag", "p2"]
JOBS = [["A", 7, 2, 4], ["B", 3, 8, 9], ["C", 12, 1, 5], ["D", 6, 10, 11]]
NATIVE = "job,p1,lag,p2\nA,7,2,4\nB,3,8,9\nC,12,1,5\nD,6,10,11\n"


def save(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append(cells)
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
    refusal, done = pasted("convert", book)
    assert ('both "Jobs" and "Other"' in refusal, done.stdout) == (True, EXAMPLE.read_text())
    assert run("convert", book, "--sheet", "other").stdout.endswith("1,1.234,0,0.3\n")
    assert '"Notes", "Jobs", "Other"' in run("convert", book, "--sheet", "x", status=2).stderr


@pytest.fixture
def write(tmp_path):
    """With XlsxWriter. A cell may be a pair of value and format; `more` gets the sheet."""

    def written(rows, more=lambda sheet: None, **options):
        with xlsxwriter.Workbook(tmp_path / "w.xlsx", options) as book:
            sheet = book.add_worksheet()
            for line, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    value, code = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(line, column, value, book.add_format({"num_format": code}))
            more(sheet)
        return tmp_path / "w.xlsx"

    return written


@pytest.mark.parametrize("engine", ["openpyxl", "xlsxwriter"])
def test_pandas(tmp_path, engine):
    frame = pandas.DataFrame(JOBS, columns=HEADER).set_index("job")
    frame.to_excel(tmp_path / "w.xlsx", engine=engine, startrow=2, startcol=1)
    assert run("convert", tmp_path / "w.xlsx").stdout == NATIVE
    frame.assign(lag=timedelta(hours=3)).to_excel(tmp_path / "w.xlsx", engine=engine)
    refusal, done = pasted("convert", tmp_path / "w.xlsx", "--unit", "h")
    assert ("holds 0.125" in refusal, done.stdout.splitlines()[1]) == (True, "A,7,3,4")


@pytest.mark.parametrize("iso_dates", [False, True])
@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_dates_and_times_from_openpyxl(tmp_path, iso_dates, epoch):
    book = openpyxl.Workbook(iso_dates=iso_dates)
    book.epoch = epoch
    book.active.append(["job", "p1", "p2"])
    book.active.append([date(2024, 3, 1), time(1, 30), timedelta(hours=25)])
    book.save(tmp_path / "w.xlsx")
    assert run("convert", tmp_path / "w.xlsx").stdout.endswith("\n2024-03-01,5400,0,90000\n")


NAMES = [
    (7, "00000", "00007"),
    (1.001, "General", "1.001"),
    (1.1 + 2.2, "General", "3.3"),
    (1.1, "0.00", "1.10"),
    (2.675, "0.0#", "2.68"),
    (1234567, "#,##0", "1,234,567"),
    (4006381333931, "0", "4006381333931"),
    (12, '"A-"000', "A-012"),
    (13, r"[Red]\J0_);(0)", "J13"),
    (12345, "000-000", "012-345"),
    (0.25, "0%", "25%"),
    (14, "@", "14"),
    (date(2024, 3, 1), "dd.mm.yyyy", "01.03.2024"),
    (date(2024, 3, 2), "[$-409]ddd, mmmm d, yy;@", "Sat, March 2, 24"),
    (date(2024, 3, 3), 'yyyy"年"m"月"d"日"', "2024年3月3日"),
    (datetime(2024, 3, 4, 13, 5), "m/d h:mm AM/PM", "3/4 1:05 PM"),
    (time(8, 30), "hh:mm", "08:30"),
]


@pytest.mark.parametrize("options", [{}, {"date_1904": True}, {"constant_memory": True}])
def test_names_are_as_the_cells_show_them(write, options):
    rows = [[(value, code), k + 1, k + 1] for k, (value, code, _) in enumerate(NAMES)]
    book = write([["job", "p1", "p2"], *rows], **options)
    assert run_json("solve", book)["sequence"] == [name for *_, name in NAMES]


@pytest.mark.parametrize(
    ("lag", "seconds"),
    [
        ((2, '0 "h"'), 7200),
        ((1.5, '0" Std."'), 5400),
        ((2, r"0\ \m\i\n"), 120),
        ((2, "0.0 min"), 120),
        ((2, '0"m"'), 120),
        ((2, 'General" min/pc"'), 120),
        ((2, '# ?/? "days"'), 172_800),
        ((2, '[<10]0 "h";0 "min"'), 7200),
        ((2500, '0.0, "s"'), 2.5),
        ((2, '0"分"'), 120),
        ((1.5, "[h]"), 129_600),
        ((1.5, 'd "days" hh:mm'), 129_600),
        ((1.5 / 86_400, "mm:ss.0"), 1.5),
    ],
)
def test_units_in_formats(write, lag, seconds):
    book = write([HEADER, ["A", (1, '0 "s"'), lag, (2, '0 "s"')]])
    assert run("convert", book).stdout.endswith(f"\nA,1,{seconds},2\n")


def test_an_unknown_unit_matters_beside_another(write):
    shifts = (2, '0 "shifts"')
    assert run("convert", write([HEADER, ["A", shifts, shifts, shifts]])).stderr == ""
    mixed = write([HEADER, ["A", (1, '0 "h"'), shifts, (1, '0 "h"')]])
    refusal, done = pasted("convert", mixed)
    assert ('shows "shifts"' in refusal, done.stdout.splitlines()[1]) == (True, "A,1,16,1")


def test_a_timestamp_is_no_duration(write):
    book = write([HEADER, ["A", 1, (3.5, "yyyy-mm-dd hh:mm"), 2]])
    assert "lag is not a number" in run("convert", book, status=2).stderr


def test_the_decimal_flag_concerns_text_alone(write):
    book = write([HEADER, ["A", 1.234, "1,5", (1234.5, "#,##0.0")]])
    assert run("convert", book, "--decimal", "comma").stdout.endswith("\nA,1.234,1.5,1234.5\n")


@pytest.mark.parametrize(
    "formula",
    [
        lambda sheet: sheet.write_formula("C3", "=7+1"),
        lambda sheet: sheet.write_formula("C3", "=7+1", None, ""),
        lambda sheet: sheet.write_array_formula("C2:C3", "{=B2:B3}", None, 7),
    ],
)
def test_a_placeholder_for_a_formula_is_refused(write, formula):
    errors = run("convert", write([HEADER, *JOBS], formula), status=2).stderr
    assert "line 3: job B: lag is a formula that was never calculated; open the file" in errors


def test_a_formula_without_a_value_is_refused(tmp_path):
    book = save(tmp_path / "f.xlsx", Jobs=[["p1", "p2"], [1, 2], [3, "=A3*2"]])
    assert "line 3: job 2: p2 is a formula" in run("convert", book, status=2).stderr


def test_placeholders_that_were_saved_as_results_are_refused(tmp_path):
    rows = row(text("p1"), text("p2")) + row(number(1), "<c><f>A2+1</f><v>0</v></c>")
    done = run("convert", pack(tmp_path / "w.xlsx", parts_of(rows)), status=2)
    assert "line 2: every formula, from B2 on, gives 0" in done.stderr


def test_stored_results_are_read_and_other_formulas_do_no_harm(write):
    def formulas(sheet):
        sheet.write_formula("C3", "=7+1", None, 8)
        sheet.write_column("E1", ["cost", *["=B2*2"] * 4])

    assert run("convert", write([HEADER, *JOBS], formulas)).stdout == NATIVE


def merged(path, rows, *ranges):
    book = openpyxl.load_workbook(save(path, Jobs=rows))
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(path)
    return run("convert", path).stdout


def test_a_merged_cell_serves_all_its_jobs_and_columns(tmp_path):
    rows = [["job", "p1", "lag", "max_lag", "p2"], ["A", 1, 2, 9, 3], ["B", 4, 5, None, 6]]
    shown = merged(tmp_path / "w.xlsx", [*rows, ["C", 7, 8, None, 9]], "D2:D3", "C4:D4")
    assert shown.splitlines()[1:] == ["A,1,2,9,3", "B,4,5,9,6", "C,7,8,8,9"]


def test_merging_for_looks_adds_nothing(tmp_path):
    rows = [
        ["Week 12"],
        *(line for job in [HEADER, *JOBS] for line in ([*job[:3], None, job[3]], [])),
    ]
    ranges = [f"{a}{k}:{b}{k + 1}" for k in range(2, 12, 2) for a, b in ("AA", "BB", "CD", "EE")]
    assert merged(tmp_path / "w.xlsx", rows, "A1:E1", *ranges) == NATIVE


def test_a_number_as_a_title_is_no_job(tmp_path):
    shown = merged(tmp_path / "w.xlsx", [[2024], *(job[1:] for job in JOBS)], "A1:C1")
    assert shown.splitlines()[1:] == ["1,7,2,4", "2,3,8,9", "3,12,1,5", "4,6,10,11"]


def test_headings_merged_over_a_row_of_units(tmp_path):
    rows = [HEADER, [None, "min", "min", "min"], *JOBS]
    assert merged(tmp_path / "w.xlsx", rows, "A1:A2") == NATIVE


def hide_by_filter(sheet):
    sheet.autofilter("A1:D6")
    sheet.filter_column(0, "x != E")
    sheet.set_row(5, options={"hidden": True})


def hide_by_hand(sheet):
    sheet.set_row(5, options={"hidden": True})


@pytest.mark.parametrize(("hide", "default"), [(hide_by_filter, "skip"), (hide_by_hand, "read")])
def test_hidden_rows(write, hide, default):
    book = write([HEADER, *JOBS, ["E", 50, 50, 50]], hide)
    jobs = {"skip": NATIVE, "read": NATIVE + "E,50,50,50\n"}
    refusal, done = pasted("convert", book)
    assert done.stdout == jobs[default]
    assert "row 6 is hidden" in refusal
    for choice, expected in jobs.items():
        done = run("convert", book, "--hidden-rows", choice)
        assert (done.stdout, done.stderr) == (expected, "")
    assert len(flowlag.read(book, hidden_rows="read")) == 5
    assert "none of read, skip" in run("convert", book, "--hidden-rows", "yes", status=2).stderr


def test_a_table_has_its_own_filter_and_totals(tmp_path):
    rows = [HEADER, *JOBS, ["E", 50, 50, 50], ["Longest", 12, 10, 11]]
    book = openpyxl.load_workbook(save(tmp_path / "w.xlsx", Jobs=rows))
    table = openpyxl.worksheet.table.Table(displayName="Jobs", ref="A1:D7", totalsRowCount=1)
    table.autoFilter = openpyxl.worksheet.filters.AutoFilter("A1:D6")
    table.autoFilter.add_filter_column(0, list("ABCD"))
    book.active.add_table(table)
    book.active.row_dimensions[6].hidden = True
    book.active.column_dimensions["C"].hidden = True
    book.save(tmp_path / "w.xlsx")
    refusal, done = pasted("convert", tmp_path / "w.xlsx")
    assert done.stdout == NATIVE
    for warning in "row 6 is hidden by a filter", "row 7 is for a table's", "column C is hidden":
        assert warning in refusal + done.stderr


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_as_libreoffice_saves_it(tmp_path):
    rows = [["job", "p1", "lag", "p2", "max_lag"], [7, 2, "=B2-2", time(0, 3), 1]]
    book = openpyxl.load_workbook(
        save(tmp_path / "w.xlsx", Jobs=[*rows, [8, 1, "=B3", time(0, 1)]])
    )
    for column, code in {"A": "000", "B": '0 "min"', "C": '0 "min"', "E": '0 "h"'}.items():
        for cell in book.active[column][1:]:
            cell.number_format = code
    book.active.merge_cells("E2:E3")
    book.save(tmp_path / "w.xlsx")
    profile = f"-env:UserInstallation=file://{tmp_path}/profile"
    resave = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "new", "w.xlsx"]
    subprocess.run(resave, cwd=tmp_path, check=True)
    shown = run("convert", tmp_path / "new" / "w.xlsx").stdout
    assert shown.splitlines()[1:] == ["007,120,0,3600,180", "008,60,60,3600,60"]
