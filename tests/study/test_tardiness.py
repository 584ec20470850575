"""What those who publish on tardiness need: dispatching rules, and measures for studies."""

from statistics import mean

import pytest

import flowlag
from program import read_csv, run, run_json, write_csv

TARDINESS = ["--objective", "tardiness"]
RULES = ("EDD", "WSPT", "ATC")


def test_each_rule_has_its_own_order(tmp_path):
    header = ["job", "p1", "lag", "p2", "weight", "due", "deadline"]
    rows = [
        ["soon", 9, 0, 0, 1, 9, 12],
        ["short", 2, 0, 0, 9, 90, ""],
        ["dear", 8, 0, 0, 9, 12, ""],
    ]
    book = write_csv(tmp_path / "book.csv", [header, *rows])
    found = run_json("heuristic", book, *TARDINESS)
    assert {rule: (own["objective"], *own["sequence"]) for rule, own in found.items()} == {
        "EDD": (45, "soon", "dear", "short"),
        "WSPT": (10, "short", "dear", "soon"),
        "ATC": (8, "dear", "soon", "short"),
    }
    assert [own.get("missed_deadlines") for own in found.values()] == [None, 1, 1]
    done = run("heuristic", book, *TARDINESS, "--rule", "atc")
    assert "ATC misses 1 of the deadlines" in done.stderr
    solution = flowlag.heuristic(flowlag.read(book, objective="tardiness"), "ATC")
    assert (solution.objective, len(solution.broken)) == (8, 1)


def test_a_study_measures_against_the_best_and_the_worst(tmp_path):
    books = flowlag.generate(
        "S1", 9, count=4, tardiness_factor=[0, 0.5], due_range=0.4, weight=(1, 9)
    )
    books = [book.replace(name=f"mixed_9_{index}") for index, book in enumerate(books)]
    flowlag.study(books, tmp_path)
    rows = read_csv(tmp_path / "instances.csv")
    values = [{rule: int(row[rule]) for rule in (*RULES, "objective")} for row in rows]
    assert {own["objective"] == 0 for own in values} == {True, False}
    assert [own["ATC"] for own in values] == [flowlag.heuristic(b, "ATC").objective for b in books]
    summary = read_csv(tmp_path / "summary.csv")
    assert tuple(row["method"] for row in summary) == RULES
    for row in summary:
        ends = [(own[row["method"]], own["objective"], max(own.values())) for own in values]
        gaps = [100 * (value / best - 1) for value, best, _ in ends if best]
        index = mean(100 * (value - best) / (worst - best or 1) for value, best, worst in ends)
        assert int(row["with_best_known"]) == len(gaps)
        assert float(row["gap_to_best_known"]) == pytest.approx(mean(gaps))
        assert float(row["deviation_index"]) == pytest.approx(index)
    assert "## Relative deviation index" in (tmp_path / "summary.md").read_text()


def test_a_users_own_edd_keeps_its_name(tmp_path):
    books = flowlag.generate("S1", 6, tardiness_factor=0.6, due_range=0.2)
    flowlag.study(books, tmp_path, compare={"EDD": lambda book, _: range(len(book))})
    (row,) = read_csv(tmp_path / "instances.csv")
    assert int(row["EDD"]) == flowlag.cost(books[0], range(6))
    assert [row["method"] for row in read_csv(tmp_path / "summary.csv")] == ["WSPT", "ATC", "EDD"]
