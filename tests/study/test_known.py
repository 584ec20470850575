import json
import random

import pytest

import flowlag
from program import ROOT, read_csv, run, write_csv

TABLE = {row["instance"]: row for row in read_csv(ROOT / "instances/paper-min.csv")}


@pytest.mark.parametrize("lags", ["min", "exact"])
def test_the_table_is_found_by_content(lags):
    rows = read_csv(ROOT / f"instances/paper-{lags}.csv")
    for row, drawn in list(zip(rows, flowlag.generate(paper=True), strict=True))[::7]:
        jobs = list(zip(drawn.p1, drawn.lag, drawn.p2, strict=True))
        random.Random(0).shuffle(jobs)
        p1, lag, p2 = map(list, zip(*jobs, strict=True))
        names = [f"job {index}" for index in range(len(jobs))]
        own = flowlag.Instance(p1=p1, lag=lag, p2=p2, job=names, lags=lags)
        known = flowlag.best_known(own)
        assert [known.objective, known.lower_bound] == [
            int(row["objective"]),
            int(row["lower_bound"]),
        ]
        assert flowlag.evaluate(own, known.sequence).objective == known.objective


def test_no_other_instance_is_found():
    drawn = flowlag.generate("S2", 20)[0]
    same = {"p1": drawn.p1, "lag": drawn.lag, "p2": drawn.p2, "name": drawn.name}
    assert flowlag.best_known(flowlag.Instance(**same))
    for change in (
        {"p2": [drawn.p2[0] + 1, *drawn.p2[1:]]},
        {"p2": drawn.p2[::-1]},
        {"ready": (0, 1)},
        {"setup2": [1] * 20},
        {"weight": [2] * 20},
        {"objective": "makespan"},
        {"before": [(1, 2)]},
        {"closed": [(5, 6)]},
        {"max_lag": [lag + 1 for lag in drawn.lag]},
        {field: [time / 10 for time in same[field]] for field in ("p1", "lag", "p2")},
    ):
        assert flowlag.best_known(flowlag.Instance(**same | change)) is None, change


def test_a_study_takes_known_rows_and_says_so(tmp_path):
    run("generate", "--set", "S4", "--jobs", "10,200", "--out", tmp_path / "in")
    study = ("study", "in", "--out", "out")
    run(*study, "--known", "--time-limit", "inf", cwd=tmp_path)
    small, large = read_csv(tmp_path / "out/instances.csv")
    assert (small["known_from"], small["status"]) == ("", "optimal")
    assert (large["known_from"], large["seconds"]) == ("flowlag's table", "")
    assert all(large[key] == TABLE["S4_200_0"][key] for key in ("objective", "lower_bound"))
    assert int(large["H1"]) > int(large["objective"])
    assert "The bounds of 1 of the 2 instances" in (tmp_path / "out/report.html").read_text()

    run(*study, "--time-limit", 0, cwd=tmp_path)
    alone = read_csv(tmp_path / "out/instances.csv")[1]
    assert alone["objective"] == large["objective"]
    assert int(alone["lower_bound"]) < int(large["lower_bound"])


def test_an_own_table(tmp_path):
    run("generate", "--set", "S4", "--jobs", 12, "--count", 3, "--out", tmp_path / "in")
    run("study", "in", "--out", "first", cwd=tmp_path)
    rows = read_csv(tmp_path / "first/instances.csv")
    optima = [row["objective"] for row in rows]
    rows[1]["objective"] = rows[1]["lower_bound"] = str(int(optima[1]) + 1)
    order = [str(job) for job in range(1, 13)]
    poor = flowlag.evaluate(flowlag.read(tmp_path / "in/S4_12_2.csv"), order).objective
    rows[2] |= {"objective": poor, "lower_bound": poor, "sequence": " ".join(order)}
    write_csv(tmp_path / "own.csv", [list(rows[0]), *(row.values() for row in rows)])

    done = run("study", "in", "--out", "out", "--known", "own.csv", cwd=tmp_path)
    assert "own.csv: line 3: the sequence is no plan that costs" in done.stderr
    assert "for S4_12_2, which this study refutes" in done.stderr
    rows = read_csv(tmp_path / "out/instances.csv")
    assert [row["known_from"] for row in rows] == ["own.csv", "", ""]
    assert [row["objective"] for row in rows[:2]] == optima[:2]
    assert rows[2]["status"] == "feasible"

    run("study", "in", "--out", "exact", "--known", "own.csv", "--lags", "exact", cwd=tmp_path)
    assert "known_from" not in read_csv(tmp_path / "exact/instances.csv")[0]


def test_a_better_compared_sequence_becomes_the_best(hard, tmp_path):
    known = TABLE["S4_200_0"]
    write_csv(tmp_path / "mine.csv", [["instance", "sequence"], ["S4_200_0", known["sequence"]]])
    study = ("study", hard.parent, "--out", "out", "--time-limit", 0)
    run(*study, "--compare", "mine=mine.csv", cwd=tmp_path)
    assert read_csv(tmp_path / "out/instances.csv")[0]["objective"] == known["objective"]
    stored = tmp_path / "out/results/S4_200_0.json"
    assert json.loads(stored.read_text())["objective"] == int(known["objective"])
    run("check", hard, stored)
