"""Random order books against an oracle that tries every order and steps through the hours."""

import os
import random
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache, partial
from itertools import count, pairwise, permutations

import pytest

import flowlag

OBJECTIVES = ("completion", "tardiness", "late-jobs", "makespan")
LAGS = ("min", "exact", "window")
BOOKS = 25 * int(os.environ.get("FLOWLAG_EFFORT", "1"))
SHIFTS = {"Mon-Fri 06:00-22:00": (5, 6, 22), "Mon-Sat 04:00-23:00": (6, 4, 23)}


@dataclass(frozen=True)
class Job:
    job: str
    p1: int
    lag: int
    max_lag: int | None
    p2: int
    setup1: int
    setup2: int
    weight: float
    release: int
    due: int | None
    deadline: int | None


@dataclass(frozen=True)
class Machine:
    ready: int
    closed: tuple[tuple[int, int], ...]
    shifts: str | None
    clock: datetime
    pauses: bool

    def is_open(self, hour):
        if any(start <= hour < end for start, end in self.closed):
            return False
        days, opens, closes = SHIFTS.get(self.shifts, (7, 0, 24))
        moment = self.clock + timedelta(hours=hour)
        return moment.weekday() < days and opens <= moment.hour < closes

    def end_of(self, start, work):
        """None if the work cannot start then."""
        hour = start
        while work > 0:
            if self.is_open(hour):
                work -= 1
            elif hour == start or not self.pauses:
                return None
            hour += 1
        return hour

    def runs(self, earliest, work, latest=None):
        for start in count(earliest) if latest is None else range(earliest, latest + 1):
            if (end := self.end_of(start, work)) is not None:
                yield start, end


@dataclass(frozen=True)
class Book:
    jobs: tuple[Job, ...]
    lags: str
    objective: str
    before: tuple[tuple[str, str], ...]
    one: Machine
    two: Machine

    def place(self, job, free1, free2):
        _, set_up1 = next(self.one.runs(free1, job.setup1))
        _, set_up2 = next(self.two.runs(free2, job.setup2))
        longest = job.lag if self.lags == "exact" else job.max_lag
        return next(
            (start1, end1, *second)
            for start1, end1 in self.one.runs(max(set_up1, job.release), job.p1)
            for second in self.two.runs(
                max(set_up2, end1 + job.lag), job.p2, None if longest is None else end1 + longest
            )
        )

    def timetable(self, order, place=None):
        free, times = (self.one.ready, self.two.ready), []
        for job in order:
            times.append((place or self.place)(job, *free))
            free = times[-1][1::2]
        return times

    def cost(self, order, times):
        ends = [(job, end2) for job, (*_, end2) in zip(order, times, strict=True)]
        late = [(job, end - job.due) for job, end in ends if job.due is not None and end > job.due]
        return {
            "completion": sum(job.weight * end for job, end in ends),
            "tardiness": sum(job.weight * delay for job, delay in late),
            "late-jobs": sum(job.weight for job, _ in late),
            "makespan": max(end for _, end in ends),
        }[self.objective]

    def allows(self, order, times):
        names = [job.job for job in order]
        return all(names.index(a) < names.index(b) for a, b in self.before) and all(
            job.deadline is None or end2 <= job.deadline
            for job, (*_, end2) in zip(order, times, strict=True)
        )

    def optimum(self):
        timetable = partial(self.timetable, place=cache(self.place))
        plans = ((order, timetable(order)) for order in permutations(self.jobs))
        return min((self.cost(*plan) for plan in plans if self.allows(*plan)), default=None)

    def instance(self):
        fields = {name: [vars(job)[name] for job in self.jobs] for name in vars(self.jobs[0])}
        if self.lags != "window":
            del fields["max_lag"]
        return flowlag.Instance(
            **fields,
            lags=self.lags,
            ready=(self.one.ready, self.two.ready),
            objective=self.objective,
            before=self.before,
            closed1=self.one.closed,
            closed2=self.two.closed,
            shifts1=self.one.shifts,
            shifts2=self.two.shifts,
            no_pauses=not self.one.pauses and any(map(has_hours, (self.one, self.two))),
            clock=self.one.clock,
            unit="h",
        )


