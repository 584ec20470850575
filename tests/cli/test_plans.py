"""Plans as CSV and workbooks, read back by check and --start."""

import csv
import json
import os
import random
import re
from datetime import datetime

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from program import HOSTILE, ROOT, run, run_json, write_csv

EFFORT = int(os.environ.get("FLOWLAG_EFFORT", "1"))
SHOP = ROOT / "instances" / "shop.csv"
READY = ["--ready", "20,75"]
CLOCK = ["--unit", "min", "--clock", "2026-03-02 06:00"]
HEADER = "job,start1,end1,start2,end2\n"


@pytest.fixture
def check(tmp_path):
    """Checks the text of a plan for two jobs, in both forms of the command."""
    (tmp_path / "jobs.csv").write_text("job,p1,lag,p2\nA,3,1,2\nB,4,0,5\n")

    def check_text(text, *flags, status=0):
        (tmp_path / "plan.csv").write_text(text)
        first, second = (
            run("check", "jobs.csv", *form, "plan.csv", *flags, status=status, cwd=tmp_path)
            for form in ([], ["--sequence"])
        )
        assert (first.stdout, first.stderr) == (second.stdout, second.stderr)
        return first.stdout + first.stderr

    return check_text


def rows_of(path):
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.reader(file))


def started_from(jobs, plan, *flags):
    return run("solve", jobs, "--start", plan, "--time-limit", 0, "--json", *flags)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,0,3,4,6\nB,2,6,6,11", "line 3: job B: it starts on machine 1 at 2, before"),
        ("B,2,6,6,11\nA,0,3,4,6", "line 2: job B: it starts on machine 1 at 2, before"),
        ("A,0,3,7,9\nB,3,7,8,13", "job B: it starts on machine 2 at 8, before"),
        ("A,0,3,12,14\nB,3,7,7,12", "job B: it overtakes job A"),
        ("A,0,3,3,5\nB,3,7,7,12", "job A: it waits 0, less than its lag"),
        ("A,0,3,4,6\nB,3,7,7,11.999", "job B: it runs for 4.999 on machine 2"),
        ("A,-1,2,4,6\nB,3,7,7,12", "job A: it starts on machine 1 at -1"),
        ("A,0,3,4,6", "job B: it is missing"),
        ("A,0,3,4,6\nA,3,6,7,9\nB,6,10,10,15", "job A: it is in the sequence twice"),
    ],
)
def test_faults_in_the_times_are_named(check, rows, message):
    text = check(HEADER + rows, status=1)
    assert message in text
    assert "Valid" not in text


@pytest.mark.parametrize(
    ("plan", "total", "remark"),
    [
        (HEADER + "B,3,7,7,12\nA,0,3,4,6", 18, "the order is that of the times"),
        (HEADER + "A,0,3,4,6\nB,5,9,10,15", 21, "this order would total 18"),
        ("job;start1;end1;start2;end2\nA;0;3;4,5;6,5\nB;3;7;7;12", 18.5, ""),
        ("Week 10\nEnd 2,Note,Start 2,Job,End 1,Start 1\n6,x,4,A,3,0\n12,,7,B,7,3", 18, ""),
        (HEADER + "A,0,3,4,6\nB,2.9999999999999996,7,7,12.000000000000002", 18, ""),
        ("job,start1\nB,4\nA,0", 19, "not verified: the plan has no times for machine 2"),
        ("job,end2\nB,20\nA,6", 26, "not verified: the plan has no start2"),
        (HEADER + "B,,,,\nA,,,,", 20, ""),
        ("job\nB\nA", 20, ""),
    ],
)
def test_a_plan_is_priced_by_its_own_times(check, plan, total, remark):
    text = check(plan)
    assert f"Valid, with total completion time {total}\n" in text
    assert remark in text


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (HEADER + "A,0,3,4,6\nB,3,7,soon,12", 'plan.csv: line 3: job B: start2 is "soon"'),
        (HEADER + "A,0,3,4,6\nB,3,7,7", "plan.csv: line 3: job B: end2 is missing"),
        (HEADER + "A,0,3,4,6\n,3,7,7,12", "plan.csv: line 3: the row has times, but names no job"),
        ("job,start1\nA,6:00\nB,6:03", 'line 2: job A: start1 is "6:00"'),
        ("job,start1\nA,2026-03-02 06:00\nB,3", "line 3: job B: start1"),
        ("job,start1\nA,2026-03-02 06:00\nB,2026-03-02 06:03", "--unit min"),
        ("job,start1\nA,3/2/2026 6:00\nB,3/2/2026 6:03", "give the order of day, month and year"),
        ("job,start1,start1\nA,0,0\nB,3,3", "line 1: two columns are headed start1"),
    ],
)
def test_times_that_cannot_be_checked_are_not_called_valid(check, plan, message):
    assert message in check(plan, status=2)


