"""The columns of an order book, as `convert` shows them. " / " stands for a line break."""

import csv
import io
import json
import re
import shlex
from datetime import date, datetime, timedelta

import openpyxl
import pytest

from program import HOSTILE, ROOT, run, write_csv

ASK = "--objective completion"
CLOCK = f"{ASK} --unit min --clock '2026-03-05 06:00'"
BOOK = {
    "weight": ["2", "0.5", "0"],
    "release": ["0", "5", "9"],
    "due": ["20", "", "-3"],
    "deadline": ["", "90", ""],
    "after": ["", "A", "A;B"],
}
BODY = "A,7,4,2,,20,, / B,3,9,0.5,5,,90,A / C,1,2,0,9,-3,,B A"
RECORDS = [
    {"job": "A", "p1": 7, "p2": 4, "weight": 2, "due": 20, "after": []},
    {"job": "B", "p1": 3, "p2": 9, "weight": 0.5, "release": 5, "deadline": 90, "after": ["A"]},
    {"job": "C", "p1": 1, "p2": 2, "weight": 0, "release": 9, "due": -3, "after": ["A", "B"]},
]


def book_of(text):
    header, *rows = csv.reader(io.StringIO(text))
    columns = {name.split(" ")[0]: [row[at] for row in rows] for at, name in enumerate(header)}
    return {name: cells for name, cells in columns.items() if name in BOOK}


def convert(text, flags, status=0):
    return run("convert", "-", *shlex.split(flags), input=text.replace(" / ", "\n"), status=status)


def column(heading, *cells):
    rows = (f'{name},7,4,"{cell}"' for name, cell in zip("ABC", cells, strict=False))
    return " / ".join([f"job,p1,p2,{heading}", *rows])


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        *(
            (f"job,p1,p2,{header} / {BODY}", ASK)
            for header in (
                "weight,release,due,deadline,after",
                "Job weight,Release Date,Due date (dd.mm.),Latest finish,Predecessors",
                "Weighting,Earliest start,Delivery date,Hard deadline,Depends on",
                "w_j,r_j,d_j,DEADLINE,pred",
                "Gewichtung,Freigabe,Liefertermin,Frist,Vorgänger",
            )
        ),
        (f"job,p1,p2,a,b,c,d,e / {BODY}", "--columns weight=a,release=b,due=6,deadline=d,after=e"),
        (json.dumps(RECORDS), ASK),
        (
            "Job,A,B,C / M1,7,3,1 / M2,4,9,2 / Weight,2,0.5,0 / Release,,5,9 / Due,20,,-3 / "
            "Deadline,,90, / After,,A,A B",
            ASK,
        ),
        (
            "job,machine,duration,weight,release,due,deadline,after / "
            "A,1,7,2,,,, / A,2,4,2,,20,, / "
            "B,1,3,0.5,5,,,A / B,2,9,,,,90,A / C,1,1,0,9,-3,,A B / C,2,2,0,9,-3,,",
            ASK,
        ),
    ],
)
def test_each_heading_container_and_layout_gives_the_book(text, flags):
    done = convert(text, flags)
    assert (book_of(done.stdout), done.stderr) == (BOOK, "")


@pytest.mark.parametrize(
    "text",
    [
        "3 2 / 7 4 / 3 9 / 1 2 / Weights / 2 9 4 / Due dates / 20 25 30",
        "job,p1,p2 / A,7,4 / B,3,9 / C,1,2 /  / job,due,weight / C,30,4 / A,20,2 / B,25,9",
    ],
)
def test_sections_give_columns(text):
    assert book_of(convert(text, ASK).stdout) == {
        "weight": ["2", "9", "4"],
        "due": ["20", "25", "30"],
    }


@pytest.mark.parametrize(
    "flags", ["", "--closed 5..9", "--columns due=due", "--weights 2=2,0.5=1,0=1"]
)
def test_the_columns_of_a_book_need_no_flag(flags):
    done = convert(f"job,p1,p2,weight,release,due,deadline,after / {BODY}", flags)
    assert list(book_of(done.stdout)) == ["weight", "release", "due", "deadline", "after"]
    assert "not used" not in done.stderr


def test_a_column_can_be_left_out_or_serve_twice():
    text = column("due", 20, 30)
    assert book_of(convert(text, f"{ASK} --columns due=none").stdout) == {}
    both = book_of(convert(text, "--columns due=due,deadline=due").stdout)
    assert both == {"due": ["20", "30"], "deadline": ["20", "30"]}


@pytest.mark.parametrize("heading", ["Priority", "Weight (kg)", "Delivery time", "Due 2"])
def test_doubtful_headings_are_not_guessed(heading):
    done = convert(column(heading, 2, 3), ASK)
    assert book_of(done.stdout) == {}
    assert "not used" in done.stderr
    assert ("--columns weight=Priority and" in done.stderr) == (heading == "Priority")


