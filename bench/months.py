"""Months of a shop's orders, and the gaps that are left on them.

Times are minutes from Monday 06:00, under shifts. Some orders wait from the start, and the others
come in each morning, as fast as the busier machine works. Each is due at the end of its day or of
one of the next four. `python3 bench/months.py SHOP JOBS SEED` writes one here.
"""

import math
import random
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from books import CLOSES, MONDAY, OPENS, SHIFTS, WORKDAYS, Row, peak, write_rows
from measure import OUT, Table, solve

LAGS = {"saw": (5, 10, 20), "paint": (30, 60, 120), "kiln": (60, 120, 240, 480)}
WEIGHTS = (1, 1, 1, 3, 3, 10)
OPEN_MINUTES = 60 * (CLOSES - OPENS)
FLAGS = (
    *("--shifts", SHIFTS, "--unit", "min", "--time-zone", "none"),
    *("--clock", f"{MONDAY:%Y-%m-%d} {OPENS:02}:00", "--dates", "durations"),
)


def opening(workday: int) -> int:
    weeks, day = divmod(workday, WORKDAYS)
    return 24 * 60 * (7 * weeks + day)


def month(shop: str, size: int, seed: int) -> list[Row]:
    dice = random.Random(f"month-{shop}-{size}-{seed}")
    rows = []
    for job in range(1, size + 1):
        lot = dice.lognormvariate(3.7, 0.7)
        p1, p2 = (max(1, round(lot * dice.uniform(0.5, 1.5))) for _ in "12")
        rows.append({"job": job, "p1": p1, "lag": dice.choice(LAGS[shop]), "p2": p2})
    days = max(sum(row[time] for row in rows) for time in ("p1", "p2")) / OPEN_MINUTES
    for row in rows:
        waits = dice.random() < min(0.2, 3 / days)
        arrival = 0 if waits else int(dice.random() * max(days - 3, 0.6 * days))
        due = opening(arrival + dice.randint(0, 4)) + OPEN_MINUTES
        row |= {"weight": dice.choice(WEIGHTS), "release": opening(arrival), "due": due}
    return rows


def write_month(folder: Path, shop: str, size: int, seed: int) -> Path:
    return write_rows(folder / f"month_{shop}_{size}_{seed}.csv", month(shop, size, seed))


@dataclass(frozen=True)
class Month:
    shop: str
    objective: str
    size: int
    seed: int
    lags = "min"

    def write(self, folder: Path) -> Path:
        return write_month(folder, self.shop, self.size, self.seed)

    def flags(self) -> list[str]:
        return [*FLAGS, "--objective", self.objective]


def months(seed: int, limit: float | None, count: int, only: str) -> None:
    """Each row is the mean over the shops and the seeds, with 2 s per 1,000 orders or part of them.
    The rows above 1,000 orders must be asked for, as in "tardiness, 5000"."""
    table = Table("months", "Objective", "Orders", "Bound", "Plan", "Gap", "Peak MB")
    for objective in "tardiness", "late-jobs", "completion", "makespan":
        for size in (300, 1000, 5000, 20_000) if only else (300, 1000):
            if not re.search(only, f"{objective}, {size}"):
                continue
            seconds = limit or 2 * math.ceil(size / 1000)
            runs = [
                solve(case.write(OUT), case.lags, seconds, *case.flags())
                for shop in LAGS
                for index in range(count)
                for case in [Month(shop, objective, size, seed + index)]
            ]
            bound, plan = mean(run.lower_bound for run in runs), mean(run.objective for run in runs)
            gap = 100 * (1 - bound / plan) if plan else 0
            table.add(objective, size, f"{bound:,.0f}", f"{plan:,.0f}", f"{gap:.2f}%", peak(runs))


if __name__ == "__main__":
    print(write_month(Path(), sys.argv[1], int(sys.argv[2]), int(sys.argv[3])), *FLAGS)
