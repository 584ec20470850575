"""What a call from Python costs that orders a few jobs anew in the middle of a long plan."""

import time
from statistics import median
from typing import Literal

import flowlag
from families import Case
from measure import OUT, Table

JOBS = 200
FREE = 12
MOST_MILLISECONDS = 50


def milliseconds(case: Case, lags: Literal["min", "exact"]) -> tuple[float, float]:
    """Of the whole call, and of the solver within it."""
    instance = flowlag.read(case.write(OUT), lags=lags)
    order = flowlag.heuristic(instance).sequence
    begin = (JOBS - FREE) // 2
    started = time.perf_counter()
    result = flowlag.solve(instance, first=order[:begin], last=order[begin + FREE :])
    seconds = time.perf_counter() - started
    if result.status != "optimal":
        raise SystemExit(f"{case.name} with {lags} lags is not proved: {result}")
    return 1000 * seconds, 1000 * result.seconds


def reoptimising(seed: int, count: int) -> None:
    table = Table("reoptimising", "Set", "Lags", "Median", "Slowest", "Outside the solver", "")
    for family in ("S1", "S2", "S3", "S4"):
        for lags in ("min", "exact"):
            runs = [milliseconds(Case(family, JOBS, seed + index), lags) for index in range(count)]
            calls = [call for call, _ in runs]
            figures = median(calls), max(calls), median(call - solver for call, solver in runs)
            met = max(calls) < MOST_MILLISECONDS
            table.judge(met, family, lags, *(f"{figure:.1f} ms" for figure in figures))