def has_hours(machine):
    return bool(machine.closed or machine.shifts)


def draw_book(dice, objective, lags):
    """Each addition is in about half of the books. No job is longer than a shift."""
    size = dice.choice((1, 2, 3, 4, 5, 5, 6, 6))
    additions = "overlap setups weights releases deadlines before closed shifts ready"
    has = {addition for addition in additions.split() if dice.random() < 0.5}
    horizon = 6 * size + 20 * bool(has & {"closed", "shifts"})

    def job(name):
        p1, p2 = dice.randint(0, 5), dice.randint(0, 5)
        lag = dice.randint(-min(p1, p2) * ("overlap" in has), 6)
        bounded = lags == "window" and dice.random() < 0.8
        bound = "deadlines" in has and dice.random() < 0.5
        return Job(
            name,
            p1,
            lag,
            lag + dice.randint(0, 3) if bounded else None,
            p2,
            *(dice.randint(0, 3 * ("setups" in has)) for _ in range(2)),
            dice.choice((0, 0.5, 1, 2, 3, 7)) if "weights" in has else 1,
            dice.randint(0, 3 * size * ("releases" in has)),
            dice.randint(-3, horizon) if name == "a" or dice.random() < 0.8 else None,
            dice.randint(horizon // 3, horizon + 15) if bound else None,
        )

    jobs = tuple(map(job, "abcdef"[:size]))
    chain = pairwise(dice.sample([job.job for job in jobs], size))
    before = tuple(pair for pair in chain if "before" in has and dice.random() < 0.4)
    clock = datetime(2026, 3, 2) + timedelta(hours=dice.randrange(7 * 24))
    pauses = dice.random() < 0.6

    def machine():
        starts = [dice.randint(0, horizon) for _ in range(dice.randint(0, 3) * ("closed" in has))]
        return Machine(
            dice.randint(0, 8 * ("ready" in has)),
            tuple((start, start + dice.randint(1, 6)) for start in starts),
            dice.choice((*SHIFTS, None)) if "shifts" in has else None,
            clock,
            pauses,
        )

    return Book(jobs, lags, objective, before, machine(), machine())


def assert_timed_and_priced(book, solution):
    """Returns whether the solution keeps all rules."""
    order = [next(job for job in book.jobs if job.job == name) for name in solution.sequence]
    times = book.timetable(order)
    shown = [
        tuple(row[key] for key in ("start1", "end1", "start2", "end2")) for row in solution.schedule
    ]
    assert (shown, solution.objective) == (times, book.cost(order, times)), book
    return book.allows(order, times)


def with_deadlines_of(book, names):
    jobs = (job if job.job in names else replace(job, deadline=None) for job in book.jobs)
    return replace(book, jobs=tuple(jobs))


@pytest.mark.filterwarnings("ignore:the order breaks")
@pytest.mark.parametrize("lags", LAGS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_solves_and_proofs_agree_with_the_oracle(objective, lags, tmp_path):
    statuses = set()
    for seed in range(BOOKS):
        dice = random.Random(f"{objective} {lags} {seed}")
        book = draw_book(dice, objective, lags)
        instance, optimum, proof = book.instance(), book.optimum(), tmp_path / "book.proof"

        priced = flowlag.evaluate(instance, dice.sample(instance.job, len(instance)))
        allowed = assert_timed_and_priced(book, priced)
        assert (not priced.broken, flowlag.check(instance, priced).valid) == (allowed, allowed), (
            book
        )

        result = flowlag.solve(instance, threads=1, proof=proof)
        findings = flowlag.check(instance, result, proof=proof)
        assert findings, (book, findings.faults)
        assert len(findings.unverified) == (optimum is None), book  # the jobs of a conflict
        assert result.objective == optimum, book
        statuses.add(result.status)
        if optimum is None:
            assert (result.status, result.sequence) == ("infeasible", []), book
            assert with_deadlines_of(book, result.conflict).optimum() is None, book
        else:
            assert (result.status, findings.certified_bound) == ("optimal", optimum), book
            assert assert_timed_and_priced(book, result), book
            assert flowlag.network_bound(instance) <= optimum, book
    assert statuses == {"optimal", "infeasible"}
