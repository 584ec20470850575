"""The arguments first and last, against all orders of a few jobs."""

import itertools
import json
import pickle
import random
from pathlib import Path
from typing import Any

import pytest

import flowlag
from program import EXAMPLE

SIZE = 7


def random_jobs(dice: random.Random, lags: str, family: str) -> list[dict[str, int]]:
    jobs = []
    for _ in range(3 if family == "identical" else SIZE):
        job = {"p1": dice.randint(1, 30), "lag": dice.randint(0, 60), "p2": dice.randint(1, 30)}
        if lags == "window":
            job["max_lag"] = job["lag"] + dice.randint(0, 15)
        if family == "setups":
            job |= {"setup1": dice.randint(0, 12), "setup2": dice.randint(0, 12)}
        jobs.append(job)
    return [jobs[index % len(jobs)] for index in range(SIZE)]


def total(jobs: list[dict[str, int]], lags: str, ready: tuple[int, int]) -> int:
    free1, free2 = ready
    result = 0
    for job in jobs:
        longest = job["lag"] if lags == "exact" else job.get("max_lag", 10**9)
        free2 += job.get("setup2", 0)
        free1 = max(free1 + job.get("setup1", 0) + job["p1"], free2 - longest)
        free2 = max(free2, free1 + job["lag"]) + job["p2"]
        result += free2
    return result


@pytest.mark.parametrize("lags", ["min", "exact", "window"])
@pytest.mark.parametrize("family", ["plain", "setups", "busy", "identical"])
@pytest.mark.parametrize("counts", [(1, 0), (0, 1), (0, 3), (2, 2), (3, 3), (4, 3), (7, 0), (0, 7)])
def test_the_optimum_is_that_of_all_orders_that_keep_the_condition(
    lags: str, family: str, counts: tuple[int, int], tmp_path: Path
) -> None:
    dice = random.Random(f"{lags} {family} {counts}")
    for _ in range(4):
        jobs = random_jobs(dice, lags, family)
        ready = (dice.randint(0, 80), dice.randint(0, 160)) if family == "busy" else (0, 0)
        columns: dict[str, Any] = {key: [job[key] for job in jobs] for key in jobs[0]}
        instance = flowlag.Instance(**columns, lags=lags, ready=ready)
        order = dice.sample(range(1, SIZE + 1), SIZE)
        begin, end = counts[0], SIZE - counts[1]
        first, last = order[:begin], order[end:]
        optimum = min(
            total([jobs[name - 1] for name in (*first, *middle, *last)], lags, ready)
            for middle in itertools.permutations(order[begin:end])
        )
        names = [str(name) for name in first], [str(name) for name in last]
        for bound in "network", "pmtn":
            proof = tmp_path / "proof"
            result = flowlag.solve(instance, first=first, last=last, bound=bound, proof=proof)
            assert (result.status, result.objective) == ("optimal", optimum)
            assert (result.sequence[:begin], result.sequence[end:]) == names
            found = flowlag.check(instance, result, proof=proof)
            assert (found.faults, found.certified_bound) == ([], optimum)
            assert (found.first, found.last) == (result.first, result.last) == names
            assert (found.lags, found.ready) == (lags, list(ready))
        assert flowlag.lb_pmtn(instance, first=first, last=last) <= optimum
        assert flowlag.network_bound(instance, first=first, last=last) <= optimum


def test_the_bounds_use_the_condition() -> None:
    instance = flowlag.read(EXAMPLE)
    assert flowlag.lb_pmtn(instance, first=[4, 2]) > flowlag.lb_pmtn(instance)
    assert flowlag.network_bound(instance, first=[4, 2]) > 674
    assert flowlag.network_bound(instance, last=[5, 3]) > 674


def test_a_result_keeps_and_shows_its_condition() -> None:
    instance = flowlag.read(EXAMPLE)
    result = pickle.loads(pickle.dumps(flowlag.solve(instance, first=iter([4, 2]))))
    assert (result.first, result.last) == (["4", "2"], [])
    assert "optimal with the first 2 jobs fixed" in repr(result)
    assert "proved optimal with the first 2 jobs fixed<" in result.gantt()
    assert not flowlag.check(instance, json.loads(result.to_json()) | {"first": ["2"]})
    assert "fixed" not in repr(flowlag.solve(instance)) + flowlag.solve(instance).gantt()


@pytest.mark.parametrize("function", [flowlag.solve, flowlag.lb_pmtn, flowlag.network_bound])
@pytest.mark.parametrize(
    ("fixed", "message"),
    [
        ({"last": [9]}, 'last: there is no job named "9"'),
        ({"first": [1, 1]}, 'first: job "1" is named twice'),
        ({"first": [1], "last": [1]}, 'last: job "1" is in `first` too'),
        ({"first": "12"}, "first must be a list of job names, in order"),
        ({"last": {1, 2}}, "last must be a list of job names, in order"),
    ],
)
def test_a_bad_condition_is_refused(function: Any, fixed: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=f"^{message}"):
        function(flowlag.read(EXAMPLE), **fixed)


def test_a_start_must_keep_the_condition() -> None:
    instance = flowlag.read(EXAMPLE)
    assert flowlag.solve(instance, start=[1, 2, 3, 4, 5], last=[5]).objective < 874
    with pytest.raises(ValueError, match='start: it has job "5" at position 5, where `last` puts'):
        flowlag.solve(instance, start=[1, 2, 3, 4, 5], last=[4])
