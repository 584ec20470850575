"""What solve, bound and heuristic show of an order book."""

import json
import re
import xml.etree.ElementTree as ET
from datetime import datetime

import openpyxl
import pytest

from program import EXAMPLE, HOSTILE, ROOT, read_csv, run, run_json, write_csv

ORDERS = ROOT / "instances" / "orders.csv"
WEEK = ["--clock", "2026-03-05 06:00", "--shifts", "Mon-Fri 06:00-22:00"]
# Only the order A B C meets the deadline and the precedence.
SMALL = """job,p1,lag,p2,setup2,weight,release,due,deadline,after
C,2,0,2,0,1,0,,,B
A,3,1,2,0,2,0,7,6,
B,4,0.5,5,3,0.25,4,12,,
"""
TARDINESS = ["--objective", "tardiness", "--closed", "7..10"]
CLASH = "job,p1,lag,p2,deadline\nA,3,1,2,6\nB,4,0,2,7\nC,1,1,1,\nD,1,1,1,90\n"


@pytest.fixture
def small(tmp_path):
    (tmp_path / "small.csv").write_text(SMALL)
    return tmp_path / "small.csv"


def test_the_summary_names_the_objective_and_the_late_jobs(small):
    lines = run("solve", small, *TARDINESS).stdout.splitlines()
    assert lines[-8:-1] == [
        "Order book  weights, release dates, due dates, deadlines, precedences, working hours",
        "Weighted tardiness  1.25, proved optimal",
        "Sequence  A B C",
        "Late  1 of 3: B",
        "File order  breaks a deadline or a precedence",
        "Makespan  19; mean completion time 14.00",
        "Idle  1 on machine 1, 4 on machine 2",
    ]
    assert re.fullmatch(r"\d+ nodes in .*", lines[-1])


@pytest.mark.parametrize(
    ("objective", "name", "value"),
    [
        ("completion", "weighted completion time", 35.25),
        ("tardiness", "weighted tardiness", 1.25),
        ("late-jobs", "weight of late jobs", 0.25),
        ("makespan", "makespan", 19),
    ],
)
def test_each_objective_has_its_own_scale(small, tmp_path, objective, name, value):
    flags = ["--objective", objective, "--closed", "7..10"]
    files = ["--output", "r.json", "--proof", "r.proof", "--gantt", "r.svg"]
    text = run("solve", small, *flags, *files, cwd=tmp_path).stdout
    assert f"{name.capitalize()}  {value}, proved optimal" in text
    assert f"{name} {value}, proved optimal" in (tmp_path / "r.svg").read_text()
    result = json.loads((tmp_path / "r.json").read_text())
    assert result["objective"] == result["lower_bound"] == value
    assert result["history"][-1]["objective"] == value
    text = run("check", small, "r.json", "--proof", "r.proof", cwd=tmp_path).stdout
    assert f"no schedule is below {value}, by the proof" in text
    assert text.endswith(f"Valid, with {name} {value}\n")
    bounds = run_json("bound", small, *flags)
    assert bounds["lb_pmtn"] is None
    assert 0 <= bounds["network"] <= value


def test_only_a_book_adds_keys(small):
    plain, book = run_json("solve", EXAMPLE), run_json("solve", small, *TARDINESS)
    assert set(book) - set(plain) == {"book", "conflict"}
    assert book["book"] == {"objective": "tardiness", "closed": ["7..10"]}
    for key in ("h1", "lb_pmtn", "certificate", "file_order", "saving_percent"):
        assert book[key] is None
    assert [row["lateness"] for row in book["schedule"]] == [-1, 5, None]


