"""Where a gap comes from: what closes it, from the first network on."""

from collections import Counter
from itertools import pairwise

import flowlag
from families import Case
from measure import OUT, Table

ROUNDING = ("narrower cells",)
SEARCH = ("enumeration", "dolls", "tree search")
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
    parts = Counter[str](Left=int(reports[-1].objective - reports[-1].lower_bound))
    for before, now in pairwise(reports[first:]):
        bound = "Rounding" if now.cause in ROUNDING else "Relaxation"
        parts["Search" if now.cause in SEARCH else bound] += int(
            now.lower_bound - before.lower_bound
        )
        parts["Schedule"] += int(before.objective - now.objective)
    return reports[first].gap, Counter({p: round(100 * parts[p] / parts.total()) for p in PARTS})


def sources(seed: int, limit: float) -> None:
    table = Table("sources", "Family", "Jobs", "First gap", *PARTS)
    for family, size in SIZES.items():
        gap, parts = shares(Case(family, size, seed), limit)
        table.add(family, size, f"{100 * gap:.2f}%", *(parts[part] for part in PARTS))
