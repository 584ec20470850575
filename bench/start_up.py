"""20 jobs within Python, beside DIDPPy: what a solve costs before it has much to do."""

import time
from statistics import geometric_mean

import flowlag
from families import Case
from measure import OUT, Table
from models import didp

THREADS = 2
LEAST_RATIO = 100


def seconds(case: Case) -> tuple[float, float]:
    """Of flowlag, and of the peer, which gets H1 for free."""
    instance = flowlag.read(case.write(OUT))
    h1 = flowlag.heuristic(instance)
    start = [int(name) - 1 for name in h1.sequence], int(h1.objective)
    peer = didp(case.jobs(), False, start, 600, THREADS)
    started = time.perf_counter()
    result = flowlag.solve(instance, threads=THREADS)
    ours = time.perf_counter() - started
    if not peer.proved or not result.objective == result.lower_bound == peer.objective:
        raise SystemExit(f"DISAGREEMENT on {case}: {result} against {peer!r}")
    return ours, peer.seconds


def start_up(seed: int, count: int) -> None:
    table = Table("start-up", "Set", "flowlag", "DIDPPy", "Ratio", "")
    ratios = []
    for family in ("S1", "S2", "S3", "S4"):
        runs = [seconds(Case(family, 20, seed + index)) for index in range(count)]
        ours, peer = map(geometric_mean, zip(*runs, strict=True))
        ratios.append(peer / ours)
        table.add(family, f"{1000 * ours:.1f} ms", f"{1000 * peer:.0f} ms", f"{ratios[-1]:.0f}", "")
    mean = geometric_mean(ratios)
    table.judge(mean >= LEAST_RATIO, "geometric mean", "", "", f"{mean:.0f}")