@pytest.mark.parametrize("day", ["2026-03-02T", "02.03.2026 ", "3/2/2026 ", "02/03/2026 "])
def test_dates_as_spreadsheets_save_them(check, day):
    plan = f"job,start1,start2\nA,{day}6:00,{day}6:04:30\nB,{day}6:03,{day}6:07"
    assert "Valid, with total completion time 18.5\n" in check(plan, *CLOCK)
    fault = "at 2026-03-02 06:02, before that is free at 2026-03-02 06:03"
    assert fault in check(plan.replace("6:03", "6:02"), *CLOCK, status=1)


def test_a_job_of_no_length_comes_first_among_equal_starts(tmp_path):
    jobs = write_csv(tmp_path / "jobs.csv", [["job", "p1", "p2"], ["A", 3, 1], ["B", 0, 1]])
    assert run_json("check", jobs, "-", input="job,start1\nA,0\nB,0\n")["objective"] == 5


def test_what_is_no_plan_is_refused(tmp_path):
    assert "neither a result nor a plan" in run("check", SHOP, SHOP, status=2).stderr
    run("solve", SHOP, "--output", tmp_path / "plan.csv")
    done = run("check", SHOP, tmp_path / "plan.csv", "--proof", "any", status=2)
    assert "--proof needs RESULT.json" in done.stderr


def test_what_a_csv_does_not_record_is_named_as_assumed(tmp_path):
    plan = tmp_path / "plan.csv"
    run("solve", SHOP, *READY, *CLOCK, "--output", plan)
    assert not run_json("check", SHOP, plan)["unverified"]
    plan.write_text(re.sub('"flowlag:.*', "", plan.read_text()))
    found = run_json("check", SHOP, plan, *READY)
    assert found["objective"] == 1205
    unit, zero = found["unverified"]
    assert re.search("in min.*--unit", unit)
    assert re.search("2026-03-02 06:00.*--clock", zero)
    assert not run_json("check", SHOP, "-", *READY, *CLOCK, input=plan.read_text())["unverified"]
    run("check", SHOP, plan, "--ready", "21,75", *CLOCK, status=1)


def test_a_workbook_that_was_edited(tmp_path):
    plan = tmp_path / "plan.xlsx"
    result = run_json("solve", SHOP, *READY, *CLOCK, "--lags", "exact", "--output", plan)
    book = openpyxl.load_workbook(plan)
    book.epoch = CALENDAR_MAC_1904
    for index, column in enumerate(book["Schedule"].columns):
        for cell in column:
            cell.number_format = ["General", "hh:mm", "d mmm"][min(index, 2)]
    book.move_sheet("Summary", -1)
    book.save(plan)
    found = run_json("check", SHOP, plan)
    assert all(found[key] == result[key] for key in ("objective", "lags", "ready"))
    book["Schedule"]["B3"] = datetime(2026, 3, 2, 6, 40)
    book.save(plan)
    assert "FAULT: line 3: " in run("check", SHOP, plan, status=1).stdout


def test_start_goes_by_the_times_or_says_why_not(tmp_path, hard):
    plan = tmp_path / "plan.csv"
    result = run_json("solve", hard, "--time-limit", 0.3, "--output", plan)
    header, *rows = rows_of(plan)
    done = started_from(hard, write_csv(plan, [header, *sorted(rows)]))
    assert json.loads(done.stdout)["objective"] <= result["objective"]
    assert "the order is that of the times" in done.stderr
    rows[0][1] = "now"
    done = started_from(hard, write_csv(plan, [header, *rows]))
    assert json.loads(done.stdout)["objective"] <= result["objective"]
    assert re.search("line 2: .*so the order is that of the rows", done.stderr)


