"""Up to 20 jobs, any numbers: a search for instances that take long on one thread."""

import random
from collections.abc import Callable
from functools import partial

from families import Case, Job
from measure import OUT, Table, solve

SECONDS = 2
Draw = Callable[[], int]


def scale(dice: random.Random, most: int) -> Draw:
    """Times of one size: from 0, or nearly equal, or spread over all orders of magnitude."""
    high = dice.choice((0, 3, 20, 100, 100, 400, 10**4, 10**6, 10**8, 10**9, most))
    high = min(high, most)
    shape = dice.random()
    if shape < 0.1:
        return partial(dice.randint, max(0, high - 300), high)
    if shape < 0.2:
        return lambda: int((high + 1) ** dice.random()) - 1
    return partial(dice.randint, 0, high)


def mixed_scales(dice: random.Random, size: int) -> list[Job]:
    """Most jobs are of one kind, and the rest differ from it in some of their times."""
    most = dice.choice((100, 400, 10**4, 10**9))
    usual = [scale(dice, most) for _ in range(4)]
    if dice.random() < 0.6:
        usual[2] = usual[0]
    kinds = [usual] * size
    for index in dice.sample(range(size), dice.choice((0, 1, 1, 1, 2, 2, 3, size // 2))):
        kinds[index] = [scale(dice, 10**9) if dice.random() < 0.6 else draw for draw in usual]
    jobs = [[draw() for draw in kind] for kind in kinds]
    return [Job(p1, lag, p2, min(10**9, lag + window)) for p1, lag, p2, window in jobs]


class Mixed(Case):
    def jobs(self) -> list[Job]:
        jobs = mixed_scales(random.Random(self.name), self.size)
        return jobs if self.lags == "window" else [Job(job.p1, job.lag, job.p2) for job in jobs]


def small(seed: int, count: int) -> None:
    """Each run writes a proof."""
    table = Table("small", "Lags", "Instances", "Median", "Slowest", "")
    for lags in ("min", "exact", "window"):
        cases = [Mixed(f"scales-{lags}", 20, seed + index, lags) for index in range(count)]
        proof = OUT / "small.proof"
        runs = [solve(case.write(OUT), lags, 30, "--proof", proof, threads=1) for case in cases]
        ranked = sorted(zip(runs, cases, strict=True), key=lambda pair: pair[0].seconds)
        slowest = ", ".join(f"{case.name}: {run}" for run, case in reversed(ranked[-3:]))
        met = all(run.proved and run.seconds <= SECONDS for run in runs)
        table.judge(met, lags, count, ranked[count // 2][0], slowest)
