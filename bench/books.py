"""Seeded order books, and the targets for them.

`python3 bench/books.py SHOP MODEL JOBS SEED` writes one book here, and prints how to solve it.
"""

import csv
import math
import random
import re
import shlex
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import OUT, Run, Table, flowlag, listed, solve
from shops import RARE, SHOPS

WEEK = 7 * 24 * 60
Row = dict[str, int]


@dataclass(frozen=True)
class Model:
    objective: str
    columns: str = ""
    """Beyond p1, lag and p2."""
    shifts: bool = False


MODELS = {
    "weights": Model("completion", "weight"),
    "releases": Model("completion", "release"),
    "weights+releases": Model("completion", "weight release"),
    "tardiness": Model("tardiness", "weight due"),
    "tardiness+releases": Model("tardiness", "weight release due"),
    "late-jobs": Model("late-jobs", "weight due"),
    "shifts": Model("completion", "weight release", shifts=True),
    "makespan": Model("makespan"),
    "makespan+windows": Model("makespan", "max_lag"),
    "everything": Model(
        "tardiness", "max_lag setup1 setup2 weight release due deadline after", shifts=True
    ),
}

MONDAY = datetime(2026, 3, 2)
WORKDAYS, OPENS, CLOSES = 5, 6, 22
SHIFTS = f"Mon-Fri {OPENS:02}:00-{CLOSES}:00"


