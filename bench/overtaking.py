"""What one order on both machines costs, beside a shop that lets jobs overtake."""

import random
from statistics import mean

from books import write_rows
from measure import OUT, Table, solve
from shops import SHOPS, Times

JOBS = 30
MOVES = 20_000


def with_overtaking(order: list[Times]) -> int:
    """Machine 1 takes this order, and machine 2 the shortest job of those that come first."""
    waiting, free1 = [], 0
    for p1, lag, p2 in order:
        free1 += p1
        waiting.append((free1 + lag, p2))
    total = free2 = 0
    while waiting:
        job = min(waiting, key=lambda job: (max(job[0], free2), job[1]))
        waiting.remove(job)
        free2 = max(free2, job[0]) + job[1]
        total += free2
    return total


def searched(order: list[Times], dice: random.Random) -> int:
    """Moves one job at a time on machine 1, and keeps each move that costs nothing."""
    best = with_overtaking(order)
    for _ in range(MOVES):
        moved = order.copy()
        moved.insert(dice.randrange(JOBS), moved.pop(dice.randrange(JOBS)))
        if (cost := with_overtaking(moved)) <= best:
            order, best = moved, cost
    return best


def overtaking(seed: int, count: int) -> None:
    table = Table("overtaking", "Shop", "Saved by overtaking, in %: least", "mean", "most")
    for shop in "S2", "S4", "lots", "kiln", "print":
        savings = []
        for index in range(count):
            dice = random.Random(f"{shop}-{seed + index}")
            jobs = [SHOPS[shop](dice) for _ in range(JOBS)]
            rows = [dict(zip(("p1", "lag", "p2"), job, strict=True)) for job in jobs]
            run = solve(write_rows(OUT / "overtaking.csv", rows), "min", 60)
            # Against the bound, so that no saving is due to a solve that was cut short.
            savings.append(100 * (1 - searched(sorted(jobs, key=sum), dice) / run.lower_bound))
        table.add(shop, *(f"{figure(savings):.1f}" for figure in (min, mean, max)))
