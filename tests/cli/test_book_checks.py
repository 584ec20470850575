"""check on order books: forged results, edited plans, and the definitions tick by tick."""

import itertools
import json
import os
import random
import subprocess

import pytest

from program import EXAMPLE, PROGRAM, read_csv, run, run_json, write_csv

EFFORT = int(os.environ.get("FLOWLAG_EFFORT", "1"))
JOBS = """job,p1,lag,p2,setup2,weight,release,due,deadline,after
A,3,1,2,0,2,0,7,6,
B,4,1,5,3,3,4,12,,
C,2,0,2,0,1,0,,,B
"""
FLAGS = ["--objective", "tardiness", "--closed", "7..10"]
HEADER = "job,start1,end1,start2,end2\n"
PLAN = {"A": "0,3,4,6", "B": "4,11,12,17", "C": "11,13,17,19"}


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(JOBS)
    return tmp_path


@pytest.fixture
def result(here):
    return run_json("solve", "jobs.csv", *FLAGS, "--proof", "r.proof")


def checked(result, *flags, status=1):
    with open("r.json", "w") as file:
        json.dump(result, file)
    done = run("check", "jobs.csv", "r.json", *flags, status=status)
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        ({"B": "3,7,12,17"}, [], "line 3: job B: it starts at 3, before its release at 4"),
        ({"A": "0,3,5,7"}, [], "line 2: job A: it ends at 7, after its deadline of 6"),
        ({"B": "4,8,12,17"}, [], "job B: it ends on machine 1 at 8, when that is closed"),
        ({"B": "7,14,15,20"}, [], "job B: it starts on machine 1 at 7, when that is closed"),
        ({"B": "4,10.5,12,17"}, [], "job B: it runs for 3.5 in the working hours of machine 1"),
        ({"B": "4,11,11,16"}, [], "on machine 2 at 11, but its setup cannot end before 12"),
        ({}, ["--no-pauses"], "job B: machine 1 closes between 4 and 11, but work may not pause"),
        ({"C": "3,5,10,12", "B": "5,12,15,20"}, [], "job C: it must come after job B"),
        ({}, ["--lags", "exact"], "job C: it waits 4, more than its exact lag of 0"),
    ],
)
def test_faults_of_a_plan_name_job_and_rule(here, change, flags, message):
    rows = (f"{job},{times}\n" for job, times in (PLAN | change).items())
    (here / "plan.csv").write_text(HEADER + "".join(rows))
    assert message in run("check", "jobs.csv", "plan.csv", *FLAGS, *flags, status=1).stdout


@pytest.mark.parametrize(
    ("plan", "objective"),
    [
        (HEADER + "C,11,13,17,19\nB,4,11,12,17\nA,0,3,4,6", 15),
        (HEADER + "A,0,3,4,6\nB,4.5,11.5,12.5,17.5\nC,12,14,18,20", 16.5),
        ("job,start1\nA,0\nB,5\nC,12", 18),
        ("job,end1,end2\nA,3,6\nB,11,17\nC,13,19", 15),
        ("job,end2\nA,6\nB,20\nC,22", 24),
    ],
)
def test_a_plan_is_priced_by_its_own_times(here, plan, objective):
    (here / "plan.csv").write_text(plan)
    assert run_json("check", "jobs.csv", "plan.csv", *FLAGS)["objective"] == objective


def test_an_order_must_keep_the_rules(here):
    check = ["check", "jobs.csv", *FLAGS, "--sequence"]
    assert run(*check, "A,B,C").stdout.endswith("Valid, with weighted tardiness 15\n")
    assert run_json(*check, "C,B,A", status=1)["faults"] == [
        "job C: it must come after job B",
        "job A: it ends at 19 at the earliest, after its deadline of 6",
    ]


def test_a_dated_plan_of_a_book_needs_its_clock(here):
    flags = [*FLAGS, "--unit", "h"]
    run("solve", "jobs.csv", *flags, "--clock", "2026-03-02", "--output", "plan.csv")
    assert run_json("check", "jobs.csv", "plan.csv")["book"]["clock"].startswith("2026-03-02")
    rows = [list(row.items())[:5] for row in read_csv("plan.csv")]
    write_csv(
        here / "bare.csv",
        [[key for key, _ in rows[0]], *([cell for _, cell in row] for row in rows)],
    )
    assert "needs --clock" in run("check", "jobs.csv", "bare.csv", *flags, status=2).stderr


