"""The public instances of weighted tardiness on one machine, and Tanaka's SiPS beside them.

The folder has wt100.txt to wt250.txt and wt1000.txt, each with its list of values.
"""

import re
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, mean
from tempfile import TemporaryDirectory

from books import Row, or_library, write_rows
from measure import Run, Table, solve


def sample(folder: Path, size: int, count: int | None) -> Iterator[tuple[list[Row], int]]:
    """Evenly spaced instances, with their listed values."""
    name = "wtbest100b" if size == 100 else f"wtopt{size}"
    values = map(int, (folder / f"{name}.txt").read_text().split())
    pairs = list(zip(or_library(folder / f"wt{size}.txt", size), values, strict=True))
    taken = min(len(pairs), count or len(pairs))
    return (pairs[(2 * index + 1) * len(pairs) // (2 * taken)] for index in range(taken))


def ours(rows: list[Row], objective: str, limit: float) -> Run:
    with TemporaryDirectory() as scratch:
        path = write_rows(Path(scratch) / "book.csv", rows)
        return solve(path, "min", limit, "--objective", objective)


def seconds_of(sips: Path, rows: list[Row]) -> float:
    with TemporaryDirectory() as scratch:
        path = Path(scratch) / "book.txt"
        lines = (f"{row['p1']} {row['due']} {row['weight']}\n" for row in rows)
        path.write_text(f"{len(rows)}\n{''.join(lines)}")
        started = time.perf_counter()
        subprocess.run([sips, path], check=True, capture_output=True)
        return time.perf_counter() - started


def proofs(
    table: Table, cases: Iterator[tuple[list[Row], int]], limit: float, sips: Path | None
) -> None:
    """A run that ends unproved counts with its time limit."""
    runs, ratios, at_value = [], [], 0
    for rows, value in cases:
        runs.append(run := ours(rows, "tardiness", limit))
        if run.lower_bound > value:
            raise SystemExit(f"DISAGREEMENT: {run!r}, but a plan of {value} is listed")
        at_value += run.objective <= value
        if sips:
            ratios.append(run.seconds / seconds_of(sips, rows))
    ratio = geometric_mean(ratios) if ratios else None
    table.judge(
        at_value == len(runs) and (ratio is None or ratio <= 0.5),
        f"tardiness, {len(rows)} jobs",
        "all at the listed value, in half of SiPS's time",
        f"{at_value} of {len(runs)} at it, {sum(run.proved for run in runs)} proved; "
        f"{geometric_mean(run.seconds for run in runs):.2f} s"
        + (f", {ratio:.2f} times SiPS's" if ratio else ""),
    )


def gaps(table: Table, cases: Iterator[tuple[list[Row], int]], limit: float) -> None:
    runs = [(ours(rows, "tardiness", limit), value) for rows, value in cases]
    above = mean(100 * (run.objective / value - 1) for run, value in runs)
    below = [100 * (1 - run.lower_bound / value) for run, value in runs]
    table.judge(
        above <= 0.3 and sum(gap <= 1 for gap in below) >= 0.8 * len(runs),
        "tardiness, 1000 jobs",
        "plans 0.3% above in the mean; four bounds in five within 1%",
        f"{above:.3f}% above; bounds {', '.join(f'{gap:.2f}' for gap in below)}% below",
    )


def late_jobs(table: Table, cases: Iterator[tuple[list[Row], int]], limit: float) -> None:
    runs = [ours(rows, "late-jobs", limit) for rows, _ in cases]
    table.judge(
        all(run.proved or run.gap_percent <= 1 for run in runs),
        "late jobs, 1000 jobs",
        "a gap of 1%",
        f"{sum(run.proved for run in runs)} of {len(runs)} proved, "
        f"in at most {max(run.seconds for run in runs):.2f} s",
    )


def one_machine(
    folder: Path, sips: Path | None, limit: float | None, count: int | None, only: str
) -> None:
    table = Table("one-machine", "Instances", "Target", "Measured", "")
    for size in 100, 150, 200, 250:
        if re.search(only, f"tardiness, {size} jobs"):
            proofs(table, sample(folder, size, count), limit or 60, sips)
    if re.search(only, "tardiness, 1000 jobs"):
        gaps(table, sample(folder, 1000, count), limit or 60)
    if re.search(only, "late jobs, 1000 jobs"):
        late_jobs(table, sample(folder, 1000, count), limit or 10)
