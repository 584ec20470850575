"""Several runs per instance, the tests between methods, and methods that are functions."""

import importlib.util
import random
import statistics

import pytest
import scipy.stats

import flowlag
from program import ROOT, read_csv, run, write_csv

INSTANCES = flowlag.generate("S2", 6, count=4)


def shuffled(instance, seed):
    return random.Random(seed).sample(range(len(instance)), len(instance))


def test_the_figures_of_several_runs(tmp_path):
    flowlag.generate("S2", 6, count=4, out=tmp_path / "in")
    optima = [flowlag.solve(instance).objective for instance in INSTANCES]
    excess = [[0, 10, 50], [0, 0, 0], [7, 8, 30], [1, 0, 2]]
    rows = [
        [instance.name, seed, seed + 0.5, optimum + more]
        for instance, optimum, own in zip(INSTANCES, optima, excess, strict=True)
        for seed, more in enumerate(own)
    ]
    write_csv(tmp_path / "runs.csv", [["instance", "seed", "seconds", "objective"], *rows])
    run("study", "in", "--out", "out", "--compare", "IG=runs.csv", cwd=tmp_path)
    row = next(row for row in read_csv(tmp_path / "out/summary.csv") if row["method"] == "IG")
    gaps = [[100 * more / best for more in own] for best, own in zip(optima, excess, strict=True)]
    for column, figure in {
        "mean_gap_low": statistics.mean,
        "best_gap_high": min,
        "gap_deviation": statistics.stdev,
    }.items():
        assert float(row[column]) == pytest.approx(statistics.mean(map(figure, gaps)), abs=1e-6)
    assert float(row["worst_gap_low"]) == pytest.approx(max(map(max, gaps)), abs=1e-6)
    counts = [row[key] for key in ("runs", "hits_low", "optimal_low", "run_seconds")]
    assert counts == ["12", "5", "3", "1.500000"]
    assert "| 41.7 | 1.500 |" in (tmp_path / "out/summary.md").read_text()

    write_csv(tmp_path / "runs.csv", [["instance", "seed", "seconds", "objective"], *rows, rows[1]])
    done = run("study", "in", "--out", "out", "--compare", "IG=runs.csv", cwd=tmp_path, status=2)
    assert "runs.csv: line 14: " in done.stderr
    assert "twice with the seed" in done.stderr


@pytest.mark.parametrize("count", [1, 6, 13, 14, 50, 51, 120])
def test_wilcoxon_and_holm_agree_with_scipy(count, tmp_path):
    """All instances have one optimum, so equal differences are ties."""
    instances = [flowlag.Instance(p1=[400], p2=[600]) for _ in range(count)]
    dice = random.Random(count)
    values = {
        "wide": dice.sample(range(1001, 9000), count),
        "other": dice.sample(range(1001, 7000), count),
        "ties": [dice.randint(1001, 1004) for _ in range(count)],
        "zeros": [dice.randint(1000, 1005) for _ in range(count)],
    }
    files = {
        name: write_csv(tmp_path / f"{name}.csv", [["instance", "objective"], *enumerate(own)])
        for name, own in values.items()
    }
    tests = flowlag.study(instances, tmp_path / "out", compare=files).to_frame("tests")
    assert len(tests) == 45
    for test in tests.query("first not in ['H2', 'H3', 'H4', 'H5', 'H6']").itertuples():
        one, two = (values.get(name, [1000] * count) for name in (test.first, test.second))
        assert test.first_better == sum(a < b for a, b in zip(one, two, strict=True))
        if one == two:
            assert test.p == 1
            continue
        expected = scipy.stats.wilcoxon(one, two)
        assert (test.statistic, test.p) == pytest.approx(
            (expected.statistic, expected.pvalue), 1e-9, 0
        )
    rising = sorted(tests["p"])
    for test in tests.itertuples():
        holm = max((45 - rank) * p for rank, p in enumerate(rising) if p <= test.p)
        assert test.p_holm == pytest.approx(min(1, holm), 1e-9, 0)


