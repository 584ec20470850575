"""What a replan takes over from the old plan, and when it leaves that plan alone."""

import json
import random

import pytest

from program import read_csv, run, run_json, write_csv

ENDINGS = ["json", "csv", "xlsx"]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text("job,p1,p2,deadline\nA,4,3,\nB,2,6,40\nC,5,1,\n")
    return tmp_path


@pytest.mark.parametrize("ending", ENDINGS)
def test_rules_add_up_until_they_are_forgotten(ending):
    old = f"old.{ending}"
    run("solve", "jobs.csv", "--closed", "10..20", "--before", "C,A", "--output", old)
    again = ["solve", "jobs.csv", "--replan", old, "--now", 0, "--closed", "0..1"]
    both = run_json(*again)
    assert (both["book"]["closed"], both["book"]["before"]) == (["10..20", "0..1"], [["C", "A"]])
    assert "Added" in run(*again).stdout
    assert run_json(*again, "--forget", "closed")["book"]["closed"] == ["0..1"]
    assert "Dropped" in run(*again, "--forget", "closed").stdout


def test_a_long_record_is_kept_whole():
    closed = ",".join(f"{start}..{start + 1}" for start in range(1000, 9000, 2))
    outputs = [word for ending in ENDINGS for word in ("--output", f"old.{ending}")]
    recorded = run_json("solve", "jobs.csv", "--closed", closed, *outputs)["book"]
    for ending in ENDINGS:
        assert (
            run_json("solve", "jobs.csv", "--replan", f"old.{ending}", "--now", 1)["book"]
            == recorded
        )


@pytest.mark.parametrize("ending", ENDINGS)
def test_time_does_not_run_backwards(ending):
    run("solve", "jobs.csv", "--output", "old.json")
    run("solve", "jobs.csv", "--replan", "old.json", "--now", 5, "--output", f"new.{ending}")
    refusal = run("solve", "jobs.csv", "--replan", f"new.{ending}", "--now", 4, status=2)
    assert "--now" in refusal.stderr


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_breach_in_the_past_is_named(here, ending):
    run("solve", "jobs.csv", "--first", "B", "--output", "old.json")
    (here / "jobs.csv").write_text(
        "job,p1,p2,deadline,actual end2\nA,4,3,,\nB,2,6,40,45\nC,5,1,,\n"
    )
    result = run_json(
        "solve", "jobs.csv", "--replan", "old.json", "--now", 45, "--output", f"new.{ending}"
    )
    assert result["status"].endswith("_with_breaches")
    assert "BREACH: job B" in run("check", "jobs.csv", f"new.{ending}").stdout


@pytest.mark.parametrize(
    ("job", "cells"),
    [("B", {"end2": 7}), ("A", {"start1": 1, "end1": 5}), ("C", {"start1": 2, "end1": 7})],
)
def test_check_refuses_a_false_state_of_the_shop(here, job, cells):
    run("solve", "jobs.csv", "--first", "B,A", "--output", "old.json")
    outputs = ["--output", "new.json", "--output", "new.csv"]
    result = run_json("solve", "jobs.csv", "--replan", "old.json", "--now", 3, *outputs)
    result["schedule"] = [row | cells if row["job"] == job else row for row in result["schedule"]]
    (here / "new.json").write_text(json.dumps(result))
    rows = [row | cells if row["job"] == job else row for row in read_csv("new.csv")]
    write_csv(here / "new.csv", [list(rows[0]), *(row.values() for row in rows)])
    for plan in "new.json", "new.csv":
        assert f"job {job}" in run("check", "jobs.csv", plan, status=1).stdout


def test_a_plan_holds_still_unless_a_change_is_worth_it(here):
    dice = random.Random(1)
    rows = [
        [job, dice.randint(1, 99), dice.randint(0, 200), dice.randint(1, 99)] for job in range(12)
    ]
    write_csv(here / "jobs.csv", [["job", "p1", "lag", "p2"], *rows])
    best = run_json("solve", "jobs.csv")
    order = best["sequence"]
    swaps = ([*order[:at], order[at + 1], order[at], *order[at + 2 :]] for at in range(11))
    timed = (
        run_json("schedule", "jobs.csv", "--sequence", ",".join(swap), "--output", "old.json")
        for swap in swaps
    )
    old = next(plan for plan in timed if 1 < plan["objective"] / best["objective"] < 1.01)
    again = ["solve", "jobs.csv", "--replan", "old.json", "--now", 0]
    held = run_json(*again)
    assert (held["sequence"], held["status"]) == (old["sequence"], "feasible")
    assert held["replan"]["best"] == best["objective"]
    moved = run_json(*again, "--worth", 0)
    assert (moved["objective"], moved["status"]) == (best["objective"], "optimal")


def test_a_start_that_is_not_known_breaks_no_rule(here):
    run("solve", "jobs.csv", "--first", "B", "--output", "old.json")
    (here / "jobs.csv").write_text("job,p1,p2,actual end1,left2\nA,4,3,,\nB,2,6,3,4\nC,5,1,,\n")
    result = run_json("solve", "jobs.csv", "--replan", "old.json", "--now", 5)
    assert (result["status"], result["schedule"][0]["start2"]) == ("optimal", 3)


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_order_of_dates_is_given_once(ending):
    flags = ["--unit", "h", "--clock", "3/12/2027 7:00", "--dates", "mdy"]
    old = run_json("solve", "jobs.csv", *flags, "--output", f"old.{ending}")
    new = run_json("solve", "jobs.csv", "--replan", f"old.{ending}", "--now", "3/12/2027 9:00")
    assert (new["replan"]["now"], new["schedule"]) == (2, old["schedule"])
    run("check", "jobs.csv", f"old.{ending}")
