"""Suites for what every run promises: known optima, limits, and time in proportion to the input."""

import csv
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from costly_texts import costly_texts
from costly_workbooks import costly_workbooks
from families import Case
from measure import OUT, ROOT, Measured, Table, flowlag, solve


def known_optima(limit: float) -> None:
    folder = ROOT / "instances" / "known-optima"
    with (folder / "optima.csv").open() as file:
        rows = list(csv.DictReader(file))
    small, paper_20, proved = [], [], 0
    for row in rows:
        run = solve(folder / f"{row['instance']}.csv", row["lags"], limit)
        if run.lower_bound > int(row["best"]) or run.objective < int(row["lower_bound"]):
            raise SystemExit(f"DISAGREEMENT: {row} against {run!r}")
        proved += run.proved
        if int(row["jobs"]) <= 50 and not row["instance"].startswith("S4_50"):
            small.append(run)
        if row["instance"].startswith("S") and row["jobs"] == "20":
            paper_20.append(run)
    table = Table("known", "Rows", "Target", "Measured", "")
    table.add(f"all {len(rows)}", "bounds overlap", f"{proved} proved in {limit:g} s each", "met")
    for name, runs, most in (("up to 50 jobs", small, 5), ("S1 to S4, 20 jobs", paper_20, 0.1)):
        worst = max(run.seconds for run in runs)
        met = worst < most and all(run.proved for run in runs)
        table.judge(met, f"{len(runs)}: {name}", f"under {most} s", f"at most {worst:.3f} s")


def limits(seed: int) -> None:
    table = Table("limits", "Instance", "Limit", "Measured", "")
    for case in (
        Case("S4", 200, seed),
        Case("fine", 1000, seed),
        Case("S2", 10_000, seed),
        Case("S4", 10_000, seed, "exact"),
    ):
        path = case.write(OUT)
        for bound in ("network", "pmtn"):
            times = (0, 0.05, 0.5, 3) if bound == "network" else (0, 0.5)
            spent = [(t, solve(path, case.lags, t, "--bound", bound).seconds) for t in times]
            met = all(seconds <= 1.02 * t + 0.3 for t, seconds in spent)
            over = max(seconds - t for t, seconds in spent)
            table.judge(met, f"{case.name}, {bound}", f"{times} s", f"at most {over:.3f} s over")
    for case, memory in (
        (Case("S4", 70, seed), 16),
        (Case("S4", 70, seed), 100),
        (Case("S4", 60, seed), 450),
        (Case("S2", 200, seed), 50),
        (Case("S4", 200, seed), 300),
        (Case("fine", 1000, seed), 30),
        (Case("S2", 10_000, seed), 50),
    ):
        run = solve(case.write(OUT), case.lags, 6, memory=memory)
        table.judge(
            run.megabytes <= 1.25 * memory,
            case.name,
            f"{memory} MB",
            f"{run.megabytes:.0f} MB, {run}",
        )
    for size in (3000, 10_000, 20_000, 250_000):
        writers_and_studies(table, Case("S2", size, seed))


def tightest(*command: object) -> tuple[int, Measured]:
    """The run under 16 MB, or under the least limit that its refusal names."""
    run = flowlag(*command, "--memory-limit", 16, status=None)
    if named := re.search(r"needs at least (\d+) MB", run.errors):
        return int(named[1]), flowlag(*command, "--memory-limit", named[1])
    if not run.output:
        raise SystemExit(f"{command} failed: {run.errors}")
    return 16, run


def writers_and_studies(table: Table, case: Case) -> None:
    folder = OUT / "tight"
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "in").mkdir(parents=True)
    solve_it = ("solve", case.write(folder / "in"), "--time-limit", 1)
    study_it = ("study", folder / "in", "--out", folder / "out", "--time-limit")
    for task, command in {
        "chart": (*solve_it, "--gantt", folder / "r.svg", "--output", folder / "r.csv"),
        "JSON": (*solve_it, "--json", "--output", folder / "r.json", "--threads", 64),
        "start": (*solve_it, "--start", folder / "r.json"),
        "study": (*study_it, 1),
        "study again": (*study_it, 2),
    }.items():
        limit, run = tightest(*command)
        measured = f"{run.megabytes:.0f} MB, {run.seconds:.2f} s"
        in_time = task != "study" or case.size > 10_000 or run.seconds <= 1.02 + 0.3
        met = run.megabytes <= 1.25 * limit and in_time
        table.judge(met, f"{case.name}, {task}", f"{limit} MB", measured)


def scaling(seed: int) -> None:
    table = Table("scaling", "Task", "Small", "Ten times as large", "")
    reads = [flowlag("convert", Case("S2", size, seed).write(OUT)) for size in (10_000, 100_000)]
    studies = []
    for count in (1000, 10_000):
        folder = OUT / f"study-{count}"
        shutil.rmtree(folder, ignore_errors=True)
        flowlag("generate", "--set", "S1", "--jobs", 6, "--count", count, "--out", folder / "in")
        studies.append(flowlag("study", folder / "in", "--out", folder / "out"))
    for task, (small, large) in (("read 10,000 jobs", reads), ("study 1,000 instances", studies)):
        met = large.seconds < 13 * small.seconds and large.megabytes < 13 * small.megabytes
        table.judge(
            met, task, *(f"{m.seconds:.2f} s, {m.megabytes:.0f} MB" for m in (small, large))
        )


def workbooks() -> None:
    read_each("workbooks", costly_workbooks(OUT))


def texts() -> None:
    read_each("texts", costly_texts(OUT), "--machines", "1,2")


def read_each(title: str, files: Iterable[tuple[str, Path]], *flags: str) -> None:
    table = Table(title, "Full of", "Target", "Measured", "Outcome", "")
    for name, path in files:
        run = flowlag("convert", path, *flags, status=None)
        refusal = re.search(rf"flowlag: error: .*?{path.name}: (.{{,60}})", run.errors)
        met = run.seconds <= 5 and run.megabytes <= 400 and bool(run.output or refusal)
        measured = f"{run.seconds:.1f} s, {run.megabytes:.0f} MB"
        table.judge(met, name, "5 s, 400 MB", measured, refusal[1] if refusal else "read")
