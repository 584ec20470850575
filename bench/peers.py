"""flowlag beside other solvers, with the same instances, threads and time limit."""

import json
import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from statistics import geometric_mean

from families import Case
from measure import OUT, Run, Table, flowlag, solve
from models import PEERS

THREADS = 2


def run_all(case: Case, limit: float) -> dict[str, Run]:
    path = case.write(OUT)
    h1 = json.loads(flowlag("heuristic", path, "--lags", case.lags, "--json").output)["H1"]
    start = [int(name) - 1 for name in h1["sequence"]], h1["objective"]
    runs = {"flowlag": solve(path, case.lags, limit, threads=THREADS)}
    for name, model in PEERS.items():
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            runs[name] = pool.submit(
                model, case.jobs(), case.lags == "exact", start, limit, THREADS
            ).result()
    runs["--bound pmtn"] = solve(path, case.lags, limit, "--bound", "pmtn", threads=THREADS)
    if max(run.lower_bound for run in runs.values()) > min(run.objective for run in runs.values()):
        raise SystemExit(f"DISAGREEMENT on {case}: {runs!r}")
    return runs


def plot(results: list[dict[str, Run]], limit: float) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.6), layout="constrained")
    axes = figure.subplots()
    colours = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#555555"]
    for name, colour, dashes in zip(results[0], colours, ["-", "--", "-.", ":", "-"], strict=True):
        times = sorted(min(limit, runs[name].seconds) for runs in results if runs[name].proved)
        counts = [*range(len(times) + 1), len(times)]
        axes.step([0.005, *times, limit], counts, dashes, where="post", label=name, color=colour)
    axes.set(xscale="log", xlabel="seconds", ylabel=f"instances proved, of {len(results)}")
    axes.legend(loc="upper left")
    figure.savefig(OUT / "peers.svg", metadata={"Date": None})


def peers(cases: list[Case], limit: float, least_ratio: float) -> None:
    table = Table("peers", "Instance", "flowlag", *PEERS, "--bound pmtn", "Against the fastest")
    results, ratios = [], []
    for case in cases:
        results.append(run_all(case, limit))
        ours, *others = results[-1].values()
        fastest = min(min(run.seconds, limit) if run.proved else limit for run in others)
        ratios.append(fastest / ours.seconds)
        table.add(
            f"{case.name}, {case.lags}",
            ours,
            *others,
            f"{'at least ' * (fastest == limit)}{ratios[-1]:.0f}",
        )
    mean = geometric_mean(ratios)
    timed_out = any(not any(run.proved for run in list(runs.values())[1:]) for runs in results)
    table.judge(
        mean >= least_ratio,
        "geometric mean",
        f"{'at least ' * timed_out}{mean:.0f} times",
        *[""] * (len(PEERS) + 1),
    )
    plot(results, limit)