@dataclass(frozen=True)
class Book:
    """All models of one shop, size and seed have the same times."""

    shop: str
    model: str
    size: int
    seed: int

    @property
    def name(self) -> str:
        return f"{self.shop}_{self.model}_{self.size}_{self.seed}"

    @property
    def lags(self) -> str:
        return "window" if "max_lag" in MODELS[self.model].columns else "min"

    @property
    def clock(self) -> datetime:
        """Any full hour of the working week: from Monday morning, 30 lots would see no night."""
        dice = random.Random(f"{self.shop}-{self.size}-{self.seed} clock")
        return MONDAY + timedelta(dice.randrange(WORKDAYS), hours=dice.randrange(OPENS, CLOSES))

    def flags(self) -> list[str]:
        model = MODELS[self.model]
        hours = ["--shifts", SHIFTS, "--unit", "min", "--clock", f"{self.clock:%Y-%m-%d %H:%M}"]
        hours += ["--time-zone", "none"]
        return ["--objective", model.objective, *(hours if model.shifts else [])]

    def rows(self) -> list[Row]:
        """Orders come in over the first half of the busier machine's work, and each is due up to
        as long after it could end. If all are there from the start, they get a fifth more."""
        columns = ["job", "p1", "lag", "p2", *MODELS[self.model].columns.split()]
        dice = random.Random(f"{self.shop}-{self.size}-{self.seed}")
        extras = random.Random(f"{self.shop}-{self.size}-{self.seed} extras")
        times = [SHOPS[self.shop](dice) for _ in range(self.size)]
        work = max(sum(p1 for p1, _, _ in times), sum(p2 for _, _, p2 in times))
        rows = []
        for job, (p1, lag, p2) in enumerate(times, 1):
            row = {"job": job, "p1": p1, "lag": lag, "p2": p2, "weight": dice.randint(1, 10)}
            row["release"] = dice.randint(0, work // 2)
            start = row["release"] if "release" in columns else work // 5
            row["due"] = start + p1 + lag + p2 + dice.randint(0, work // 2)
            row["max_lag"] = lag + extras.randint(0, 40)
            row |= {"setup1": extras.randint(0, 10), "setup2": extras.randint(0, 10)}
            if extras.random() < RARE:
                row["deadline"] = 3 * row["due"] + WEEK
            elif extras.random() < RARE and job > 1:
                row["after"] = extras.randrange(1, job)
            rows.append({column: row[column] for column in columns if column in row})
        return rows

    def write(self, folder: Path) -> Path:
        return write_rows(folder / f"{self.name}.csv", self.rows())

    def solve(self, limit: float, *flags: object) -> Run:
        return solve(self.write(OUT), self.lags, limit, *self.flags(), *flags)


def write_rows(path: Path, rows: list[Row]) -> Path:
    with path.open("w", newline="") as file:
        columns = list(dict.fromkeys(column for row in rows for column in row))
        writer = csv.DictWriter(file, columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    return path


@dataclass(frozen=True)
class Target:
    model: str
    shop: str
    size: int
    limit: float
    needed: int
    """Of ten seeds."""
    gap_percent: float = 0

    def __str__(self) -> str:
        return f"{self.model}, {self.shop}, {self.size} jobs"


FOUR = ("S2", "S3", "S4", "lots")
SEEDS = 10
TARGETS = [
    *(Target("weights", shop, 100, 60, 9) for shop in ("S2", "S3")),
    *(Target("weights", shop, 50, 60, 9) for shop in ("S4", "lots")),
    *(
        Target(model, shop, 40, 60, 9)
        for model in ("releases", "weights+releases")
        for shop in FOUR
    ),
    *(Target(model, shop, 30, 60, 10) for model in ("tardiness", "late-jobs") for shop in FOUR),
    *(
        Target(model, shop, 50, 60, 8)
        for model in ("tardiness", "tardiness+releases")
        for shop in FOUR
    ),
    *(Target("late-jobs", shop, 50, 300, 5) for shop in FOUR),
    *(Target("shifts", shop, 30, 60, 9) for shop in ("lots", "kiln")),
    Target("shifts", "lots", 60, 60, 8),
    *(Target("shifts", shop, 80, 60, 10, gap_percent=3) for shop in ("lots", "kiln")),
    *(Target("makespan", shop, 1000, 1, 10) for shop in FOUR),
    *(Target("makespan+windows", shop, 50, 60, 10) for shop in FOUR),
]


def mitten(rows: list[Row]) -> int:
    """The least makespan under minimum lags: Johnson's rule, with the lag added to both times."""
    rising = sorted((r for r in rows if r["p1"] <= r["p2"]), key=lambda r: r["p1"] + r["lag"])
    falling = sorted((r for r in rows if r["p1"] > r["p2"]), key=lambda r: -r["p2"] - r["lag"])
    end1 = end2 = 0
    for row in rising + falling:
        end1 += row["p1"]
        end2 = max(end2, end1 + row["lag"]) + row["p2"]
    return end2


def require_within(run: Run, optimum: int, name: str) -> None:
    if not run.lower_bound <= optimum <= run.objective:
        raise SystemExit(f"DISAGREEMENT on {name}: {run!r}, but the optimum is {optimum}")


def or_library(instances: Path, size: int) -> Iterator[list[Row]]:
    """One machine's weighted tardiness: each instance lists its times, weights and due dates."""
    numbers = list(map(int, instances.read_text().split()))
    for at in range(0, len(numbers), 3 * size):
        lists = (numbers[at + part * size : at + (part + 1) * size] for part in range(3))
        yield [
            {"p1": time, "lag": 0, "p2": 0, "weight": weight, "due": due}
            for time, weight, due in zip(*lists, strict=True)
        ]


def peak(runs: list[Run]) -> int:
    return round(max(run.megabytes for run in runs))


@dataclass(frozen=True)
class Suite:
    table: Table
    seed: int
    limit: float | None
    count: int | None

    def seconds(self, planned: float) -> float:
        return min(planned, self.limit or planned)

    def spread(self, total: int) -> list[int]:
        """As many of 0 to total - 1 as the count allows, evenly spaced."""
        taken = min(total, self.count or total)
        return [(2 * index + 1) * total // (2 * taken) for index in range(taken)]

    def reach(self, target: Target) -> None:
        seconds = self.seconds(target.limit)
        runs = []
        for index in range(min(SEEDS, self.count or SEEDS)):
            book = Book(target.shop, target.model, target.size, self.seed + index)
            runs.append(book.solve(seconds))
            if target.model == "makespan":
                require_within(runs[-1], mitten(book.rows()), book.name)
        reached = sum(run.proved or run.gap_percent <= target.gap_percent for run in runs)
        needed = math.ceil(target.needed * len(runs) / SEEDS)
        goal = f"within {target.gap_percent}%" if target.gap_percent else "proved"
        goal = f"{needed} of {len(runs)} {goal} in {seconds:g} s"
        self.table.judge(reached >= needed, target, goal, listed(runs), peak(runs))

    def published(self, name: str, folder: Path, size: int) -> None:
        file, limit, proofs = ("wtopt40", 10, 125) if size == 40 else ("wtbest100b", 60, 100)
        values = list(map(int, (folder / f"{file}.txt").read_text().split()))
        instances = list(or_library(folder / f"wt{size}.txt", size))
        seconds = self.seconds(limit)
        runs: dict[int, Run] = {}
        with TemporaryDirectory() as scratch:
            for index in self.spread(len(instances)):
                path = write_rows(Path(scratch) / "book.csv", instances[index])
                runs[index] = solve(path, "min", seconds, "--objective", "tardiness")
                require_within(runs[index], values[index], f"wt{size} number {index + 1}")
        above = [index + 1 for index, run in runs.items() if run.objective > values[index]]
        unproved = [index + 1 for index, run in runs.items() if not run.proved]
        needed = math.ceil(proofs * len(runs) / len(instances))
        proved = len(runs) - len(unproved)
        slowest = max((run.seconds for run in runs.values() if run.proved), default=0)
        self.table.judge(
            not above and proved >= needed,
            name,
            f"{len(runs)} at the published value and {needed} proved, in {seconds:g} s",
            f"{len(runs) - len(above)} at the value, not {above}; "
            f"{proved} proved in at most {slowest:.2f} s, not {unproved}",
            peak(list(runs.values())),
        )

    def beside_peer(self, name: str, model: str) -> None:
        from book_peer import pyjobshop

        cases = [Book(shop, model, size, self.seed) for size in range(20, 101, 20) for shop in FOUR]
        seconds = self.seconds(60)
        runs, ratios, no_worse = [], [], 0
        for book in (cases[index] for index in self.spread(len(cases))):
            ours, theirs = book.solve(1), pyjobshop(book, seconds)
            if theirs and max(ours.lower_bound, theirs.lower_bound) > min(
                ours.objective, theirs.objective
            ):
                raise SystemExit(f"DISAGREEMENT on {book.name}: {ours!r} and {theirs!r}")
            runs.append(ours)
            no_worse += theirs is None or ours.objective <= theirs.objective
            ratios.append(f"{ours.objective}/{theirs.objective if theirs else 'none'}")
        needed = math.ceil(19 * len(runs) / 20)
        goal = f"{needed} of {len(runs)} no worse in 1 s than its plan in {seconds:g} s"
        self.table.judge(no_worse >= needed, name, goal, ", ".join(ratios), peak(runs))

    def everything(self, name: str) -> None:
        """The proof comes from a second run, since writing it is outside the time limit."""
        book, seconds = Book("lots", "everything", 2000, self.seed), self.seconds(10)
        run = book.solve(seconds)
        result, proof = OUT / f"{book.name}.json", OUT / f"{book.name}.proof"
        book.solve(seconds, "--output", result, "--proof", proof)
        flowlag("check", book.write(OUT), result, "--proof", proof, "--quiet")
        planned = run.objective is not None
        self.table.judge(
            planned and run.seconds <= 1.02 * seconds + 0.3 and run.megabytes <= 4000,
            name,
            f"a checked plan and bound in {seconds:g} s",
            f"{run} after {run.seconds:.2f} s" if planned else "no plan",
            peak([run]),
        )


PEER_MODELS = [model for model in MODELS if model != "everything"]


def books(
    seed: int, limit: float | None, only: str, count: int | None, orlib: Path | None = None
) -> None:
    """A `limit` shortens the runs. A `count` takes fewer instances in each row, of which the same
    share must get there. `orlib` is a folder with wt40.txt, wt100.txt and their values."""
    table = Table("books", "Instances", "Target", "Time to a proof, or gap", "Peak MB", "")
    suite = Suite(table, seed, limit, count)
    for target in TARGETS:
        if re.search(only, str(target)):
            suite.reach(target)
    for size in (40, 100):
        if not re.search(only, name := f"OR-Library, {size} jobs"):
            continue
        if orlib:
            suite.published(name, orlib, size)
        else:
            table.add(name, "", "not run without --orlib", "", "")
    for model in PEER_MODELS:
        if re.search(only, name := f"PyJobShop, {model}"):
            suite.beside_peer(name, model)
    if re.search(only, name := "everything, lots, 2000 jobs"):
        suite.everything(name)


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[1] not in SHOPS or sys.argv[2] not in MODELS:
        raise SystemExit(f"{__doc__}\nShops: {' '.join(SHOPS)}\nModels: {' '.join(MODELS)}")
    drawn = Book(sys.argv[1], sys.argv[2], int(sys.argv[3]), int(sys.argv[4]))
    print(shlex.join([str(drawn.write(Path())), *drawn.flags()]))