@pytest.mark.parametrize(
    ("cells", "weights"),
    [((1, "3.0", 2), "1=10,2=3,3=0.5"), (("Rush", "", "high "), "rush=10, HIGH=3,=0.5")],
)
def test_priorities_are_mapped(cells, weights):
    done = convert(column("Priority", *cells), f"--columns weight=Priority --weights '{weights}'")
    assert book_of(done.stdout) == {"weight": ["10", "0.5", "3"]}
    assert "leave --weights out" in done.stderr


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-13 14:30",
        "2026-03-13T14:30:00.000",
        "2026/3/13 14:30",
        "13.03.2026 14:30",
        "13.3.26 14:30:00",
        "13/03/2026 14:30",
        "3/13/26 2:30 PM",
        "13-Mar-26 14:30",
        "Friday, March 13, 2026 2:30pm",
        "Fri 13 March 2026, 14:30",
        "8d 8h 30min",
        "12030",
    ],
)
def test_a_moment_in_each_spelling(cell):
    assert book_of(convert(column("due", cell, "n/a", "31.12.9999"), CLOCK).stdout) == {
        "due": ["2026-03-13 14:30", "", ""]
    }


@pytest.mark.parametrize(
    ("heading", "cells", "read", "warning"),
    [
        (
            "release",
            ["2026-03-06", "2026-03-01"],
            ["2026-03-06 00:00", "2026-03-05 06:00"],
            "start",
        ),
        (
            "due",
            ["2026-03-06", "2026-03-01"],
            ["2026-03-06 24:00", "2026-03-01 24:00"],
            "the end of",
        ),
        ("deadline", ["2026-03-06"], ["2026-03-06 24:00"], 'end of its day in "deadline"'),
        ("due", ["3/6/26 8:00", "13/6/26 8:00"], ["2026-06-03 08:00", "2026-06-13 08:00"], "^$"),
        ("due", ["14:00"], ["2026-03-05 14:00"], ""),
        ("due", ["20260306"], ["2026-03-06 24:00"], "the end of"),
        ("due", ["2026年6月8日"], ["2026-06-08 24:00"], "the end of"),
        ("due", ["2026-03-06T08:00Z"], ["2026-03-06 09:00"], "^$"),
        ("due (h)", ["1.5"], ["2026-03-05 07:30"], "converted to min"),
    ],
)
def test_dates_that_the_data_or_a_convention_settle(heading, cells, read, warning):
    done = convert(column(heading, *cells), CLOCK)
    assert list(book_of(done.stdout).values()) == [read]
    assert re.search(warning, done.stderr)


