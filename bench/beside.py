"""The time to a proof beside another build of flowlag, such as that of the last release."""

from pathlib import Path
from statistics import geometric_mean

from families import Case
from measure import OUT, Table, listed, solve

EASY = ("S1", "S2", "S3")
MOST_RATIO = 1.1
MOST_FAMILY_RATIO = 1.5
# Families, jobs, lags, and instances of each family.
GROUPS = [
    (EASY, 100, "min", 2),
    (EASY, 200, "min", 4),
    (("S4",), 70, "min", 4),
    (("S4",), 100, "min", 4),
    (("cure",), 50, "min", 4),
    (("fine",), 80, "min", 4),
    ((*EASY, "S4"), 100, "exact", 4),
    (EASY, 200, "exact", 3),
    (("setups", "setuplags"), 100, "min", 2),
]


def beside(other: Path, seed: int, limit: float) -> None:
    """The two take turns, so that noise meets both alike. An unproved run counts as its limit."""
    table = Table("beside", "Instances", "This build", "The other", "Ratio", "")
    every = []
    for families, size, lags, count in GROUPS:
        paths = [
            Case(family, size, seed + index).write(OUT)
            for family in families
            for index in range(count)
        ]
        pairs = [
            (solve(path, lags, limit), solve(path, lags, limit, program=other)) for path in paths
        ]
        if any(max(a.lower_bound, b.lower_bound) > min(a.objective, b.objective) for a, b in pairs):
            raise SystemExit(f"the builds disagree on {families} at {size} jobs: {pairs}")
        ratios = [ours.seconds / theirs.seconds for ours, theirs in pairs]
        every += ratios
        mean = geometric_mean(ratios)
        name = f"{' '.join(families)}, {size} jobs, {lags}"
        table.judge(
            mean <= MOST_FAMILY_RATIO, name, *map(listed, zip(*pairs, strict=True)), f"{mean:.2f}"
        )
    mean = geometric_mean(every)
    table.judge(mean <= MOST_RATIO, f"all {len(every)}", "", "", f"{mean:.2f}")
