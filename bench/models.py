"""The problem for other solvers, each run in a process of its own.

Each starts from the schedule of H1, and its time leaves out Python's start and the imports.
All use the backlog w, by which machine 2 becomes free later than machine 1.
"""

import math
import time
from collections.abc import Callable, Iterator
from typing import Any

from families import Job
from measure import Run

Start = tuple[list[int], int]
"""An order of job indices, and its objective."""


def positional(
    jobs: list[Job],
    exact: bool,
    at: list[list[Any]],
    backlog: list[Any],
    idle: list[Any],
    total: Callable[[Iterator[Any]], Any],
) -> tuple[list[Any], Any]:
    """Constraints and objective, where at[k][j] says that job j is at position k."""
    size = len(jobs)
    rows = [total(iter(row)) == 1 for row in (*at, *zip(*at, strict=True))]
    costs = []
    for k in range(size):
        pairs = list(zip(jobs, at[k], strict=True))
        tail = total((job.lag + job.p2) * x for job, x in pairs)
        rows.append(backlog[k] == tail if exact else backlog[k] >= tail)
        if k > 0:
            drift = total((job.p2 - job.p1) * x for job, x in pairs)
            rows.append(backlog[k] >= backlog[k - 1] + drift - idle[k])
        costs.append((size - k) * (total(job.p1 * x for job, x in pairs) + idle[k]) + backlog[k])
    return rows, total(iter(costs))


def highest_backlog(jobs: list[Job]) -> int:
    return max(job.lag + job.p2 for job in jobs) + sum(max(0, job.p2 - job.p1) for job in jobs)


def highs(jobs: list[Job], exact: bool, start: Start, limit: float, threads: int) -> Run:
    import highspy

    started = time.perf_counter()
    model = highspy.Highs()
    options = {
        "output_flag": False,
        "time_limit": limit,
        "threads": threads,
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.99,
    }
    for name, value in options.items():
        model.setOptionValue(name, value)
    most = highest_backlog(jobs)
    at = [[model.addBinary() for _ in jobs] for _ in jobs]
    backlog = [model.addVariable(0, most) for _ in jobs]
    idle = [model.addVariable(0, most if exact else 0) for _ in jobs]
    rows, cost = positional(jobs, exact, at, backlog, idle, model.qsum)
    model.addConstrs(rows)
    model.setObjective(cost)
    hint = [float(j == job) for job in start[0] for j in range(len(jobs))]
    model.setSolution(len(hint), list(range(len(hint))), hint)
    model.run()
    info = model.getInfo()
    best = round(min(info.objective_function_value, start[1]))
    return Run(
        best,
        min(best, math.ceil(max(0, info.mip_dual_bound) - 1e-4)),
        time.perf_counter() - started,
    )


def cp_sat(jobs: list[Job], exact: bool, start: Start, limit: float, threads: int) -> Run:
    from ortools.sat.python import cp_model

    started = time.perf_counter()
    model = cp_model.CpModel()
    most = highest_backlog(jobs)
    at = [[model.new_bool_var("") for _ in jobs] for _ in jobs]
    backlog = [model.new_int_var(0, most, "") for _ in jobs]
    idle = [model.new_int_var(0, most if exact else 0, "") for _ in jobs]
    rows, cost = positional(jobs, exact, at, backlog, idle, sum)
    for row in rows:
        model.add(row)
    model.minimize(cost)
    for position, job in enumerate(start[0]):
        model.add_hint(at[position][job], True)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = threads
    solver.parameters.subsolvers.append("max_lp")  # the assignment's LP bound is what proves
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    best = min(round(solver.objective_value), start[1]) if found else start[1]
    return Run(best, round(solver.best_objective_bound), time.perf_counter() - started)


def didp(jobs: list[Job], exact: bool, start: Start, limit: float, threads: int) -> Run:
    """With r jobs left, the resources g and g + r w give the same dominance as flowlag's memo."""
    import didppy

    started = time.perf_counter()
    size = len(jobs)
    model = didppy.Model()
    kind = model.add_object_type(size)
    waiting = model.add_set_var(kind, range(size))
    left = model.add_int_var(size)
    paid = model.add_int_resource_var(0, less_is_better=True)
    owed = model.add_int_resource_var(0, less_is_better=True)
    backlog = (owed - paid) // didppy.max(left, 1)
    for index, job in enumerate(jobs):
        wait = job.lag if exact else didppy.max(backlog - job.p1, job.lag)
        delay = didppy.max(backlog - job.lag, job.p1) if exact else job.p1
        step = left * delay + wait + job.p2
        effects = [
            (waiting, waiting.remove(index)),
            (left, left - 1),
            (paid, paid + step),
            (owed, paid + step + (left - 1) * (wait + job.p2)),
        ]
        model.add_transition(
            didppy.Transition(
                str(index), step + didppy.IntExpr.state_cost(), [waiting.contains(index)], effects
            )
        )
    model.add_base_case([left == 0])

    def shortest_first(times: list[int]) -> Any:
        """The total completion time of the waiting jobs on one machine."""
        pairs = [
            [min(a, b) * (1 + (i == j)) for j, b in enumerate(times)] for i, a in enumerate(times)
        ]
        return model.add_int_table(pairs)[waiting, waiting] // 2

    tails = model.add_int_table([job.lag + job.p2 for job in jobs])[waiting]
    release = model.add_int_table([job.p1 + job.lag for job in jobs]).min(
        waiting.add(max(range(size), key=lambda j: jobs[j].p1 + jobs[j].lag))
    )
    heads = left * didppy.max(backlog, release)
    model.add_dual_bound(shortest_first([job.p1 for job in jobs]) + tails)
    model.add_dual_bound(shortest_first([job.p2 for job in jobs]) + heads)
    model.add_dual_bound((shortest_first([job.p1 + job.p2 for job in jobs]) + tails + heads) // 2)
    found = didppy.CABS(
        model, primal_bound=start[1] + 1, time_limit=limit, threads=threads, quiet=True
    ).search()
    best = min(found.cost or start[1], start[1])
    return Run(
        best, best if found.is_optimal else found.best_bound or 0, time.perf_counter() - started
    )


PEERS = {"CP-SAT": cp_sat, "HiGHS": highs, "DIDPPy": didp}