@pytest.mark.parametrize("seed", range(40 * EFFORT))
def test_every_plan_of_ours_is_valid_however_it_is_sorted(tmp_path, seed):
    dice = random.Random(seed)
    places = dice.choice([0, 0, 1, 3, 6])

    def time():
        return dice.choice([0, dice.randrange(50 * 10**places)]) / 10**places

    columns = ["p1", "lag", "p2", *dice.choice([[], ["setup1", "setup2"]])]
    rows = [[f"J{job}", *(time() for _ in columns)] for job in range(dice.randint(1, 7))]
    jobs = write_csv(tmp_path / "jobs.csv", [["job", *columns], *rows])
    flags = ["--lags", dice.choice(["min", "exact"]), "--ready", f"{time()},{time()}"]
    if dice.random() < 0.6:
        flags += ["--unit", dice.choice(["ms", "s", "min", "h"]), "--clock", "2026-12-31 23:59:30"]
    text, sheets = tmp_path / "plan.csv", tmp_path / "plan.xlsx"
    for plan, needed in (text, flags), (sheets, []):
        total = run_json("solve", jobs, *flags, "--threads", 1, "--output", plan)["objective"]
        assert run_json("check", jobs, plan, *needed)["objective"] == total

    header, *rows = rows_of(text)
    write_csv(text, [header, *dice.sample(rows, len(rows))])
    assert run_json("check", jobs, text, *flags)["objective"] == pytest.approx(total, abs=1e-9)
    pd.read_excel(sheets).sample(frac=1, random_state=seed).to_excel(sheets, engine="openpyxl")
    assert run_json("check", jobs, sheets, *flags)["objective"] == pytest.approx(total, abs=1e-9)


PIECES = [
    *HOSTILE[1:],  # the first would be taken for a row of totals
    *"aa ''\",;|\t\n\r\0\x01\x1a=+-@#[]{}_\u00a0\u200b\ufeff\uffff\u2028😀",
    *["\r\n", "_x0041", "_x0041_", "_x005F_", "x005F_", "_x000D_", "_xlarg_", "007", "7", "1e3"],
    *["job", "start1", "sep=;", "2026-03-02", "TRUE"],
]


def write_named_jobs(path, names):
    jobs = [{"job": name, "p1": 9 + at, "p2": 1 + at % 3} for at, name in enumerate(names)]
    path.write_text(json.dumps(jobs))
    return path


@pytest.mark.parametrize("seed", range(40 * EFFORT))
def test_every_name_comes_back_from_every_output(tmp_path, seed):
    dice = random.Random(seed)
    stems = ["".join(dice.choices(PIECES, k=dice.randint(1, 3))) for _ in range(4)]
    twins = ["{}", "{} ", " {}", "{}\r\nb", "{}\nb", "{}\rb", "'{}"]
    names = [twin.format(stem) for stem in stems for twin in dice.sample(twins, 3)]
    # Reading takes one guard against formulas off, so each name gets one.
    guarded = [re.sub(r"^(?=[' ]*[-=+@\t\r\n])", "'", name) for name in dict.fromkeys(names)]
    jobs = write_named_jobs(tmp_path / "jobs.json", guarded)
    for ending in "json", "csv", "xlsx":
        plan = tmp_path / f"plan.{ending}"
        result = run_json("solve", jobs, "--threads", 1, "--output", plan)
        assert set(result["sequence"]) == set(names)
        done = started_from(jobs, plan)
        assert json.loads(done.stdout)["objective"] == result["objective"]
        assert "plan." not in done.stderr
        assert run_json("check", jobs, plan)["objective"] == result["objective"]


def test_names_that_were_changed_on_their_way(tmp_path):
    jobs = write_named_jobs(tmp_path / "jobs.json", ["007", "a ", "b\r\nc", "=d", "e" * 20_000])
    plan = tmp_path / "plan.xlsx"
    run("solve", jobs, "--output", plan)
    assert "is taken for job" in started_from(jobs, plan).stderr
    book = openpyxl.load_workbook(plan)
    for cell in book["Schedule"]["A"]:
        cell.value = {"007": 7, "a ": "a", "b\r\nc": "b\nc", "=d": "'=d"}.get(
            cell.value, cell.value
        )
    book.save(plan)
    assert '"7" is taken for job "007"' in run("check", jobs, plan).stderr

    jobs = write_named_jobs(jobs, ["07", "007"])
    plan = write_csv(tmp_path / "plan.csv", [["job"], [7], [7]])
    assert "no such job" in run("check", jobs, plan, status=1).stdout


def test_other_programs_read_the_names_in_a_workbook(tmp_path):
    names = ["box_xlarg_1", "_x0041_", "_x005F_", "ax005F_", "_x0041_x0042_", "a ", "b\r\nc", "=1"]
    plan = tmp_path / "plan.xlsx"
    jobs = write_named_jobs(tmp_path / "jobs.json", [*names, "_x0041\x01", "<r><t>x</t></r>"])
    order = run_json("solve", jobs, "--output", plan)["sequence"]
    # Control characters are stored as Excel stores them, which openpyxl does not undo.
    shown = [name.replace("\x01", "_x0001_").replace("\r", "_x000D_") for name in order]
    cells = openpyxl.load_workbook(plan)["Schedule"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in shown]
    assert list(pd.read_excel(plan)["job"]) == shown
    assert not started_from(jobs, plan).stderr