@pytest.mark.parametrize(
    ("cell", "readings"),
    [
        (
            "2026-03-06 00:00:00",
            {"--midnight start": "03-05 24:00", "--midnight end": "03-06 24:00"},
        ),
        ("3/6/2026 8:00", {"--dates mdy": "03-06 08:00", "--dates dmy": "06-03 08:00"}),
        ("46087", {"--dates serial": "03-06 24:00", "--dates durations": "04-06 07:07"}),
        ("1772787600", {"--dates unix": "03-06 10:00"}),
    ],
)
def test_a_date_with_two_readings_is_refused_until_a_flag_chooses(cell, readings):
    refusal = convert(column("due", cell), CLOCK, status=2).stderr
    for flag, moment in readings.items():
        assert flag in refusal
        assert book_of(convert(column("due", cell), f"{CLOCK} {flag}").stdout) == {
            "due": [f"2026-{moment}"]
        }


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_a_workbook_gives_what_its_cells_store(tmp_path, epoch):
    book = openpyxl.Workbook()
    book.epoch = epoch
    sheet = book.active
    sheet.append(["job", "p1", "p2", "Due date", "Release"])
    sheet.append(["A", 7, 4, date(2026, 3, 6), timedelta(hours=30)])
    sheet.append(["B", 7, 4, datetime(2026, 3, 6, 14, 30)])
    sheet.append(["C", 7, 4, datetime(2026, 3, 6)])
    sheet["D3"].number_format = "d-mmm"
    book.save(tmp_path / "book.xlsx")
    assert book_of(
        run("convert", tmp_path / "book.xlsx", *shlex.split(CLOCK), "--midnight", "start").stdout
    ) == {
        "release": ["2026-03-06 12:00", "2026-03-05 06:00", "2026-03-05 06:00"],
        "due": ["2026-03-06 24:00", "2026-03-06 14:30", "2026-03-05 24:00"],
    }


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (column("weight", 2, ""), ASK, "line 3: job B: weight is missing"),
        (column("weight", 2, -1), ASK, "line 3: job B: weight is negative"),
        (column("weight", 2, "2e9"), ASK, "line 3: job B: weight is above the limit"),
        (column("weight", "high"), ASK, "line 2: job A: weight is not a number.*--weights"),
        (column("weight", 1, 4), "--weights 1=5", 'line 3: job B: weight is "4", which --weights'),
        (column("weight", 1), "--weights 1=5,1.0=2", "given twice"),
        (column("weight", 1), "--weights 1:5", "is not a value with its weight"),
        (column("Priority", 1), "--weights 1=5", "--columns weight=Priority"),
        (column("due", "", ""), "--objective tardiness", "needs due dates"),
        (column("deadline", 5), "--objective late-jobs", "needs due dates"),
        (column("due", 5), "--objective lateness", "must be completion, tardiness"),
        (column("due", "3/13/2026"), ASK, "line 2: job A: due is the date.*--clock"),
        (column("due", "2026-03-06"), f"{ASK} --clock 2026-03-05", "line 2.*--unit"),
        (column("due", "2026-02-30"), CLOCK, "line 2.*neither a number nor a date"),
        (column("due", "26/06/27"), CLOCK, "could be 2026-06-27 or 2027-06-26"),
        (column("due", "2026-03-06", "1970-01-01"), CLOCK, "line 3.*--empty"),
        (column("due", "13/3/2026", "3/14/2026"), CLOCK, "line 3.*in another order"),
        (
            column("due", "2026-03-06", 46087),
            f"{CLOCK} --dates durations",
            "line 3.*cannot share a column",
        ),
        ("p1,p2,Ship date,Promised / 7,4,5,6", ASK, "could be due; choose with --columns .due="),
        (column("after", "", "A;X"), ASK, 'line 3: job B: after names "X", which is no job'),
        (column("after", "", "C", "B"), ASK, "line [34]: job [BC]: .*cycle"),
        (column("after", "A"), ASK, "line 2: job A: .*cycle"),
        (column("after", "", "A"), f"{ASK} --before B,A", "line [23]: .*cycle"),
        (column("after", "", ""), "--before A,X", '--before: there is no job named "X"'),
        (column("after", "", ""), "--before A", "two jobs or more"),
        ("job,machine,time,due / A,1,7,5 / A,2,4,6", ASK, "line 2: job A: due differs"),
    ],
)
def test_bad_input_names_its_place_and_cause(text, flags, message):
    assert re.search(message, convert(text, flags, status=2).stderr)


def test_weights_leave_the_times_their_decimal_places():
    done = convert("p1,p2,weight / 0.000000001,0.5,0.12345678", ASK)
    assert done.stdout == "job,p1,lag,p2,weight\n1,0.000000001,0,0.5,0.123457\n"
    assert "results are for the rounded weights" in done.stderr


def test_ready_times_on_a_finer_scale_keep_the_book():
    done = convert(f"job,p1,p2,weight,release,due,deadline,after / {BODY}", f"{ASK} --ready 0.25,1")
    assert book_of(done.stdout) == BOOK


def test_job_numbers_in_a_column_with_gaps():
    done = convert("p1,p2,after / 7,4, / 3,9,1.0 / 2,2,", f"{ASK} --before 3,1,2")
    assert book_of(done.stdout) == {"after": ["3", "1", ""]}


def test_any_names_come_back_as_the_same_precedences(tmp_path):
    names = ["A", "B", "A;B", "A B", "none", *HOSTILE]
    rows = [["job", "p1", "p2"], *([name, 1, 2] for name in [*names, "X", "Y", "Z"])]
    pairs = [*((name, "X") for name in names), ("A", "Y"), ("B", "Y"), ("A;B", "Z")]
    flags = []
    for earlier, later in pairs:
        flags += ["--before", '"{}",{}'.format(earlier.replace('"', '""'), later)]
    first = run("convert", write_csv(tmp_path / "jobs.csv", rows), *flags).stdout
    assert book_of(first)["after"][-2:] == ["A;B;", "A;B"]
    assert run("convert", "-", "--objective", "completion", input=first).stdout == first


@pytest.mark.parametrize("clock", ["2026-03-05 06:00", "2026-03-06 07:00:30"])
def test_the_example_converts_to_itself(clock):
    flags = ["--objective", "tardiness", "--clock", clock]
    first = run("convert", ROOT / "instances/orders.csv", *flags)
    assert list(book_of(first.stdout)) == list(BOOK)
    again = run("convert", "-", *flags, input=first.stdout)
    assert (again.stdout, first.stderr + again.stderr) == (first.stdout, "")
