"""solve --replan, against all orders of the jobs that have not started."""

import json
import random
from itertools import permutations

import openpyxl
import pytest

from program import ROOT, read_csv, run, run_json, write_csv

TIMES = ["start1", "end1", "start2", "end2"]
HEAD = ["job", "p1", "lag", "p2", "setup1", "setup2", "weight", "due"]
JOBS = "job,p1,lag,p2\nA,2,3,2\nB,3,1,4\nC,5,2,5\nD,6,0,7\nE,8,1,8\n"
# A: 0-2, 5-7   B: 2-5, 7-11   C: 5-10, 12-17   D: 10-16, 17-24   E: 16-24, 25-33
WEEK = ROOT / "instances" / "week"
MONDAY = [
    *("--columns", "job=Order,line=Line,p1=Paint,p2=Assembly,weight=Priority"),
    *("--weights", "1=10,2=3,3=1", "--objective", "tardiness"),
    *("--clock", "2026-03-02 06:00", "--shifts", "Mon-Fri 06:00-22:00"),
]


@pytest.fixture
def shop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(JOBS)
    run("schedule", "jobs.csv", "--sequence", "A,B,C,D,E", "--output", "old.csv")
    return tmp_path


def replan(now, *flags, plan="old.csv"):
    return run_json("solve", "jobs.csv", "--replan", plan, "--now", now, *flags)


def times(result):
    return {row["job"]: [row[key] for key in TIMES] for row in result["schedule"]}


def type_into(path, job, **typed):
    rows = [row | typed if row["job"] == job else row for row in read_csv(path)]
    write_csv(path, [list(rows[0]), *(row.values() for row in rows)])


def cost(objective, ends):
    terms = {
        "completion": lambda job, end: job[6] * end,
        "tardiness": lambda job, end: job[6] * max(0, end - job[7]),
        "late-jobs": lambda job, end: job[6] * (end > job[7]),
    }
    if objective == "makespan":
        return max(end for _, end in ends)
    return sum(terms[objective](job, end) for job, end in ends)


def ends_of(order, free1, free2, exact):
    for job in order:
        _, p1, lag, p2, setup1, setup2, *_ = job
        free1 = max(free1 + setup1 + p1, free2 + setup2 - lag if exact else 0)
        free2 = max(free2 + setup2, free1 + lag) + p2
        yield job, free2


@pytest.mark.parametrize("seed", range(24))
def test_the_past_is_kept_and_the_rest_is_optimal(tmp_path, monkeypatch, seed):
    monkeypatch.chdir(tmp_path)
    dice = random.Random(seed)
    spans = [(1, 9), (0, 12), (1, 9), (0, 2), (0, 2), (1, 4), (10, 60)]
    jobs = [(f"J{at}", *(dice.randint(*span) for span in spans)) for at in range(8)]
    objective = ["completion", "tardiness", "late-jobs", "makespan"][seed % 4]
    exact, plan = seed % 5 == 0, "old." + ["json", "csv", "xlsx"][seed % 3]
    flags = ["--objective", objective, "--lags", "exact" if exact else "min"]
    old = run_json("solve", write_csv("old_jobs.csv", [HEAD, *jobs[:6]]), *flags, "--output", plan)
    now, frozen = dice.randint(0, 30), dice.randint(0, 2)
    begun = [row["job"] for row in old["schedule"] if row["setup1_start"] < now]
    started = {name: times(old)[name] for name in begun}
    waiting = [name for name in old["sequence"] if name not in started]
    cancelled = waiting.pop() if waiting else None
    today = {job[0]: job for job in jobs if job[0] != cancelled}
    write_csv("jobs.csv", [HEAD, *today.values()])
    files = ["--output", "new.json", "--proof", "new.proof"]
    new = replan(now, "--freeze", frozen, *files, *(flags if "csv" in plan else []), plan=plan)

    assert {name: times(new)[name] for name in started} == started
    first = [today[name] for name in waiting[:frozen]]
    free = [job for job in today.values() if job[0] not in started and job not in first]
    ready = [max([now, *(own[end] for own in started.values())]) for end in (1, 3)]
    past = [(today[name], own[3]) for name, own in started.items()]
    best = min(
        cost(objective, [*past, *ends_of([*first, *order], *ready, exact)])
        for order in permutations(free)
    )
    assert (new["status"], new["objective"]) == ("optimal", best)
    assert sorted(new["changes"]["new"]) == ["J6", "J7"]
    assert new["changes"]["gone"] == ([cancelled] if cancelled else [])
    checked = run_json("check", "jobs.csv", "new.json", "--proof", "new.proof")
    assert checked["certified_bound"] == best


@pytest.mark.parametrize("plan", ["old.json", "old.xlsx", "old.csv"])
@pytest.mark.parametrize("now", ["2026-03-02 06:00", "2026-03-04 23:00", "2026-03-09 11:07"])
def test_nothing_changed_changes_nothing(tmp_path, plan, now):
    jobs, plan = WEEK / "monday.csv", tmp_path / plan
    old = run_json("solve", jobs, *MONDAY, "--output", plan)
    flags = MONDAY if plan.suffix == ".csv" else []
    new = run_json("solve", jobs, "--replan", plan, "--now", now, "--seed", 7, *flags)
    assert new["schedule"] == old["schedule"]
    assert not any(new["changes"].values())


