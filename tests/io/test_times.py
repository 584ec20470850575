"""Durations, units and times per piece, in text, workbooks and frames. " / " is a line break."""

import csv
import io
import re
import warnings
from datetime import time, timedelta

import openpyxl
import pandas
import pytest

import flowlag
from answers import answered
from program import run, run_json


@pytest.fixture(params=["csv", "xlsx", "frame"])
def read(request, tmp_path):
    def read(text, **flags):
        text = text.replace(" / ", "\n")
        rows = [
            [int(cell) if cell.isdigit() else cell for cell in row]
            for row in csv.reader(io.StringIO(text))
        ]
        if request.param == "csv":
            (tmp_path / "file").write_text(text, encoding="utf-8")
        elif request.param == "xlsx":
            save(tmp_path / "file", rows)
        else:
            frame = pandas.DataFrame(rows[1:], columns=rows[0])
            return with_warnings(lambda: flowlag.Instance(frame, **flags))
        return with_warnings(lambda: flowlag.read(tmp_path / "file", **flags))

    return read


def save(path, rows, number_format=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in book.active[2] if number_format else ():
        cell.number_format = number_format
    book.save(path)


def with_warnings(read):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        instance = read()
    return instance, "\n".join(str(warning.message) for warning in caught)


def unit_of(instance):
    return flowlag.solve(instance).unit


DURATIONS = {
    "0 days 00:00:07": 7,
    "2 days 01:00:00.500000": 176400.5,
    "1 days": 86400,
    "1 day, 2:03:04": 93784,
    "-1 days +23:59:00": -60,
    "-1 day, 23:59:00": -60,
    "PT7S": 7,
    "PT1H30M": 5400,
    "P1DT2H": 93600,
    "P0DT0H1M7.5S": 67.5,
    "P0Y0M1DT0S": 86400,
    "P1W": 604800,
    "PT1,5H": 5400,
    "-PT1M": -60,
    "1h 7min": 4020,
    "1h7m": 4020,
    "1H 7M": 4020,
    "1h07": 4020,
    "1\xa0h\xa07\xa0min": 4020,
    "1:07 h": 4020,
    "1\u202f000 min": 60000,
    "1 h 30": 5400,
    "1 hour and 7 minutes": 4020,
    "1 hr, 7 mins": 4020,
    "1 Std. 7 Min.": 4020,
    "1小时7分钟": 4020,
    "2m 30s": 150,
    "1d 2h 3m 4s": 93784,
    "2d": 172800,
    "7 min.": 420,
    "-1min 30s": -90,
}


@pytest.mark.parametrize(("text", "seconds"), DURATIONS.items())
def test_durations(read, text, seconds):
    instance, _ = read(f'job,p1,lag,p2 / A,100 s,"{text}",100 s / B,1 s,0:00:02,3 s')
    assert instance.lag == [seconds, 2]


@pytest.mark.parametrize(
    "text", ["P1M", "P1Y", "PT", "P1H", "PT5M1H", "7min 1h", "1h 1h", "1h 7", "1h 70", "1h 7 pcs"]
)
def test_what_is_no_duration(read, text):
    with pytest.raises(ValueError, match="job B: p2 is not a number"):
        read(f"job,p1,p2 / A,1h,2h / B,1h,{text}")


@pytest.mark.parametrize(
    ("text", "flags", "times", "unit", "warning"),
    [
        ("p1,lag,p2 / 1h 7m,1h 2m,45m", {}, (67, 62, 45), "min", ""),
        ("p1 (min),lag (min),p2 (min) / 1h 7m,2h,45", {}, (67, 120, 45), "min", "converted"),
        ("p1,lag,p2 / 7,1h 2min,4", {"unit": "h"}, (420, 62, 240), "min", "converted"),
        ("p1 (s),Transport,p2 (s) / 7,2m,4", {}, (7, 120, 4), "s", "distance"),
        ("p1,lag (h),p2 / 7,2,4", {}, (7, 2, 4), "h", "that of p1 is unknown.*`unit`"),
        ("p1,lag,p2 / 7,2 h,4", {}, (7, 2, 4), "h", "`unit`"),
        ("p1 (s),lag,p2 (s) / 7,2,4", {}, (7, 2, 4), "s", "that of lag is unknown.*`unit`"),
        ("p1,lag,p2 / min,,min / 7,2,4", {}, (7, 2, 4), "min", "that of lag is unknown.*`unit`"),
        ("p1,lag (h),p2 / min,,min / 7,2,4", {}, (7, 120, 4), "min", "converted"),
        ("p1,lag (h),p2 / 7,2,4", {"unit": "h"}, (7, 2, 4), "h", ""),
        ("p1,lag (h),p2 / 7,2,4", {"unit": "min"}, (7, 120, 4), "min", "converted"),
        ("p1 (min),p2 (min) / 0:07,1:04", {}, (7, 0, 64), "s", '"0:07".*unit="min"'),
        ("p1 (min),p2 (min) / 0:07,1:04", {"unit": "s"}, (7, 0, 64), "s", ""),
        ("p1 (min),p2 (min) / 0:07,1:04", {"unit": "min"}, (7, 0, 64), "min", ""),
        ("p1 (min),p2 / 0:07,4", {"unit": "min"}, (7, 0, 4), "min", "converted|^$"),
        ("p1 (h:min),p2 (mm:ss) / 0:07,1:04", {}, (420, 0, 64), "s", "converted"),
        ("p1 [hh:mm],p2 (h) / 0:07,1:04", {}, (7, 0, 64), "min", ""),
    ],
)
def test_units(read, text, flags, times, unit, warning):
    (instance, notes), asked, _ = answered(read, text, **flags)
    warned = asked + notes
    assert (*instance.p1, *instance.lag, *instance.p2, unit_of(instance)) == (*times, unit)
    assert re.search(warning, warned) if warning else not warned


@pytest.mark.parametrize(
    ("heading", "number_format", "seconds", "asks"),
    [
        ("min", "h:mm", 7, True),
        ("mm:ss", "h:mm", 7, False),
        ("h:mm", "h:mm", 420, False),
        ("min", "mm:ss", 420, False),
    ],
)
def test_a_sheet_takes_what_is_typed_for_hours_and_minutes(
    tmp_path, heading, number_format, seconds, asks
):
    rows = [[f"p1 ({heading})", f"p2 ({heading})"], [time(0, 7), time(0, 4)]]
    save(tmp_path / "file", rows, number_format)
    instance, asked, _ = answered(flowlag.read, tmp_path / "file")
    assert (instance.p1, '"0:07"' in asked) == ([seconds], asks)


@pytest.mark.parametrize(
    "spell", [pandas.Timedelta, lambda t: pandas.Timedelta(t).isoformat(), str]
)
def test_durations_as_python_writes_them(tmp_path, spell):
    times = [timedelta(0), timedelta(seconds=17.25), timedelta(days=2), timedelta(hours=25)]
    spelt = list(map(spell, times))
    pandas.DataFrame({"p1": spelt, "p2": spelt}).to_csv(tmp_path / "file", index=False)
    instance, warned = with_warnings(lambda: flowlag.read(tmp_path / "file"))
    assert instance.p1 == [each.total_seconds() for each in times]
    assert "decimal=" not in warned


LOTS = "A,2,7,2,4 / B,3,3,8,9"
MULTIPLIED = ([14, 9], [2, 8], [8, 27])
ONE_EACH = ([7, 3], [2, 8], [4, 9])


@pytest.mark.parametrize(
    "header",
    [
        "job,Quantity,M1 (min/pc),Drying (min),M2 (min/pc)",
        "job,Order qty,M1 [s per unit],lag (s/lot),M2 [s per unit]",
        "job,Lot size,M1 per piece (h),lag (h),M2 per piece (h)",
        "job,pcs,p1_per_piece,lag,p2_per_piece",
        "job,Qty (pcs),Unit time M1,lag,M2 (each)",
        "Auftrag,Stückzahl,Maschine 1 (min/Stk.),Liegezeit (min),Maschine 2 (min je Stück)",
        "job,Quantity,M1,lag,M2 / ,pcs,min/pc,min,min/pc",
    ],
)
def test_times_per_piece(read, header):
    instance, warned = read(f"{header} / {LOTS}")
    assert (instance.p1, instance.lag, instance.p2) == MULTIPLIED
    assert re.fullmatch(".*p1 and p2 are per piece, and are multiplied by .*", warned)


@pytest.mark.parametrize(
    ("header", "columns", "times", "warning"),
    [
        ("job,N,M1/pc,lag,M2/pc", {"quantity": "N"}, MULTIPLIED, 'multiplied by "N"'),
        ("job,N,M1,lag,M2", {"quantity": 2}, MULTIPLIED, 'multiplied by "N"'),
        (
            "job,Qty,Saw (h/pc),lag (h),Paint (h/pc)",
            {"p1": "Saw", "p2": "Paint"},
            MULTIPLIED,
            "Qty",
        ),
        ("job,Qty,M1/pc,lag,M2/pc", {"quantity": None}, ONE_EACH, 'not used: "Qty"'),
        ("job,Qty,M1,lag,M2", {}, ONE_EACH, 'per piece, add columns={"quantity": "Qty"}'),
        ("job,Qty,M1 (time units),lag,M2 (time units)", {}, ONE_EACH, "not used"),
        ("job,Qty,M1 (h/pc),lag (h),M2 (h/batch)", {}, ([14, 9], [2, 8], [4, 9]), "of p1 are"),
        ("job,Qty,M1 (h/100 pcs),lag (h),M2 (h/pc)", {}, ([0.14, 0.09], [2, 8], [8, 27]), "Qty"),
    ],
)
def test_which_times_are_multiplied(read, header, columns, times, warning):
    instance, warned = read(f"{header} / {LOTS}", columns=columns)
    assert (instance.p1, instance.lag, instance.p2) == times
    assert warning in warned


@pytest.mark.parametrize(
    "text",
    [
        "Job,A,B / Quantity,2,3 / M1 (min/pc),7,3 / lag (min),2,8 / M2 (min/pc),4,9",
        "job,machine,Time (min/pc),Qty,lag (min) / A,1,7,2,2 / A,2,4,2, / B,1,3,3,8 / B,2,9,3,",
        "job,Qty,M1/pc,lag,M2/pc / A,0.5,28,2,16 / B,2000,0.0045,8,0.0135",
    ],
)
def test_times_per_piece_in_other_forms(read, text):
    instance, _ = read(text)
    assert (instance.p1, instance.lag, instance.p2) == MULTIPLIED


def test_without_a_quantity_a_job_is_one_piece(read):
    instance, warned = read("job,M1 (min/pc),M2 (min/pc) / A,7,4")
    assert (instance.p1, unit_of(instance), '"quantity": "none"' in warned) == ([7], "min", True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p1,lag,p2 / 7,1h 2min,4", "that of p1 is unknown.*`unit`"),
        (f"job,N,M1/pc,lag,M2/pc / {LOTS}", 'columns={"quantity": "N"}'),
        ("job,Qty,Qty done,M1/pc,M2/pc / A,1,2,3,4", "could be quantity"),
        (f"job,Qty,M1 (pcs/h),lag,M2 (pcs/h) / {LOTS}", "is a rate"),
        ("job,Qty,M1/pc,M2/pc / A,1,7,4 / B,,3,9", "job B: quantity is missing"),
        ("job,Qty,M1/pc,M2/pc / A,-1,7,4", "job A: quantity must be from 0"),
        ("job,Qty,M1/pc,M2/pc / A,1000000000,1e18,4", "job A: p1 is above the limit"),
        ("job,p1 / 1,7 / 2,3", 'only one machine was found, "p1"'),
        ("job,p1,lag / A,7,2 / B,3,8", "only one machine was found"),
        ("job,time / A,7 / B,3", "only one machine was found"),
        ("time / 7 / 3 / 12", "only one machine was found"),
        ("job,machine,time / A,Saw,7 / B,Saw,3", "only one machine was found"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)


AT_SIX = ("--unit", "min", "--clock", "2026-03-05 06:00")


@pytest.mark.parametrize(
    ("ready", "minutes", "warning"),
    [
        ("11:00,6:00", [300, 0], ""),
        ("2026-03-05 11:00:30,2026-03-06", [300.5, 1080], ""),
        ("2026-03-05T11:00, 45", [300, 45], ""),
        ("1.5h,30:00:00", [90, 1800], ""),
        ("11:00:00,6:00:00", [300, 0], ""),
        ("2026-03-04 11:00,5", [0, 5], "before --clock"),
    ],
)
def test_ready_times_by_the_clock(ready, minutes, warning):
    result = run_json("solve", "-", *AT_SIX, "--ready", ready, input="p1,p2\n7,4\n")
    assert result["ready"] == minutes
    assert re.search(warning, result["warnings"][0]) if warning else not result["warnings"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--ready", "11:00,0"), "needs --clock"),
        ((*AT_SIX, "--ready", "1:30,0"), "could be a time of day that has passed"),
        ((*AT_SIX, "--ready", "25:00,0"), "--ready"),
        ((*AT_SIX, "--ready", "2026-02-30,0"), "--ready: .* is not a date"),
    ],
)
def test_ready_times_that_are_refused(flags, message):
    assert re.search(message, run("solve", "-", *flags, input="p1,p2\n7,4\n", status=2).stderr)
