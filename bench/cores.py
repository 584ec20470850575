"""What more cores bring: measured on one and two, and predicted from work and span for more."""

import re
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from ablation import lines_with, run_with
from books import Book
from families import Case
from measure import OUT, Table, solve
from months import Month

SETS = ("S1", "S2", "S3", "S4")
CORES = 16
LEAST_SPEED_UP = 1.7
LEAST_PARALLELISM = 12
LEAST_WORK = 2
"""In seconds; shorter runs say nothing of the parallelism."""
MOST_RATIO = 0.6


@dataclass(frozen=True)
class Spans:
    """In seconds; see span_meter.hpp."""

    work: float
    span: float
    predicted: float
    longest: str
    """The place with the most of the span."""


def spans_of(case: Case | Book | Month, limit: float, threads: int) -> Spans:
    lines = lines_with(f"measure=1 threads={threads}", case, limit)[1:]
    places = [line.split(maxsplit=3) for line in lines]
    work, span, predicted = (sum(float(place[at]) for place in places) for at in range(3))
    return Spans(work, span, predicted, max(places, key=lambda place: float(place[1]))[3])


def groups_to_prove(seeds: range) -> dict[str, list[Case | Book]]:
    groups: dict[str, list[Case | Book]] = {
        f"paper, {size} jobs": [
            Case(name, size, seed, lags)
            for name in SETS
            for lags in ("min", "exact")
            for seed in seeds
        ]
        for size in (100, 200)
    }
    groups["books, 40 jobs"] = [
        Book(shop, model, 40, seed)
        for shop, model in (("S3", "weights+releases"), ("S4", "tardiness"), ("S3", "late-jobs"))
        for seed in seeds
    ]
    groups["books, 100 jobs"] = [
        Book(shop, "weights", 100, seed) for shop in ("S2", "S3") for seed in seeds
    ]
    return groups


def threads(seed: int, limit: float, count: int, only: str, other: Path | None) -> None:
    """Only instances count that two threads prove within the limit. The others get twice that."""
    header = "Instances", "Proved", "Two threads", "One over two", "Predicted", "Over the other", ""
    table = Table("threads", *header)
    for name, cases in groups_to_prove(range(seed, seed + count)).items():
        if not re.search(only, name):
            continue
        twos, gains, predicted, ratios = [], [], [], []
        for case in cases:
            two = run_with("threads=2", case, limit)
            if not two.proved:
                continue
            one = run_with("threads=1", case, 2 * limit).seconds
            twos.append(two.seconds)
            gains.append(one / two.seconds)
            predicted.append(one / spans_of(case, 2 * limit, 2).predicted)
            if other and isinstance(case, Case):
                ours = solve(case.write(OUT), case.lags, 2 * limit)
                theirs = solve(case.write(OUT), case.lags, 2 * limit, program=other)
                ratios.append(ours.seconds / theirs.seconds)
        two_seconds, gain, prediction, ratio = (
            geometric_mean(values) if values else 0 for values in (twos, gains, predicted, ratios)
        )
        table.judge(
            gain >= LEAST_SPEED_UP and ratio <= MOST_RATIO,
            name,
            f"{len(twos)} of {len(cases)}",
            f"{two_seconds:.2f} s",
            f"{gain:.2f}",
            f"{prediction:.2f}",
            f"{ratio:.2f}" if ratios else "",
        )


def span(seed: int, limit: float, count: int, only: str) -> None:
    """One thread does the tasks of all cores, so a run that meets the limit counts as it is."""
    seeds = range(seed, seed + count)
    families: dict[str, list[Case | Book | Month]] = {
        **{name: [Case(name, 200, own) for own in seeds] for name in SETS},
        "cure, 50 jobs": [Case("cure", 50, own) for own in seeds],
        "books, 40 jobs": [Book("lots", "weights+releases", 40, own) for own in seeds],
        "books, 100 jobs": [Book("S2", "weights", 100, own) for own in seeds],
        "books, 1000 jobs": [Month("paint", "tardiness", 1000, own) for own in seeds],
    }
    header = "Family", "Runs", "Work over span", f"Predicted on {CORES} cores", "Longest", ""
    table = Table("span", *header)
    for name, cases in families.items():
        if not re.search(only, name):
            continue
        runs = [spans_of(case, limit, CORES) for case in cases]
        runs = [run for run in runs if run.work >= LEAST_WORK]
        if not runs:
            table.add(name, 0, "", "", "", "")
            continue
        parallelism = geometric_mean(run.work / run.span for run in runs)
        table.judge(
            parallelism >= LEAST_PARALLELISM,
            name,
            len(runs),
            f"{parallelism:.1f}",
            f"{geometric_mean(run.work / run.predicted for run in runs):.1f}",
            ", ".join(sorted({run.longest for run in runs})),
        )
