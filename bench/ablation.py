"""Each technique switched off in turn, to see that it pays; or any parameters changed."""

import re
import subprocess
from statistics import geometric_mean

from books import MODELS, Book
from families import Case
from measure import BUILD, OUT, Run, Table, listed
from months import Month

# Each family and size, with the techniques that have a part in it.
LONG = ("potentials", "enumeration", "suffixes", "dominance", "splitting", "division")
PARTS = {
    ("S4", 80, "min"): LONG,
    ("cure", 42, "min"): LONG,
    ("S2", 150, "min"): ("dolls", "deferral", "repricing"),
    ("S3", 150, "exact"): ("dolls", "deferral", "repricing"),
    ("giants", 50, "min"): ("giants", "narrower_cells"),
    ("pareto", 50, "min"): ("giants",),
    ("mixed", 40, "min"): ("dolls", "narrower_cells"),
}
BOOK_NAMES = ("objective", "shifts", "unit", "clock")
# Likewise for order books, with their models.
BOOK_PARTS = {
    ("lots", 40, "tardiness+releases"): ("prices",),
    ("S2", 40, "late-jobs"): ("prices", "sorting"),
    ("S2", 14, "tardiness"): ("subsets",),
}


def lines_with(settings: str, case: Case | Book | Month, limit: float) -> list[str]:
    command = [BUILD / "flowlag_with", case.write(OUT), limit, f"lags={case.lags}"]
    if not isinstance(case, Case):
        flags = dict(zip(case.flags()[::2], case.flags()[1::2], strict=True))
        command += [f"{name}={flags[f'--{name}']}" for name in BOOK_NAMES if f"--{name}" in flags]
    words = [*map(str, command), *settings.split()]
    return subprocess.check_output(words, text=True).splitlines()


def run_with(settings: str, case: Case | Book, limit: float) -> Run:
    objective, bound, seconds = lines_with(settings, case, limit)[0].split()
    return Run(int(objective), int(bound), float(seconds))


def ablation(seed: int, limit: float, count: int, only: str, settings: list[str]) -> None:
    """Runs the rows that match, as in "cure techniques.splitting". Any `settings` take the place of
    the switches. One run says little, so means are compared."""
    table = Table("ablation", "Instances", "With", "Proved", "Geometric mean", "Runs")
    for (family, size, kind), techniques in (PARTS | BOOK_PARTS).items():
        changes = settings or [f"techniques.{name}=0" for name in techniques]
        chosen = [change for change in changes if re.search(only, f"{family} {change}")]
        cases = [
            Book(family, kind, size, own) if kind in MODELS else Case(family, size, own, kind)
            for own in range(seed, seed + count)
        ]
        for change in ("", *chosen) if chosen else ():
            runs = [run_with(change, case, limit) for case in cases]
            table.add(
                f"{family}, {size} jobs, {kind}",
                change or "no change",
                f"{sum(run.proved for run in runs)} of {count}",
                f"{geometric_mean(run.seconds for run in runs):.2f} s",
                listed(runs),
            )
