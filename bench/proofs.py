"""What proofs cost: the time to write them, the time to check them, and their size."""

import json
from statistics import geometric_mean, median

from families import Case
from measure import OUT, Table, flowlag, solve

MOST_MEGABYTES = {50: 1, 100: 10, 200: 200}


def proofs(seed: int, limit: float, count: int) -> None:
    table = Table("proofs", "Instance", "Solve", "With --proof", "Check", "Size", "")
    result, proof = OUT / "proved.json", OUT / "proved.proof"
    ratios, checks = [], []
    for size, most in MOST_MEGABYTES.items():
        megabytes = []
        for case in (
            Case(family, size, seed + index, lags)
            for family in ("S1", "S2", "S3", "S4")
            for lags in ("min", "exact")
            for index in range(count)
        ):
            path = case.write(OUT)
            run = solve(path, case.lags, limit, "--proof", proof, "--output", result)
            plain = solve(path, case.lags, limit) if run.proved else None
            check = flowlag(
                "check",
                path,
                result,
                "--proof",
                proof,
                "--json",
                "--memory-limit",
                4000,
                "--threads",
                2,
            )
            if json.loads(check.output)["certified_bound"] != run.lower_bound:
                raise SystemExit(f"DISAGREEMENT on {case}: {check.output}")
            if plain and plain.proved:
                ratios.append(run.seconds / plain.seconds)
            checks.append(check.seconds / run.seconds)
            megabytes.append(proof.stat().st_size / 1e6)
            table.judge(
                check.seconds <= 5 * run.seconds + 1,
                f"{case.name}, {case.lags}",
                plain or "",
                run,
                f"{check.seconds:.2f} s, {check.megabytes:.0f} MB",
                f"{megabytes[-1]:.3f} MB",
            )
        kind, value = ("most", max(megabytes)) if size == 200 else ("median", median(megabytes))
        table.judge(value <= most, f"{size} jobs, {kind}", "", "", "", f"{value:.3f} MB")
    mean = geometric_mean(ratios)
    table.judge(mean <= 1.5, "geometric mean", "", f"{mean:.2f} times", "", "")
    mean = geometric_mean(checks)
    table.judge(mean <= 0.3, "geometric mean", "", "", f"{mean:.2f} of the solve", "")
