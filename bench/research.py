"""What a researcher's experiment needs: pricing, the table of optima, and runs that carry on."""

import json
import random
import time
import timeit
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import measure
from families import Case
from measure import OUT, ROOT, Table


def microseconds(call: Callable[[], object], number: int = 2000) -> float:
    return 1e6 * min(timeit.repeat(call, number=number, repeat=9)) / number


def pricing(seed: int) -> None:
    import numpy

    import flowlag

    table = Table("pricing", "50 jobs", "List, µs", "Array", "Row", "Insertions", "Speed-up", "")
    jobs = flowlag.generate("S2", 50, seed=seed)[0]
    book = flowlag.generate(
        "S2", 50, seed=seed, weight=(1, 10), due_percent=(20, 70), objective="tardiness"
    )[0]
    dice = random.Random(seed)
    batch = numpy.array([dice.sample(range(50), 50) for _ in range(2000)])

    def row(name: str, instance: flowlag.Instance, judged: bool) -> None:
        order, array, part = batch[0].tolist(), batch[0], batch[0].tolist()[1:]
        each = [[*part[:at], order[0], *part[at:]] for at in range(50)]
        times = [
            microseconds(lambda: flowlag.cost(instance, order)),
            microseconds(lambda: flowlag.cost(instance, array)),
            microseconds(lambda: flowlag.cost(instance, batch), 5) / len(batch),
            microseconds(lambda: flowlag.insertion_costs(instance, part, order[0])),
        ]
        ratio = microseconds(lambda: [flowlag.cost(instance, one) for one in each], 50) / times[3]
        met = max(times[:2]) <= 1.5 and (times[2] <= 0.2 or not judged) and ratio >= 3
        table.judge(met, name, *(f"{value:.2f}" for value in times), f"{ratio:.1f}")

    row("minimum lags", jobs, True)
    row("exact lags", jobs.with_lags("exact"), True)
    row("weighted tardiness", book, False)

    with TemporaryDirectory() as folder:
        measure.flowlag("generate", "--paper", "--out", f"{folder}/in")
        started = time.perf_counter()
        mine = f"mine={ROOT / 'instances/paper-min.csv'}"
        measure.flowlag(
            "study", f"{folder}/in", "--out", f"{folder}/out", "--known", "--compare", mine
        )
        seconds = time.perf_counter() - started
    known = Table("known-study", "Study", "Target", "Seconds", "")
    known.judge(seconds < 60, "720 instances, --known", "under 60 s", f"{seconds:.1f}")


def resumed(seed: int, limit: float, count: int) -> None:
    """Four short runs with a checkpoint against one long one, which must beat the first of them.
    The last one's proof is checked."""
    table = Table("resumed", "Instance", "Gaps of four runs", "Gap of one", "Ratio", "MB", "")
    for family, size in ("S4", 200), ("cure", 100):
        for case in (Case(family, size, seed + index) for index in range(count)):
            path = case.write(OUT)
            with TemporaryDirectory() as folder:
                saved, result, proof = (
                    Path(folder) / name for name in ("saved", "r.json", "proof")
                )
                flags = ("--checkpoint", saved, "--output", result, "--proof", proof)
                runs = [measure.solve(path, "min", limit / 4, *flags) for _ in range(4)]
                check = measure.flowlag(
                    "check", path, result, "--proof", proof, "--json", "--quiet"
                )
                if json.loads(check.output)["certified_bound"] != runs[-1].lower_bound:
                    raise SystemExit(f"the proof of {case.name} shows another bound")
                megabytes = saved.stat().st_size / 1e6
            whole = measure.solve(path, "min", limit)
            ratio = (runs[-1].gap_percent + 1e-9) / (whole.gap_percent + 1e-9)
            bounds = [run.lower_bound for run in runs]
            table.judge(
                ratio <= 1.25
                and whole.gap_percent <= runs[0].gap_percent
                and bounds == sorted(bounds),
                case.name,
                measure.listed(runs),
                whole,
                f"{ratio:.2f}",
                f"{megabytes:.0f}",
            )