def test_a_plan_that_was_replanned_can_be_replanned(shop):
    (shop / "jobs.csv").write_text(JOBS + "F,1,0,1\n")
    first = replan(6, "--output", "first.json")
    assert first["sequence"] == list("ABCFDE")
    assert replan(12.5, plan="first.json")["schedule"] == first["schedule"]


def test_typed_times_stand_and_move_what_follows(shop):
    type_into("old.csv", "B", end1=9)
    result = replan(8, "--output", "new.json")
    assert (times(result)["B"], times(result)["C"]) == ([2, 9, 10, 14], [9, 14, 16, 21])
    assert result["replan"]["started"] == ["A", "B"]
    assert "line 3: job B: on machine 1 it keeps the working time" in "".join(result["warnings"])
    run("check", "jobs.csv", "new.json")


def test_a_started_job_that_is_gone_keeps_its_machines(shop):
    (shop / "jobs.csv").write_text("job,p1,lag,p2\nB,3,1,4\nF,1,0,1\n")
    result = replan(8)
    assert times(result)["F"] == [10, 11, 17, 18]
    assert result["changes"]["gone"] == ["C", "D", "E"]
    assert "job C: it has started, but is gone" in result["warnings"][0]


def test_an_operation_that_has_not_begun_takes_its_new_time(shop):
    (shop / "jobs.csv").write_text(JOBS.replace("C,5,2,5", "C,5,2,9"))
    result = replan(8)
    assert times(result)["C"] == [5, 10, 12, 21]
    assert not result["warnings"]


@pytest.mark.parametrize(("freeze", "order"), [("1", "ABCFDE"), ("9min", "ABCDFE")])
def test_freezing(shop, freeze, order):
    (shop / "jobs.csv").write_text(JOBS + "F,1,0,1\n")
    assert replan(3, "--freeze", freeze, "--unit", "min")["sequence"] == list(order)


def test_a_precedence_may_name_a_job_that_is_done_and_gone(shop):
    (shop / "jobs.csv").write_text("job,p1,lag,p2,after\nD,6,0,7,E\nE,8,1,8,A\n")
    result = replan(9, "--objective", "completion", "--output", "new.json")
    assert result["sequence"] == ["E", "D"]
    run("check", "jobs.csv", "new.json")


def test_the_summary_says_who_is_late_now_and_who_no_longer(shop):
    head = "job,p1,lag,p2,weight,due\n"
    (shop / "jobs.csv").write_text(head + "A,2,0,2,1,9\nB,3,0,3,1,99\nC,4,0,4,1,10\n")
    flags = ["--objective", "tardiness", "--output", "old.json"]
    run("schedule", "jobs.csv", "--sequence", "A,B,C", *flags)
    (shop / "jobs.csv").write_text(head + "A,2,0,2,1,9\nB,3,0,3,1,10\nC,4,0,4,9,10\n")
    flags = ["--replan", "old.json", "--now", 1, "--output", "new.xlsx"]
    text = run("solve", "jobs.csv", *flags).stdout
    assert "Now late  1: B\nNo longer late  1: C\n" in text
    assert dict(openpyxl.load_workbook("new.xlsx")["Summary"].values)["No longer late"] == "1: C"


@pytest.mark.parametrize(
    "forge",
    [
        lambda result: result["replan"].update(free=[9, 17]),
        lambda result: result["replan"].update(free=[11, 17]),
        lambda result: result["replan"].update(now=11),
        lambda result: result["replan"].update(started=["A", "C", "B"]),
        lambda result: result["replan"].update(started=["A", "B"]),
        lambda result: result["schedule"][1].update(end2=10),
        lambda result: result["schedule"][3].update(start1=9, end1=15),
        lambda result: result.update(objective=91, lower_bound=91),
    ],
)
def test_check_refuses_a_forged_replan(shop, forge):
    result = replan(8, "--proof", "new.proof")
    forge(result)
    (shop / "new.json").write_text(json.dumps(result))
    assert "FAULT" in run("check", "jobs.csv", "new.json", "--proof", "new.proof", status=1).stdout


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--replan", "old.csv"], "takes --replan and --now"),
        (["--freeze", "2"], "takes --replan and --now"),
        (["--replan", "A,B", "--now", "3"], "needs the columns"),
        (["--replan", "old.csv", "--now", "11:00"], "needs its date"),
        (["--replan", "old.csv", "--now", "2026-03-05 11:00"], "--clock"),
        (["--replan", "old.csv", "--now", "3", "--freeze", "1.5"], "a number of jobs"),
        (["--replan", "old.csv", "--now", "3", "--output", "old.csv"], "will not overwrite"),
    ],
)
def test_bad_usage(shop, flags, message):
    assert message in run("solve", "jobs.csv", *flags, status=2).stderr


def test_a_start_may_lack_jobs_and_have_others(shop):
    done = run("solve", "jobs.csv", "--start", "X,E,A,Y", "--time-limit", 0)
    assert "it lacks 3 of the 5 jobs" in done.stderr
    assert "it has 2 that the instance has not" in done.stderr
