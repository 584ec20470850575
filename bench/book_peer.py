"""An order book in PyJobShop, on CP-SAT with two threads."""

import math
from datetime import timedelta

from pyjobshop import Model

from books import CLOSES, MODELS, OPENS, WORKDAYS, Book
from measure import Run

MINUTE = timedelta(minutes=1)


def closures(book: Book, work: int) -> list[tuple[int, int]]:
    """The nights and weekends, in minutes, until the shop has been open for so long."""
    closed = []
    day = book.clock.replace(hour=0)
    opens = book.clock
    while work > 0:
        closes = day + timedelta(hours=CLOSES)
        work -= (closes - opens) // MINUTE
        day += timedelta(1 if day.weekday() < WORKDAYS - 1 else 8 - WORKDAYS)
        opens = day + timedelta(hours=OPENS)
        closed.append(((closes - book.clock) // MINUTE, (opens - book.clock) // MINUTE))
    return closed


def pyjobshop(book: Book, limit: float) -> Run | None:
    """None if it finds no plan."""
    rows, asked = book.rows(), MODELS[book.model]
    # No earliest schedule needs more open time than one that takes the jobs one at a time.
    longest = sum(row["p1"] + row["lag"] + row["p2"] for row in rows)
    longest += max(row.get("release", 0) for row in rows)
    model = Model()
    machines = [
        model.add_machine(closures(book, longest) if asked.shifts else None) for _ in range(2)
    ]
    firsts, seconds = [], []
    for row in rows:
        # Its flow time counts from the release, but the tardiness past 0 is the completion time.
        job = model.add_job(row.get("weight", 1), row.get("release", 0), due_date=row.get("due", 0))
        first, second = (model.add_task(job, allow_breaks=asked.shifts) for _ in range(2))
        model.add_mode(first, machines[0], row["p1"])
        model.add_mode(second, machines[1], row["p2"])
        model.add_end_before_start(first, second, delay=row["lag"])
        if "max_lag" in row:
            model.add_start_before_end(second, first, delay=-row["max_lag"])
        firsts.append(first)
        seconds.append(second)
    model.add_same_sequence(*machines, firsts, seconds)
    goals = {"makespan": "weight_makespan", "late-jobs": "weight_tardy_jobs"}
    model.set_objective(**{goals.get(asked.objective, "weight_total_tardiness"): 1})
    result = model.solve(time_limit=limit, num_workers=2, display=False)
    if not math.isfinite(result.objective):
        return None
    return Run(round(result.objective), round(result.lower_bound), result.runtime)