def test_equal_weights_keep_the_paper_s_figures_and_the_certificate(tmp_path):
    rows = [[*row.values(), 0.5] for row in read_csv(EXAMPLE)]
    jobs = write_csv(tmp_path / "jobs.csv", [["job", "p1", "lag", "p2", "weight"], *rows])
    flags = ["--objective", "completion"]
    plain, book = run_json("solve", EXAMPLE), run_json("solve", jobs, *flags)
    for key in ("objective", "h1", "lb_pmtn", "file_order"):
        assert book[key] == plain[key] / 2
    (tmp_path / "r.json").write_text(json.dumps(book))
    certified = run_json("check", jobs, tmp_path / "r.json")["certified_bound"]
    assert book["lb_pmtn"] <= certified == book["certificate"]["bound"]
    assert run_json("heuristic", jobs, *flags)["H1"]["objective"] == book["h1"]
    assert run_json("bound", jobs, *flags)["lb_pmtn"] == book["lb_pmtn"]


def test_the_paper_s_methods_refuse_a_book(small):
    assert "use solve" in run("heuristic", small, *TARDINESS, "--rule", "H1", status=2).stderr
    assert "pmtn" in run("solve", small, *TARDINESS, "--bound", "pmtn", status=2).stderr
    assert "LB_pmtn" not in run("bound", small, *TARDINESS).stdout


def test_a_start_that_breaks_a_rule_is_only_a_hint(small):
    done = run("solve", small, *TARDINESS, "--start", "B,A,C")
    assert "--start: job A: it misses its deadline; so that order is only a hint" in done.stderr
    assert "Sequence  A B C" in done.stdout
    assert run("solve", small, *TARDINESS, "--start", "A,B,C", "--quiet").stderr == ""


def test_a_plan_shows_the_book_and_its_setups_by_the_hours(small, tmp_path):
    run("solve", small, *TARDINESS, "--output", tmp_path / "plan.csv")
    lines = (tmp_path / "plan.csv").read_text().splitlines()
    assert [",".join(line.split(",")[:12]) for line in lines] == [
        "job,start1,end1,start2,end2,setup1_start,setup2_start,"
        "weight,release,due,deadline,lateness",
        "A,0,3,4,6,0,4,2,0,7,6,-1",
        "B,4,11,12,17,4,6,0.25,4,12,,5",
        "C,11,13,17,19,11,17,1,0,,,",
    ]


