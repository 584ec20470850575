"""Seeded instances of the benchmark's families."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from shops import SHOPS, Shop


@dataclass(frozen=True)
class Job:
    p1: int
    lag: int
    p2: int
    max_lag: int | None = None
    setup1: int = 0
    setup2: int = 0


Family = Callable[[random.Random, int], list[Job]]
Ends = tuple[int, int]


def uniform(p1: Ends, lag: Ends, p2: Ends) -> Family:
    return lambda dice, size: [
        Job(dice.randint(*p1), dice.randint(*lag), dice.randint(*p2)) for _ in range(size)
    ]


def correlated(dice: random.Random, size: int) -> list[Job]:
    times = [dice.randint(1, 100) for _ in range(size)]
    return [Job(p1, dice.randint(1, 50), max(1, p1 + dice.randint(-5, 5))) for p1 in times]


def five_types(dice: random.Random, size: int) -> list[Job]:
    return dice.choices(FAMILIES["S2"](dice, 5), k=size)


def windows(family: str) -> Family:
    return lambda dice, size: [
        Job(job.p1, job.lag, job.p2, job.lag + dice.randint(0, 40))
        for job in FAMILIES[family](dice, size)
    ]


def curing(dice: random.Random, size: int) -> list[Job]:
    return [
        Job(dice.randint(5, 30), dice.choice((60, 120, 240, 480)), dice.randint(5, 30))
        for _ in range(size)
    ]


def mixed_magnitudes(dice: random.Random, size: int) -> list[Job]:
    """Times from 1 to 10,000, uniform in their logarithm."""

    def draw() -> int:
        return int(10 ** dice.uniform(0, 4))

    return [Job(draw(), draw(), draw()) for _ in range(size)]


def with_setups(family: str) -> Family:
    return lambda dice, size: [
        replace(job, setup1=dice.randint(1, 100), setup2=dice.randint(1, 100))
        for job in FAMILIES[family](dice, size)
    ]


def overlapping(dice: random.Random, size: int) -> list[Job]:
    return [
        replace(job, lag=dice.randint(-min(job.p1, job.p2), 100))
        for job in FAMILIES["setups"](dice, size)
    ]


def transfer_batches(dice: random.Random, size: int) -> list[Job]:
    return [
        replace(job, lag=-dice.randint(0, min(job.p1, job.p2)))
        for job in FAMILIES["setups"](dice, size)
    ]


def of_shop(shop: Shop) -> Family:
    return lambda dice, size: [Job(*shop(dice)) for _ in range(size)]


FAMILIES: dict[str, Family] = {
    **{name: of_shop(shop) for name, shop in SHOPS.items()},
    "S1": uniform((1, 100), (1, 20), (1, 100)),
    "zero": uniform((1, 100), (0, 0), (1, 100)),
    "fine": uniform((1, 10**6), (1, 10**6), (1, 10**6)),
    "slow1": uniform((30, 100), (1, 50), (1, 50)),
    "slow2": uniform((1, 50), (1, 50), (30, 100)),
    "samelag": uniform((1, 100), (240, 240), (1, 100)),
    "corr": correlated,
    "types": five_types,
    "window": windows("S2"),
    "S4window": windows("S4"),
    "cure": curing,
    "far": uniform((1, 20), (1, 400), (1, 20)),
    "mixed": mixed_magnitudes,
    "setups": with_setups("zero"),
    "setuplags": with_setups("S2"),
    "overlap": overlapping,
    "batches": transfer_batches,
    "busy": with_setups("S2"),
}


@dataclass(frozen=True)
class Case:
    family: str
    size: int
    seed: int
    lags: str = "min"

    @property
    def name(self) -> str:
        return f"{self.family}_{self.size}_{self.seed}"

    def jobs(self) -> list[Job]:
        return FAMILIES[self.family](random.Random(self.name), self.size)

    @property
    def ready(self) -> str:
        """In the family busy, each machine has up to twenty jobs' work left."""
        dice = random.Random(f"{self.name} ready")
        return ",".join(
            str(dice.randint(0, 2000 if self.family == "busy" else 0)) for _ in range(2)
        )

    def write(self, folder: Path) -> Path:
        jobs = self.jobs()
        fields = ["p1", "lag", "p2"] + (["max_lag"] if jobs[0].max_lag is not None else [])
        fields += ["setup1", "setup2"] if jobs[0].setup1 else []
        rows = [fields, *([str(getattr(job, field)) for field in fields] for job in jobs)]
        path = folder / f"{self.name}.csv"
        path.write_text("".join(",".join(row) + "\n" for row in rows))
        return path
