"""The sizes that flowlag means to prove, and the gaps that it means to reach."""

from dataclasses import dataclass
from statistics import geometric_mean

from families import Case
from measure import OUT, Table, listed, solve

EASY = ("S1", "S2", "S3")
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

    def __str__(self) -> str:
        return f"{' '.join(self.families)}, {self.size} jobs, {self.lags}"


TARGETS = [
    Target(EASY, 70, 5, 10),
    Target(EASY, 100, 5, 60, needed=14),
    Target(("S4",), 50, 5, 60),
    Target(EASY, 100, 3, 60, "exact"),
    Target(("S4",), 70, 5, 60, "exact"),
    Target(EASY, 200, 2, 60, "exact", needed=3),
    Target(EASY, 200, 2, 10, gap_percent=0.08),
    Target(("S4",), 200, 2, 10, gap_percent=0.7),
    Target(EASY, 200, 3, 600, needed=3),
    Target(("zero",), 140, 5, 600, needed=3),
    Target(ODD, 100, 2, 60, gap_percent=0.1),
    Target(("window",), 100, 2, 60, "window", gap_percent=0.1),
    Target(("fine",), 40, 10, 60),
    Target(("fine",), 200, 2, 60, gap_percent=1),
    Target(("S2",), 1000, 2, 30, gap_percent=1),
]


def targets(seed: int, limit: float | None, only: str) -> None:
    """A `limit` shortens the runs, which can only make the targets harder to meet."""
    table = Table("targets", "Instances", "Target", "Time to a proof, or gap", "Peak MB", "")
    for target in TARGETS:
        if only not in str(target):
            continue
        seconds = min(target.limit, limit or target.limit)
        cases = [
            Case(family, target.size, seed + index, target.lags)
            for family in target.families
            for index in range(target.count)
        ]
        runs = [solve(case.write(OUT), case.lags, seconds) for case in cases]
        reached = sum(run.gap_percent <= target.gap_percent for run in runs)
        needed = target.needed or len(runs)
        goal = f"within {target.gap_percent}%" if target.gap_percent else "proved"
        peak = round(max(run.megabytes for run in runs))
        table.judge(
            reached >= needed,
            target,
            f"{needed} of {len(runs)} {goal} in {seconds:g} s",
            listed(runs),
            peak,
        )


def threads(seed: int, limit: float) -> None:
    """Runs that one thread ends in under 5 s, or not at all, do not count."""
    table = Table("threads", "Instance", "1 thread", "2 threads", "Ratio", "")
    ratios = []
    for case in (
        Case(family, size, seed + index, lags)
        for family, size, lags in (("S4", 50, "min"), ("S4", 70, "exact"), ("zero", 140, "min"))
        for index in range(6)
    ):
        one = solve(case.write(OUT), case.lags, limit, threads=1)
        if one.proved and one.seconds > 5:
            two = solve(case.write(OUT), case.lags, limit)
            ratios.append(one.seconds / two.seconds)
            table.add(case.name, one, two, f"{ratios[-1]:.2f}", "")
    mean = geometric_mean(ratios) if ratios else 0
    table.judge(mean >= 1.6, "geometric mean", "", "", f"{mean:.2f}")
