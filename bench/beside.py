"""The time to a proof beside another build of flowlag, such as that of the last release."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from books import Book
from families import Case
from measure import OUT, PROGRAM, Table, listed, solve

EASY = ("S1", "S2", "S3")
MOST_RATIO = 1.05
MOST_GROUP_RATIO = 1.5
# Families, jobs, lags, and instances of each family.
PLAIN = [
    (EASY, 100, "min", 2),
    (EASY, 200, "min", 2),
    (("S4",), 70, "min", 4),
    (("S4",), 85, "min", 3),
    (("cure",), 42, "min", 4),
    (("fine",), 70, "min", 3),
    (("giants", "pareto"), 40, "min", 2),
    ((*EASY, "S4"), 100, "exact", 2),
    (EASY, 200, "exact", 1),
    (("setups", "setuplags"), 100, "min", 2),
]
# The model, shops, jobs, and books of each shop.
BOOKS = [
    ("weights", ("S2", "S3"), 60, 2),
    ("weights", ("S4", "lots"), 35, 2),
    ("releases", ("S3", "S4"), 30, 2),
    ("weights+releases", ("S2", "S3"), 28, 2),
    ("tardiness", ("S3", "S4"), 26, 2),
    ("tardiness+releases", ("S3", "S4"), 25, 2),
    ("late-jobs", ("S3", "lots"), 25, 2),
    ("shifts", ("lots", "kiln"), 20, 2),
    ("makespan+windows", ("S2", "S4"), 50, 2),
    ("everything", ("S3", "S4"), 20, 2),
]


@dataclass(frozen=True)
class Group:
    name: str
    lags: str
    files: list[tuple[Path, list[str]]]
    """Each with its flags."""


def plain_groups(seed: int) -> Iterator[Group]:
    for families, size, lags, count in PLAIN:
        cases = [Case(family, size, seed + index) for family in families for index in range(count)]
        name = f"{' '.join(families)}, {size} jobs, {lags}"
        yield Group(name, lags, [(case.write(OUT), []) for case in cases])


def common_flags(book: Book) -> list[str]:
    """Without the time zone, which not every release knows. `beside` sets one for both."""
    flags = dict(zip(book.flags()[::2], book.flags()[1::2], strict=True))
    flags.pop("--time-zone", None)
    return [word for pair in flags.items() for word in pair]


def book_groups(seed: int) -> Iterator[Group]:
    for model, shops, size, count in BOOKS:
        books = [Book(shop, model, size, seed + index) for shop in shops for index in range(count)]
        name = f"{model}, {' '.join(shops)}, {size} jobs"
        yield Group(name, books[0].lags, [(book.write(OUT), common_flags(book)) for book in books])


def compare(group: Group, other: Path, limit: float, table: Table) -> list[float]:
    """Adds the group's row, and returns the ratio of the times for each of its instances."""
    pairs = [
        [solve(path, group.lags, limit, *flags, program=program) for program in (PROGRAM, other)]
        for path, flags in group.files
    ]
    if any(max(a.lower_bound, b.lower_bound) > min(a.objective, b.objective) for a, b in pairs):
        raise SystemExit(f"the builds disagree on {group.name}: {pairs}")
    ratios = [ours.seconds / theirs.seconds for ours, theirs in pairs]
    mean = geometric_mean(ratios)
    runs = map(listed, zip(*pairs, strict=True))
    table.judge(mean <= MOST_GROUP_RATIO, group.name, *runs, f"{mean:.2f}")
    return ratios


def beside(other: Path, seed: int, limit: float) -> None:
    """The two take turns, so that noise meets both alike. An unproved run counts as its limit."""
    os.environ["TZ"] = "UTC"
    table = Table("beside", "Instances", "This build", "The other", "Ratio", "")
    for kind, groups in ("plain instances", plain_groups(seed)), ("books", book_groups(seed)):
        ratios = [ratio for group in groups for ratio in compare(group, other, limit, table)]
        mean = geometric_mean(ratios)
        table.judge(mean <= MOST_RATIO, f"all {len(ratios)} {kind}", "", "", f"{mean:.3f}")
