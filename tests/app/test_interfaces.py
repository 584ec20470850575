"""The program, Python and C++ are one application."""

import json
import pickle
import subprocess
import zipfile
from datetime import datetime, timedelta

import pytest

import flowlag
from program import BUILD, ROOT, run, run_json

WEEK = ROOT / "instances" / "week"
COLUMNS = {"job": "Order", "line": "Line", "p1": "Paint", "p2": "Assembly", "weight": "Priority"}
MONDAY = {
    "columns": COLUMNS,
    "weights": "1=10,2=3,3=1",
    "keep": ["Customer", "Article", "Quantity"],
    "clock": "2026-03-02 06:00",
    "shifts": "Mon-Fri 06:00-22:00",
}
BREAKDOWN = {"replan": "monday.json", "closed1": "2026-03-05 18:00..22:00"}
# The file, the options for reading, and those for solving.
CASES = {
    "plain": ("in/S2_30_0.csv", {"lags": "exact"}, {"first": ["7", "3"], "seed": 5}),
    "book": (WEEK / "monday.csv", MONDAY, {}),
    "replan": (WEEK / "thursday.csv", BREAKDOWN, {"now": "2026-03-05 11:00", "freeze": "2h"}),
}


def texts(options):
    def text(value):
        if isinstance(value, dict):
            return ",".join(f"{key}={own}" for key, own in value.items())
        return ",".join(value) if isinstance(value, list) else str(value)

    return [f"{key}={text(value)}" for key, value in options.items()]


def flags(*options):
    return [f"--{text}" for each in options for text in texts(each)]


def timeless(text):
    result = json.loads(text)
    for holder in result, *result["history"]:
        del holder["seconds"]
    return result


def content(path):
    if path.suffix != ".xlsx":
        return path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name.startswith("xl/")}


@pytest.fixture(autouse=True)
def _week(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flowlag.generate("S2", 30, out="in")
    run("solve", WEEK / "monday.csv", *flags(MONDAY), "--threads", 1, "--output", "monday.json")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", CASES)
def test_each_interface_gives_the_same_json(case):
    path, reading, solving = CASES[case]
    solving = solving | {"threads": 1}
    printed = timeless(run("solve", path, *flags(reading, solving), "--json").stdout)
    assert printed["status"] == "optimal"
    assert timeless(flowlag.solve(flowlag.read(path, **reading), **solving).to_json()) == printed
    command = [BUILD / "through_library", path, *texts(reading), "--", *texts(solving)]
    assert timeless(subprocess.run(command, capture_output=True, check=True).stdout) == printed


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("ending", [".csv", ".xlsx", ".svg"])
@pytest.mark.parametrize("case", CASES)
def test_python_writes_the_files_of_the_program(tmp_path, case, ending):
    path, reading, solving = CASES[case]
    output = "--gantt" if ending == ".svg" else "--output"
    run("solve", path, *flags(reading, solving), "--threads", 1, output, f"program{ending}")
    result = flowlag.solve(flowlag.read(path, **reading), **solving, threads=1)
    for each in result, pickle.loads(pickle.dumps(result)):
        each.write(f"python{ending}")
        assert content(tmp_path / f"python{ending}") == content(tmp_path / f"program{ending}")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("ending", [".json", ".csv", ".xlsx"])
@pytest.mark.parametrize("case", CASES)
def test_both_checks_find_the_same(case, ending):
    path, reading, solving = CASES[case]
    jobs = flowlag.read(path, **reading)
    flowlag.solve(jobs, **solving).write(f"plan{ending}")
    printed = run_json("check", path, f"plan{ending}")
    findings = flowlag.check(jobs, f"plan{ending}")
    assert (findings.valid, findings.objective) == (True, printed["objective"])
    assert findings.verified == printed["verified"]


def test_check_takes_what_the_instance_was_not_told_from_the_result():
    plain = flowlag.read("in/S2_30_0.csv")
    for changes in {"lags": "exact"}, {"ready": (5, 90)}, {"closed": [(10, 50)]}:
        result = flowlag.solve(plain.replace(**changes), time_limit=0.1)
        with pytest.warns(UserWarning, match=f"what the result records: {next(iter(changes))}="):
            assert flowlag.check(plain, result)
    for own, other in ("min", "exact"), ("exact", "min"):
        assert not flowlag.check(plain.with_lags(own), flowlag.solve(plain.with_lags(other)))
    assert not flowlag.check(plain.replace(closed=[(10, 60)]), result)


def test_an_instance_that_is_read_already_takes_the_shop_from_the_plan():
    jobs = {"job": [*"ABCD"], "p1": [90, 60, 120, 45], "p2": 80, "unit": "min"}
    shop = {"clock": "2026-03-02 06:00", "shifts": "Mon-Fri 06:00-10:00"}
    monday = flowlag.solve(flowlag.Instance(**jobs, **shop, closed2=["2026-03-03"]))
    now = {"now": datetime(2026, 3, 2, 7), "freeze": timedelta(hours=1)}
    same = flowlag.solve(flowlag.Instance(**jobs), replan=monday, **now)
    assert (same.schedule, same.changes["moved"]) == (monday.schedule, [])
    assert (same.instance.closed2, same.replan["started"]) == (["2026-03-03"], monday.sequence[:2])
    sooner = flowlag.solve(flowlag.Instance(**jobs), replan=monday, forget="closed2", **now)
    assert sooner.objective < monday.objective
    assert sooner.instance.closed2 == []


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_weights_are_not_mapped_twice_and_progress_is_of_the_whole():
    monday = flowlag.read(WEEK / "monday.csv", **MONDAY)
    later = monday.replace(closed1="2026-03-03 06:00..14:00")
    seen = []
    result = flowlag.solve(
        later, replan="monday.json", now="2026-03-02 20:00", time_limit=0.5, on_progress=seen.append
    )
    assert result.instance.weight == monday.weight
    assert seen[-1].lower_bound <= result.lower_bound
    assert seen[-1].objective == pytest.approx(result.objective, rel=0.02) != 0
    started = result.replan["started"]
    assert seen[-1].sequence[: len(started)] == started != []
    assert sorted(seen[-1].sequence) == sorted(monday.job)


def test_facts_need_the_plan_and_outlast_a_copy():
    jobs = {"job": [*"ABC"], "p1": [10, 20, 30], "p2": [5, 5, 5]}
    old = flowlag.evaluate(flowlag.Instance(jobs), [*"ABC"])
    table = jobs | {"actual end1": [14, None, None]}
    with pytest.raises(ValueError, match="which only `replan` reads"):
        flowlag.Instance(table)
    today = flowlag.Instance(table, replan=old)
    for each in today, pickle.loads(pickle.dumps(today)), today.subset([2, 1, 0]):
        assert flowlag.solve(each, now=15).schedule[0]["end1"] == 14
    assert flowlag.solve(table, replan=old, now=15).schedule[0]["end1"] == 14
    with pytest.raises(ValueError, match="has the plan's flags already"):
        flowlag.solve(today, now=15, forget="closed")
    with pytest.raises(ValueError, match="replanning takes"):
        flowlag.solve(today)