def no_plan(status, **more):
    return {"status": status, "objective": None, "sequence": [], "schedule": [], **more}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"objective": 14}, "given as 14, but the weighted tardiness is 15"),
        ({"lower_bound": 16}, "the lower bound is given as 16, but the proof is of 15"),
        ({"book": {"objective": "late-jobs", "closed": ["7..10"]}}, "weight of late jobs is 3"),
        ({"book": {"objective": "tardiness"}}, "job B: it runs for 7 on machine 1"),
        ({"book": {}}, 'for the objective "completion", but the instance has tardiness'),
        ({"sequence": ["B", "A", "C"], "schedule": None}, "after its deadline of 6"),
        ({"sequence": ["A", "C", "B"], "schedule": None}, "job C: it must come after job B"),
        ({"status": "unknown"}, "says that it has no schedule, but has one"),
        ({"conflict": ["A"]}, "says that it has no schedule, but has one"),
        ({"certificate": {"bound": 15}}, "a certificate cannot bound the weighted tardiness"),
        (no_plan("infeasible"), "called infeasible, but the proof is only of a bound of 15"),
        (no_plan("infeasible", conflict=["Z"]), "the result's conflict is not valid"),
        (no_plan("optimal"), "no sequence, but is called neither infeasible nor unknown"),
        (no_plan("unknown", objective=3), "has an objective, but no sequence"),
        (no_plan("unknown", lower_bound=16), "but the proof is of 15"),
    ],
)
def test_forged_results_are_refused(result, change, message):
    assert message in checked(result | change, "--proof", "r.proof")


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("lateness", 0, "job B: its lateness is given as 0, but is 5"),
        ("due", 17, "job B: its due is given as 17, but is 12"),
        ("deadline", 30, "job B: its deadline is given as 30, but it has none"),
        ("weight", 1, "job B: its weight is given as 1, but is 3"),
        ("setup2_start", 9, "job B: setup2_start is given as 9, but from then"),
        ("setup2_start", 5, "job B: setup2_start is given as 5, but from then"),
    ],
)
def test_forged_rows_are_refused(result, key, value, message):
    result["schedule"][1][key] = value
    assert message in checked(result)


def test_a_proof_that_no_plan_exists_holds_for_no_other_book(result):
    flags = [*FLAGS, "--closed", "1..2", "--proof", "none.proof"]
    impossible = run_json("solve", "jobs.csv", *flags, status=3)
    assert "Valid: no plan exists" in checked(impossible, "--proof", "none.proof", status=0)
    assert "FAULT" in checked(impossible | {"book": result["book"]}, "--proof", "none.proof")
    assert "FAULT" in checked(result, "--proof", "none.proof")
    impossible["book"]["columns"] = {"deadline": "none"}
    assert "no job has a deadline" in checked(impossible)


@pytest.mark.parametrize(
    ("book", "message"),
    [
        ({"objective": "tardiness", "holidays": []}, "which this flowlag does not know"),
        ({"objective": "tardiness", "closed": "7..10"}, "must be a list"),
        ({"objective": "speed"}, "with the flags that r.json records"),
    ],
)
def test_a_record_that_cannot_be_followed_is_bad_input(result, book, message):
    assert message in checked(result | {"book": book}, status=2)


@pytest.mark.parametrize(
    "flags",
    [
        ["--objective", "makespan"],
        ["--closed", "7..11"],
        ["--closed2", "90..99"],
        ["--no-pauses"],
        ["--before", "A,C"],
        ["--columns", "deadline=none"],
    ],
)
def test_flags_must_not_contradict_the_record(result, flags):
    assert f"FAULT: {flags[0]} must be as r.json records" in checked(result, *flags)


def test_flags_may_repeat_the_record_in_other_words(result):
    for flags in (FLAGS, ["--closed", "7.0..10"], ["--unit", "min", "--columns", "due=8"]):
        assert "Valid" in checked(result, *flags, status=0)


def test_a_plain_result_is_none_of_a_book_unless_another_program_wrote_it(here):
    plain = run_json("solve", "jobs.csv", "--ignore", "weight,release,due,deadline,after")
    assert "for the plain problem" in checked(plain, *FLAGS)
    assert "Valid" in checked({"sequence": ["A", "B", "C"], "objective": 15}, *FLAGS, status=0)
    assert "book" not in run_json("check", EXAMPLE, "--sequence", "1,2,3,4,5")


@pytest.mark.parametrize("name", ["r.json", "r.xlsx"])
def test_the_choice_of_columns_is_recorded_too(here, name):
    (here / "jobs.csv").write_text("Order;Saw;Dry;Paint;Priority\nA;3;1;2;2\nB;4;0;5,5;1\n")
    flags = ["--columns", "job=Order,p1=Saw,lag=Dry,p2=Paint,weight=Priority", "--decimal", "comma"]
    flags += ["--weights", "1=10,2=3", "--lags", "exact", "--ready", "0,4.25", "--before", "A,B"]
    solved = run_json("solve", "jobs.csv", *flags, "--output", name)
    found = run_json("check", "jobs.csv", name)
    assert (found["objective"], found["book"]) == (solved["objective"], solved["book"])


def test_a_workbook_may_be_checked_against_other_hours(here):
    run("solve", "jobs.csv", *FLAGS, "--output", "plan.xlsx")
    done = run("check", "jobs.csv", "plan.xlsx", "--closed1", "50..60")
    assert "plan.xlsx: it was made for another book" in done.stderr
    assert run("check", "jobs.csv", "plan.xlsx", "--closed2", "13..14", status=1).stdout