def test_a_workbook_has_dates_and_empty_cells(small, tmp_path):
    clock = ["--unit", "h", "--clock", "2026-03-02 00:00"]
    run("solve", small, *TARDINESS, *clock, "--output", tmp_path / "plan.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    row = list(workbook["Schedule"].values)[2]
    assert row[7:12] == (0.25, datetime(2026, 3, 2, 4), datetime(2026, 3, 2, 12), None, 5)
    summary = dict(workbook["Summary"].values)
    assert (summary["Minimised"], summary["Objective"]) == ("weighted tardiness", 1.25)
    assert summary["Late jobs"] == 1
    assert "Saving in percent" not in summary


@pytest.mark.parametrize("name", ["plan.json", "plan.csv", "plan.xlsx"])
@pytest.mark.parametrize("more", [[], ["--no-pauses"], ["--lags", "exact"]])
def test_every_output_serves_as_a_start_and_is_checked(tmp_path, name, more):
    flags = ["--objective", "tardiness", *WEEK, *more]
    best = run_json("solve", ORDERS, *flags, "--output", tmp_path / name)["objective"]
    again = run_json("solve", ORDERS, *flags, "--start", tmp_path / name, "--time-limit", 0)
    assert again["objective"] == best
    needed = flags if name == "plan.csv" else []
    assert run_json("check", ORDERS, tmp_path / name, *needed)["objective"] == best


def test_without_a_plan_only_the_result_and_the_proof_are_written(tmp_path):
    (tmp_path / "jobs.csv").write_text(CLASH)
    (tmp_path / "old.csv").write_text("old")
    solve = ["solve", "jobs.csv", "--objective", "completion"]
    done = run(*solve, "--output", "old.csv", "--gantt", "p.svg", status=3, cwd=tmp_path)
    assert "Conflict  A B: their deadlines cannot all be met" in done.stdout
    assert "old.csv is left as it was" in done.stderr
    assert "p.svg is not written" in done.stderr
    assert (tmp_path / "old.csv").read_text() == "old"
    assert not (tmp_path / "p.svg").exists()
    run(*solve, "--output", "r.json", "--proof", "r.proof", status=3, cwd=tmp_path)
    result = json.loads((tmp_path / "r.json").read_text())
    assert (result["status"], result["conflict"]) == ("infeasible", ["A", "B"])
    assert [result[key] for key in ("objective", "lower_bound", "gap")] == [None] * 3
    assert result["sequence"] == result["schedule"] == []
    check = ["check", "jobs.csv", "r.json"]
    assert run_json(*check, "--proof", "r.proof", cwd=tmp_path)["infeasible"]
    unproved = run_json(*check, cwd=tmp_path)
    assert not unproved["infeasible"]
    assert unproved["unverified"] == ["that no schedule exists rests on the solver's search"]


def test_a_limit_before_any_plan_is_not_called_infeasible(tmp_path):
    """The jobs would have to fill the time between the closures exactly."""
    sizes = [2 * size for size in range(21, 51)]
    half = sum(sizes) // 2 | 1
    rows = [[size, 0, 0, sum(sizes) + 10] for size in sizes]
    write_csv(tmp_path / "jobs.csv", [["p1", "lag", "p2", "deadline"], *rows])
    flags = ["--objective", "completion", "--closed", f"{half}..{half + 10}", "--no-pauses"]
    solve = ["solve", "jobs.csv", *flags, "--time-limit", 0]
    done = run(*solve, "--output", "plan.xlsx", status=4, cwd=tmp_path)
    assert "No plan found (stopped: time limit)" in done.stdout
    assert not (tmp_path / "plan.xlsx").exists()
    result = run_json(*solve, "--output", "r.json", "--proof", "r.proof", status=4, cwd=tmp_path)
    assert (result["status"], result["objective"], result["conflict"]) == ("unknown", None, [])
    found = run_json("check", "jobs.csv", "r.json", "--proof", "r.proof", cwd=tmp_path)
    assert (found["certified_bound"], found["infeasible"]) == (result["lower_bound"], False)


@pytest.mark.parametrize("rows", ["machine", "job"])
def test_a_chart_shows_closures_pauses_dates_and_late_jobs(tmp_path, rows):
    names = HOSTILE[:2]
    header = ["job", "p1", "lag", "p2", "release", "due"]
    jobs = [header, [names[0], 3, 1, 2, 0, 6], [names[1], 4, 1, 2, 4, 12]]
    flags = [*TARDINESS, "--gantt", tmp_path / "p.svg", "--gantt-by", rows]
    run("solve", write_csv(tmp_path / "jobs.csv", jobs), *flags)
    chart = ET.parse(tmp_path / "p.svg").getroot()
    punctual, late = chart.findall("{*}g")
    assert punctual[0].text.endswith("\nDue 6")
    assert late[0].text.startswith(f"Job {names[1]} ")
    assert late[0].text.endswith("\nReleased 4\nDue 12, late by 2")

    def spans(group, **wanted):
        boxes = (box for box in group.findall("{*}rect") if wanted.items() <= box.attrib.items())
        return [
            (float(box.get("x")), float(box.get("x")) + float(box.get("width"))) for box in boxes
        ]

    closed = spans(chart, fill="#64748b")[-1]
    height = {"machine": "40.0", "job": "8.0"}[rows]
    before, after, _ = spans(late, stroke="#333", height=height)
    assert (before[1], after[0]) == pytest.approx(closed, abs=0.2)
    assert len(spans(late, stroke="#b00020")) == 1
    assert not spans(punctual, stroke="#b00020")
    assert (len(punctual.findall("{*}path")), len(late.findall("{*}path"))) == (1, 2)
