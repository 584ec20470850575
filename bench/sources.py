"""Where a gap comes from: what closes it, from the first network on."""

from collections import Counter
from itertools import pairwise

import flowlag
from families import Case
from measure import OUT, Table

CAUSES = {"narrower cells": "Rounding"} | dict.fromkeys(
    ("enumeration", "dolls", "tree search"), "Search"
)
PARTS = ("Schedule", "Rounding", "Relaxation", "Search", "Left")
SIZES = {
    **dict.fromkeys(("lots", "skew", "weekend", "giants", "pareto", "print"), 100),
    **dict.fromkeys(("cure", "far", "kiln"), 100),
    "S4": 200,
    "fine": 200,
    "S2": 300,
}


def shares(case: Case, limit: float) -> tuple[float, Counter[str]]:
    """The gap that the multipliers leave, and the percent of it for each part."""
    reports: list[flowlag.Progress] = []
    instance = flowlag.read(case.write(OUT))
    flowlag.solve(
        instance, time_limit=limit, threads=2, memory_limit=4000, on_progress=reports.append
    )
    first = max(index for index, now in enumerate(reports) if now.cause == "network bound")
    points = [(int(now.objective), int(now.lower_bound), now.cause) for now in reports[first:]]
    parts = Counter[str](Left=points[-1][0] - points[-1][1])
    for (old_objective, old_bound, _), (objective, bound, cause) in pairwise(points):
        parts["Schedule"] += old_objective - objective
        parts[CAUSES.get(cause, "Relaxation")] += bound - old_bound
    return reports[first].gap, Counter({p: round(100 * parts[p] / parts.total()) for p in PARTS})


def sources(seed: int, limit: float) -> None:
    table = Table("sources", "Family", "Jobs", "First gap", *PARTS)
    for family, size in SIZES.items():
        gap, parts = shares(Case(family, size, seed), limit)
        table.add(family, size, f"{100 * gap:.2f}%", *(parts[part] for part in PARTS))
