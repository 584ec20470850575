"""The sizes that flowlag means to prove, and the gaps that it means to reach."""

import math
import re
from dataclasses import dataclass
from statistics import fmean

from families import Case
from measure import OUT, Table, listed, solve

EASY = ("S1", "S2", "S3")
LONG = ("cure", "far")
ODD = ("slow1", "slow2", "corr", "types", "samelag")


@dataclass(frozen=True)
class Target:
    families: tuple[str, ...]
    size: int
    count: int
    """Instances per family."""
    limit: float
    lags: str = "min"
    gap_percent: float = 0
    needed: int | None = None
    """How many instances must get there; by default all."""
    mean: bool = False
    """Whether the mean gap counts instead."""

    def __str__(self) -> str:
        return f"{' '.join(self.families)}, {self.size} jobs, {self.lags}, {self.limit:g} s"


TARGETS = [
    Target(("S4",), 70, 10, 30),
    Target(("S4",), 100, 10, 120, needed=9),
    Target(("S4",), 100, 5, 60, "exact"),
    Target(("S4",), 140, 10, 120, needed=9),
    Target(("S4",), 140, 10, 120, "exact", needed=9),
    Target(("S4",), 200, 3, 60, gap_percent=0.03, mean=True),
    Target(("S4",), 200, 3, 1800, needed=1),
    Target(LONG, 50, 3, 60),
    Target((*LONG, "kiln"), 100, 2, 60, gap_percent=0.5),
    Target((*LONG, "kiln"), 100, 2, 600, needed=2),
    Target(("giants", "pareto"), 50, 5, 10, needed=9),
    *(Target((shop,), 100, 10, 20, needed=9) for shop in ("lots", "skew", "weekend")),
    *(Target((shop,), 100, 10, 60, needed=8) for shop in ("giants", "pareto", "print")),
    Target(EASY, 300, 2, 300, needed=3),
    Target(("S4window",), 70, 5, 60, "window"),
    Target(EASY, 200, 10, 60, needed=28),
    Target(EASY, 70, 5, 10),
    Target(EASY, 100, 5, 60, needed=14),
    Target(("S4",), 50, 5, 60),
    Target(EASY, 100, 3, 60, "exact"),
    Target(("S4",), 70, 5, 60, "exact"),
    Target(EASY, 200, 2, 60, "exact", needed=3),
    Target(("zero",), 140, 5, 600, needed=3),
    Target(ODD, 100, 2, 60, gap_percent=0.1),
    Target(("window",), 100, 2, 60, "window", gap_percent=0.1),
    Target(("fine",), 40, 10, 60),
    Target(("fine",), 200, 4, 60, needed=2),
    Target(("S2",), 1000, 2, 30, gap_percent=1),
    Target(("setups",), 100, 10, 10),
    Target(("setups",), 200, 10, 120, needed=9),
    Target(("setuplags", "overlap", "batches", "busy"), 100, 10, 30),
]


def targets(seed: int, limit: float | None, only: str, count: int | None = None) -> None:
    """A `limit` shortens the runs, which can only make the targets harder to meet. A `count`
    takes fewer instances of each family, of which the same share must get there."""
    table = Table("targets", "Instances", "Target", "Time to a proof, or gap", "Peak MB", "")
    for target in TARGETS:
        if not re.search(only, str(target)):
            continue
        seconds = min(target.limit, limit or target.limit)
        cases = [
            Case(family, target.size, seed + index, target.lags)
            for family in target.families
            for index in range(min(target.count, count or target.count))
        ]
        runs = [solve(case.write(OUT), case.lags, seconds, "--ready", case.ready) for case in cases]
        reached = sum(run.gap_percent <= target.gap_percent for run in runs)
        planned = target.count * len(target.families)
        needed = math.ceil((target.needed or planned) * len(runs) / planned)
        goal = f"within {target.gap_percent}%" if target.gap_percent else "proved"
        met, goal = reached >= needed, f"{needed} of {len(runs)} {goal}"
        if target.mean:
            met = fmean(run.gap_percent for run in runs) <= target.gap_percent
            goal = f"a mean gap of {target.gap_percent}%"
        peak = round(max(run.megabytes for run in runs))
        table.judge(met, target, f"{goal} in {seconds:g} s", listed(runs), peak)
