"""Every argument of every public function, with values of the wrong kind."""

import inspect
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy
import pandas
import pytest

import flowlag
from program import EXAMPLE

JOBS = flowlag.Instance(p1=[1, 2], p2=[3, 4], unit="min")
PLAN = flowlag.heuristic(JOBS)
VALUES = [
    *(None, True, -1, 2**40, 2**70, 1.5, Decimal(2), 1j, "x", b"x", Path("x"), id, JOBS, PLAN),
    *([], [JOBS], ["x", "y"], [1.5, 2.5], (-1, 2), (1, 2, 3), (2**70, 2**70), {1, 2}, {1: 2}),
    *(numpy.array(2), numpy.array([1, 2]), numpy.ones((2, 2)), numpy.True_),
]
# Enough for each function to succeed.
NEEDED: dict[str, dict[str, Any]] = {
    "Instance": {"p1": [1, 2], "p2": [3, 4]},
    "with_lags": {"lags": "exact"},
    "write": {"path": "plan.json"},
    "subset": {"jobs": [0]},
    "read": {"path": EXAMPLE},
    "evaluate": {"instance": JOBS, "sequence": [1, 2]},
    "check": {"instance": JOBS, "result": PLAN},
    "generate": {"set": "S1", "jobs": 3},
    "study": {"folder": "in", "out": "out"},
    "cost": {"instance": JOBS, "order": [0]},
    "insertion_costs": {"instance": JOBS, "order": [0], "job": 1},
} | {
    name: {"instance": JOBS}
    for name in ("solve", "heuristic", "lb_pmtn", "network_bound", "best_known")
}


def public_functions() -> dict[str, Callable[..., Any]]:
    found = {name: getattr(flowlag, name) for name in flowlag.__all__}
    for owner in JOBS, flowlag.solve(JOBS):
        found |= inspect.getmembers(owner, inspect.ismethod)
    routines = {n: f for n, f in found.items() if inspect.isroutine(f) and not n.startswith("_")}
    return routines | {"Instance": flowlag.Instance}


FUNCTIONS = public_functions()
ARGUMENTS = [(n, each) for n, f in FUNCTIONS.items() for each in inspect.signature(f).parameters]


def failure(name: str, argument: str, value: object) -> Exception | None:
    try:
        if argument == "frame":
            FUNCTIONS[name](value)
        else:
            FUNCTIONS[name](**NEEDED.get(name, {}) | {argument: value})
    except Exception as error:
        return error
    return None


@pytest.fixture(autouse=True)
def _folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    flowlag.generate("S1", 3, out="in")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("name", "argument"), ARGUMENTS)
def test_a_wrong_type_is_told_what_was_expected(name: str, argument: str) -> None:
    error = failure(name, argument, object())
    assert isinstance(error, TypeError)
    assert isinstance(error, ValueError)
    assert str(error).startswith(f"{argument} must be ")
    for value in VALUES:
        error = failure(name, argument, value)
        ours = isinstance(error, ValueError | OSError | None) or "table" in str(error)
        assert ours, (value, error)


def test_the_message() -> None:
    with pytest.raises(TypeError) as caught:
        flowlag.study(JOBS, "x")
    assert str(caught.value) == (
        "folder must be the path of a folder of instance files, or a list of instances, "
        "not <Instance: 2 jobs, min lags>"
    )


def test_stand_ins_for_the_annotated_types() -> None:
    sizes = (numpy.int64(size) for size in (2, 3))
    made = flowlag.generate(iter(["S1"]), sizes, p1=numpy.array([5, 5]), lag=map(int, "12"))
    assert [instance.p1 for instance in made] == [[5, 5], [5, 5, 5]]
    result = flowlag.solve(
        JOBS, time_limit=Decimal(9), gap=None, seed=None, threads=numpy.int8(1), start=iter("21")
    )
    assert (result.objective, result.threads) == (12, 1)
    assert "06:00" in result.gantt(clock=numpy.datetime64("2026-03-02T06:00"))


def test_warnings_point_at_the_caller() -> None:
    Path("in/odd.csv").write_text("job,p1,colour,p2\nA,1,red,3\n")
    for call in (
        lambda: flowlag.Instance(pandas.read_csv("in/odd.csv")),
        lambda: flowlag.read("in/odd.csv"),
        lambda: flowlag.study("in", "out"),
    ):
        with pytest.warns(UserWarning, match="colour") as caught:
            call()
        assert (caught[0].filename, caught[0].lineno) == (__file__, call.__code__.co_firstlineno)