@pytest.mark.filterwarnings("ignore:.*superseded")
@pytest.mark.parametrize("from_folder", [False, True])
def test_a_function_that_raises_loses_no_finished_run(tmp_path, from_folder):
    flowlag.generate("S2", 6, count=4, out=tmp_path / "in")
    calls = []

    def fragile(instance, seed):
        calls.append((instance.name, seed))
        if len(calls) == 8:
            raise ZeroDivisionError
        return shuffled(instance, seed)

    def study(method=fragile, instances=tmp_path / "in" if from_folder else INSTANCES):
        return flowlag.study(instances, tmp_path / "out", compare={"a/b": method}, seeds=5)

    with pytest.raises(ZeroDivisionError):
        study()
    runs = study().to_frame("runs").query("method == 'a/b'")
    assert (len(calls), len(set(calls))) == (21, 20)
    costs = [flowlag.cost(each, shuffled(each, seed)) for each in INSTANCES for seed in range(5)]
    assert list(runs["objective"]) == costs
    with pytest.warns(UserWarning, match="20 runs of a/b are from before its code changed"):
        study(shuffled)
    study(instances=[INSTANCES[0].with_lags("exact")])
    assert len(calls) == 26


def test_what_a_function_may_return(tmp_path):
    methods = {
        "solution": lambda instance, _: flowlag.heuristic(instance, "H2"),
        "names": lambda instance, _: flowlag.heuristic(instance, "H2").sequence,
    }
    table = flowlag.study(INSTANCES, tmp_path, compare=methods).to_frame()
    assert list(table["solution"]) == list(table["names"]) == list(table["H2"])
    for wrong, message in [(range(1, 7), "index 6"), ([0, 1], "missing"), (674, "must return")]:
        with pytest.raises(ValueError, match=f"bad gave no order for S2_6_0: .*{message}"):
            flowlag.study(INSTANCES, tmp_path, compare={"bad": lambda *_, order=wrong: order})


def test_a_list_of_instances_is_checked(tmp_path):
    for instances, flags, message in [
        (INSTANCES[:1] * 2, {}, "different names"),
        ([flowlag.Instance(p1=[1], p2=[1], name="../x")], {}, "without slashes"),
        (INSTANCES, {"ready": (0, 5)}, "ready is for a folder"),
        ([], {}, "no instances"),
    ]:
        with pytest.raises(ValueError, match=message):
            flowlag.study(instances, tmp_path, **flags)


def test_the_example(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    few = flowlag.generate(["S1", "S4"], 20, count=8)
    monkeypatch.setattr(flowlag, "generate", lambda paper: few)
    spec = importlib.util.spec_from_file_location("__main__", ROOT / "examples/iterated_greedy.py")
    spec.loader.exec_module(importlib.util.module_from_spec(spec))
    assert "p_holm" in capsys.readouterr().out
    rows = read_csv(tmp_path / "experiment/instances.csv")
    assert {row["known_from"] for row in rows} == {"flowlag's table"}
    assert sum(float(row["IG"]) for row in rows) < sum(int(row["H1"]) for row in rows)


def test_wilcoxon_keeps_the_instances_whose_optimum_is_zero(tmp_path):
    books = [flowlag.Instance(p1=[4], p2=[6], due=[20]) for _ in range(10)]
    costs = {"punctual": [0] * 10, "late": range(9, 19)}
    files = {
        name: write_csv(tmp_path / f"{name}.csv", [["instance", "objective"], *enumerate(own)])
        for name, own in costs.items()
    }
    tests = flowlag.study(books, tmp_path / "out", compare=files).to_frame("tests")
    (test,) = tests.query("first == 'punctual'").itertuples()
    assert (test.instances, test.p) == (10, pytest.approx(2 / 2**10))
