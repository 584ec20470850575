"""A shop that lives through a week unit by unit, and the best plan from its true state.

It is written from docs/week.md, and shares nothing with the program.
"""

import itertools
from dataclasses import dataclass, field


@dataclass
class Work:
    """A setup or an operation."""

    left: int
    planned: int | None = None
    start: int | None = None
    end: int | None = None
    altered: bool = False

    @property
    def begun(self):
        return self.start is not None

    @property
    def done(self):
        return self.end is not None


@dataclass
class Order:
    name: str
    p: list
    setup: list
    lag: int
    max_lag: int | None
    weight: int
    release: int
    due: int
    deadline: int | None
    cancelled: bool = False
    setups: list = field(default_factory=list)
    operations: list = field(default_factory=list)

    def __post_init__(self):
        self.setups = [Work(length) for length in self.setup]
        self.operations = [Work(length) for length in self.p]


class Shop:
    def __init__(self, orders, in_shift, pauses, objective):
        self.orders, self.in_shift, self.pauses, self.objective = (
            orders,
            in_shift,
            pauses,
            objective,
        )
        self.closures = [[], []]
        self.known = [[], []]
        self.queues = [[], []]
        self.begun = []
        self.before = []
        self.last = None
        self.now = 0

    def is_open(self, machine, time, closures=None):
        spans = (closures or self.closures)[machine]
        return self.in_shift(time) and not any(start <= time < end for start, end in spans)

    def live_until(self, now):
        for time in range(self.now, now):
            for machine in (0, 1):
                self.step(machine, time)
        self.now = now

    def step(self, machine, time):
        """Nobody starts before the plan says, or knows of a breakdown before it comes."""
        queue = self.queues[machine]
        if not queue:
            return
        order = queue[0]
        setup, operation = order.setups[machine], order.operations[machine]
        work = setup if setup.left > 0 else operation
        if not self.is_open(machine, time):
            return
        if not work.begun:
            first = order.operations[0]
            here = work is setup or machine == 0 or (first.done and time >= first.end + order.lag)
            steps = range(time, time + (order.setup if work is setup else order.p)[machine])
            fits = self.pauses or all(self.is_open(machine, t, self.known) for t in steps)
            if time < work.planned or not here or not fits:
                return
            work.start = time
            if work is operation and machine == 0:
                self.begun.append(order)
        work.left -= 1
        if work.left == 0:
            work.end = time + 1
            if work is operation:
                queue.pop(0)

    def run(self, machine, time, length, begun=False):
        """The start and the end of so much work, from that time on."""
        while length > 0 and not (begun or self.pauses):
            if all(self.is_open(machine, t) for t in range(time, time + length)):
                break
            time += 1
        start = None
        while length > 0:
            if self.is_open(machine, time):
                start = time if start is None else start
                length -= 1
            time += 1
        return time if start is None else start, time

    def go_on(self, machine, work, time):
        if work.done:
            return work.start, work.end
        start, end = self.run(machine, time, work.left, work.begun)
        return work.start if work.begun else start, end

    def place(self, order, free, afresh=False):
        """Its four times, and when the machines are free after it."""
        ready = [
            self.run(machine, free[machine], order.setup[machine])[1]
            if afresh
            else max(free[machine], self.go_on(machine, order.setups[machine], free[machine])[1])
            for machine in (0, 1)
        ]
        first, second = order.operations
        for earliest in itertools.count(max(ready[0], order.release)):
            if earliest > self.now + 2000:
                return None, free
            one = self.go_on(0, first, self.now if first.begun else earliest)
            two = self.go_on(
                1, second, self.now if second.begun else max(ready[1], one[1] + order.lag)
            )
            if first.begun or order.max_lag is None or two[0] - one[1] <= order.max_lag:
                return (*one, *two), [max(free[0], one[1]), max(free[1], two[1])]

    def fixed_part(self):
        """The started orders' times, in their order, and when the machines are free."""
        free = [self.now, self.now]
        for order, machine in itertools.product(self.orders, (0, 1)):
            for work in (order.setups[machine], order.operations[machine]):
                if work.begun and not work.done:
                    free[machine] = self.run(machine, self.now, work.left, begun=True)[1]
        started = list(self.begun)
        for order in self.orders:
            follows = not order.cancelled and all(
                earlier in [other.name for other in self.begun]
                for earlier, later in self.rules()
                if later == order.name
            )
            if order not in started and any(work.begun for work in order.setups) and follows:
                started.append(order)

        def turn(order):
            return not order.operations[1].begun, not order.setups[1].begun

        times = {}
        for order in sorted(started, key=turn):
            remembered = [work.left for work in order.setups]
            for work in order.setups:  # what is under way is in `free` already
                work.left = 0 if work.begun else work.left
            times[order.name], free = self.place(order, free)
            for work, left in zip(order.setups, remembered, strict=True):
                work.left = left
        return {order.name: times[order.name] for order in started}, free

    def rules(self):
        names = {order.name for order in self.orders if not order.cancelled}
        return [pair for pair in self.before if set(pair) <= names]

    def times_of(self, rest, fixed):
        """Empty if the order of the rest breaks a rule."""
        times, free = dict(fixed[0]), fixed[1]
        for order in rest:
            times[order.name], free = self.place(order, free, afresh=True)
            if times[order.name] is None or times[order.name][3] > (order.deadline or 10**9):
                return {}
        names = [order.name for order in rest]
        for earlier, later in self.rules():
            if {earlier, later} <= set(names) and names.index(earlier) > names.index(later):
                return {}
        return {} if self.last in names[:-1] else times

    def cost(self, times):
        ends = [(order, times[order.name][3]) for order in self.orders if not order.cancelled]
        if self.objective == "makespan":
            return max(end for _, end in ends)
        term = {
            "completion": lambda order, end: end,
            "tardiness": lambda order, end: max(0, end - order.due),
            "late-jobs": lambda order, end: end > order.due,
        }[self.objective]
        return sum(order.weight * term(order, end) for order, end in ends)

    def optimum(self, fixed):
        rest = [
            order for order in self.orders if order.name not in fixed[0] and not order.cancelled
        ]
        plans = (self.times_of(order, fixed) for order in itertools.permutations(rest))
        return min((self.cost(times) for times in plans if times), default=None)

    def breaches(self, fixed):
        found = set()
        names = list(fixed[0])
        for order in self.orders:
            if order.cancelled or order.name not in names:
                continue
            _, end1, start2, end2 = fixed[0][order.name]
            if end2 > (order.deadline or end2):
                found.add((order.name, "deadline"))
            if order.max_lag is not None and start2 - end1 > order.max_lag:
                found.add((order.name, "max_lag"))
        for earlier, later in self.rules():
            if later in names and earlier not in names[: names.index(later)]:
                found.add((later, "precedence"))
        return found