class Shop:
    """A random book in hours from a Monday, and its definitions, one hour at a time."""

    def __init__(self, seed):
        dice = self.dice = random.Random(seed)
        self.pauses = dice.random() < 0.6
        self.objective = dice.choice(["completion", "tardiness", "late-jobs", "makespan"])
        self.flags = ["--objective", self.objective, "--unit", "h", "--clock", "2026-03-02"]
        self.closed = []
        for machine in "12":
            start, end = dice.choice([(0, 24), (6, 14), (0, 9), (10, 24)])
            gaps = [(at, at + dice.randint(1, 30)) for at in dice.sample(range(60), 2)]
            self.flags += [f"--shifts{machine}", f"Mon-Sat {start:02}:00-{end:02}:00"]
            for gap in gaps:
                self.flags += [f"--closed{machine}", "{}..{}".format(*gap)]
            off = {t for t in range(3000) if t % 168 >= 144 or not start <= t % 24 < end}
            self.closed.append(off.union(*(range(*gap) for gap in gaps)))
        self.flags += [] if self.pauses else ["--no-pauses"]
        self.jobs = []
        for name in "ABC":
            job = {key: dice.randint(0, 6) for key in ("p1", "p2", "setup1", "setup2", "weight")}
            job["lag"] = dice.randint(-min(job["p1"], job["p2"]), 9)
            job["max_lag"] = job["lag"] + dice.choice([3, 8, 24, 500])
            dates = {"release": dice.randint(0, 30), "due": dice.randint(-5, 90)}
            self.jobs.append({"job": name, **job, **dates})

    def end(self, machine, start, length):
        """None unless the work can start then."""
        if length == 0:
            return start
        hours = (t for t in itertools.count(start) if t not in self.closed[machine])
        worked = list(itertools.islice(hours, length))
        whole = worked[-1] - start == length - 1
        return worked[-1] + 1 if worked[0] == start and (whole or self.pauses) else None

    def runs(self, job, machine, free):
        setups = (self.end(machine, t, job[f"setup{machine + 1}"]) for t in itertools.count(free))
        first = max(next(t for t in setups if t is not None), 0 if machine else job["release"])
        ends = (
            (t, self.end(machine, t, job[f"p{machine + 1}"])) for t in range(first, first + 500)
        )
        return [run for run in ends if run[1] is not None]

    def ways(self, job, free):
        pairs = itertools.product(self.runs(job, 0, free[0]), self.runs(job, 1, free[1]))
        return (a + b for a, b in pairs if job["lag"] <= b[0] - a[1] <= job["max_lag"])

    def earliest(self):
        plan, free = [], (0, 0)
        for job in self.jobs:
            times = next(self.ways(job, free), None)
            if times is None:
                return None
            plan.append(times)
            free = times[1::2]
        return plan

    def allows(self, plan):
        frees = [(0, 0), *(times[1::2] for times in plan)]
        return all(t in self.ways(j, f) for j, t, f in zip(self.jobs, plan, frees, strict=False))

    def cost(self, plan):
        term = {
            "completion": lambda job, end: job["weight"] * end,
            "tardiness": lambda job, end: job["weight"] * max(0, end - job["due"]),
            "late-jobs": lambda job, end: job["weight"] * (end > job["due"]),
            "makespan": lambda job, end: end * (job is self.jobs[-1]),
        }[self.objective]
        return sum(term(job, times[3]) for job, times in zip(self.jobs, plan, strict=True))

    def check(self, *arguments):
        command = [PROGRAM, "check", "jobs.csv", "--json", *self.flags, *arguments]
        return subprocess.run(command, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize("seed", range(40 * EFFORT))
def test_check_agrees_with_the_definitions(here, seed):
    shop = Shop(seed)
    write_csv("jobs.csv", [list(shop.jobs[0]), *(job.values() for job in shop.jobs)])
    priced, plan = shop.check("--sequence", "A,B,C"), shop.earliest()
    if "never" in priced.stderr:
        assert any(next(shop.ways(job, (168, 168)), None) is None for job in shop.jobs)
        return
    assert json.loads(priced.stdout)["objective"] == shop.cost(plan)
    run("solve", "jobs.csv", *shop.flags, "--first", "A,B,C", "--output", "r.json")
    assert run_json("check", "jobs.csv", "r.json")["objective"] == shop.cost(plan)
    for _ in range(5):
        row, by = shop.dice.randrange(3), shop.dice.choice([-1, 1, 1, 2, 24])
        moved = shop.dice.choice([(0,), (1,), (2,), (3,), (0, 1), (2, 3), (0, 1, 2, 3)])
        edited = list(plan)
        edited[row] = tuple(time + by * (at in moved) for at, time in enumerate(plan[row]))
        if edited != sorted(edited):
            continue
        rows = ([name, *times] for name, times in zip("ABC", edited, strict=True))
        write_csv("plan.csv", [HEADER.strip().split(","), *rows])
        found = json.loads(shop.check("plan.csv").stdout)
        assert found["valid"] == shop.allows(edited), found["faults"]
        assert found["objective"] == shop.cost(edited)
