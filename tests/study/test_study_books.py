"""Studies of order books."""

import json
import re

import pytest

from program import read_csv, run, run_json, write_csv

HEADER = "job,p1,lag,p2,weight,release,due,deadline\n"
BOOKS = {
    "late": "a,4,2,3,1,0,9,\nb,2,1,5,2.5,1,8,\nc,3,0,1,1,0,20,14\n",
    "early": "a,4,2,3,1,0,9,\nb,2,1,5,2,1,80,\nc,3,0,1,1,0,80,\n",
    "stuck": "a,4,2,3,1,0,9,9\nb,2,1,5,2,0,8,8\nc,3,0,1,1,0,20,\n",
}
TARDINESS = ["--objective", "tardiness"]


@pytest.fixture
def study(tmp_path):
    (tmp_path / "in").mkdir()
    for name, rows in BOOKS.items():
        (tmp_path / "in" / f"{name}.csv").write_text(HEADER + rows)
    return lambda *flags, **options: run(
        "study", tmp_path / "in", "--out", tmp_path / "out", "--threads", 1, *flags, **options
    )


def instances(folder):
    return {row["instance"]: row for row in read_csv(folder / "out/instances.csv")}


def stored(folder):
    return {path.stem: path.read_text() for path in folder.glob("out/results/*.json")}


def test_optima_of_zero_and_books_without_a_plan(study, tmp_path):
    done = study(*TARDINESS, "--proofs", "--quiet")
    assert done.stdout.startswith("3 of 3 instances done, 2 proved optimal, 1 infeasible.")
    assert not done.stderr
    fields = ("status", "objective", "lower_bound", "lb_pmtn", "H1", "checked")
    assert {name: [row[f] for f in fields] for name, row in instances(tmp_path).items()} == {
        "early": ["optimal", "0", "0", "", "", "yes"],
        "late": ["optimal", "5.5", "5.5", "", "", "yes"],
        "stuck": ["infeasible", "", "", "", "", "yes"],
    }
    rows = read_csv(tmp_path / "out/summary.csv")
    assert [row["method"] for row in rows] == ["EDD", "WSPT", "ATC"]
    row = rows[0]
    assert [row[f] for f in ("instances", "proved", "infeasible", "unknown")] == list("3210")
    tables = (tmp_path / "out/summary.md").read_text()
    assert "not defined for order books" in tables
    assert "The objective is tardiness" in tables
    assert "| H1 |" not in tables
    for name in BOOKS:
        result, proof = tmp_path / f"out/results/{name}.json", tmp_path / f"out/proofs/{name}.proof"
        run("check", tmp_path / f"in/{name}.csv", result, "--proof", proof)
    before = stored(tmp_path)
    assert study(*TARDINESS, "--proofs", "--quiet", "--time-limit", 99).stdout == done.stdout
    assert stored(tmp_path) == before


def test_proofs_are_added_to_stored_results(study, tmp_path):
    study(*TARDINESS)
    study(*TARDINESS, "--proofs")
    rows = instances(tmp_path).values()
    assert [row["checked"] for row in rows] == ["yes"] * 3
    assert [row["status"] for row in rows] == ["optimal", "optimal", "infeasible"]


def test_a_result_is_never_used_for_another_book(study, tmp_path):
    week = ["--unit", "h", "--shifts", "Mon-Fri 06:00-22:00", "--clock"]
    variants = [
        ["--ignore", "weight,release,due,deadline"],
        ["--objective", "completion"],
        ["--objective", "late-jobs"],
        TARDINESS,
        [*TARDINESS, "--before", "c,a"],
        [*TARDINESS, "--before", "a,c"],
        [*TARDINESS, "--closed", "30..40"],
        [*TARDINESS, "--closed1", "30..40"],
        [*TARDINESS, "--closed2", "30..40"],
        [*TARDINESS, "--closed2", "30..40", "--no-pauses"],
        [*TARDINESS, *week, "2026-03-02 06:00"],
        [*TARDINESS, *week, "2026-03-02 07:00"],
    ]
    marks = set()
    for flags in variants:
        study(*flags)
        result = json.loads(stored(tmp_path)["late"])
        alone = run_json("solve", tmp_path / "in/late.csv", "--threads", 1, *flags)
        assert (result["status"], result["objective"]) == (alone["status"], alone["objective"])
        marks.add(result["study"]["fingerprint"])
    for old, new in ("2.5", "25"), (",1,8,", ",2,8,"), (",8,", ",7,"), (",14", ",15"):
        (tmp_path / "in/late.csv").write_text(HEADER + BOOKS["late"].replace(old, new))
        assert "superseded/" in study(*TARDINESS).stderr
        marks.add(json.loads(stored(tmp_path)["late"])["study"]["fingerprint"])
    assert len(marks) == len(variants) + 4


def test_only_plans_that_keep_the_rules_are_compared(study, tmp_path):
    def compare(name, column, **values):
        path = write_csv(tmp_path / f"{name}.csv", [["instance", column], *values.items()])
        return ["--compare", f"{name}={path}"]

    done = study(
        *TARDINESS,
        *("--before", "a,c"),
        *compare("fifo", "sequence", late="a b c", early="b a c", stuck="a b c"),
        *compare("rash", "sequence", late="c b a", early="a b c", stuck="b a c"),
        *compare("told", "objective", late=30, early=0, stuck=5),
    )
    assert "fifo.csv: line 2: job c: it misses its deadline" in done.stderr
    assert "job c: it must come after job a, so the sequence does not count" in done.stderr
    assert "told gives 5 for stuck, which is proven to have no plan" in done.stderr
    rows = instances(tmp_path)
    assert [rows[name]["fifo"] for name in BOOKS] == ["", "3", ""]
    assert [rows[name]["rash"] for name in BOOKS] == ["", "0", ""]
    summary = {row["method"]: row for row in read_csv(tmp_path / "out/summary.csv")}
    fields = ("compared", "with_gap", "optimal_low", "mean_gap_low")
    assert [summary["fifo"][f] for f in fields] == ["1", "0", "0", ""]
    assert [summary["rash"][f] for f in fields] == ["1", "0", "1", ""]
    gap = 100 * (30 / float(rows["late"]["objective"]) - 1)
    assert [float(summary["told"][f]) for f in fields] == [2, 1, 1, pytest.approx(gap)]
    for name in "summary.csv", "summary.md", "summary.tex", "report.html":
        assert not re.search(r"\b(nan|inf)\b", (tmp_path / "out" / name).read_text())


def test_a_book_that_is_the_plain_problem_keeps_its_heuristics(study, tmp_path):
    (tmp_path / "in/even.csv").write_text("p1,lag,p2,weight\n10,84,53,1.5\n31,78,16,1.5\n")
    study("--objective", "completion")
    rows = instances(tmp_path)
    assert rows["even"]["objective"] == rows["even"]["H1"] == "454.5"
    assert 303 < float(rows["even"]["lb_pmtn"]) <= 454.5
    assert rows["late"]["H1"] == ""
    assert "left out on 3 of the instances" in (tmp_path / "out/report.html").read_text()
