"""Each new plan can be worked from the true state of a simulated shop, and equals brute force."""

import json
import os
import random
import subprocess
from datetime import datetime, timedelta, timezone
from functools import cache
from zoneinfo import ZoneInfo

import openpyxl
import pytest

from program import PROGRAM, read_csv, run_json, write_csv
from simulated_shop import Order, Shop, Work

WEEKS = round(40 * float(os.environ.get("FLOWLAG_EFFORT", 1)))
CHECKED_WEEKS = 1000  # in which `check` verifies each file too
RARE_WEEKS = [3701]  # in which a cancelled order is set up, and then waits
BERLIN = ZoneInfo("Europe/Berlin")
FACTS = [
    f"{fact}{n}" for n in (1, 2) for fact in ("actual setup", "actual start", "actual end", "left")
]


class Week:
    def __init__(self, seed, folder):
        self.dice, self.folder, self.turn, self.count = random.Random(seed), folder, 0, 0
        self.seed, dice = seed, self.dice
        # The clocks go forward on the Sunday of the first, and back on that of the second.
        self.zero = dice.choice([None, None, datetime(2026, 3, 27, 5), datetime(2026, 10, 24, 4)])
        self.setups, self.windows = dice.random() < 0.5, dice.random() < 0.25
        self.deadlines = dice.random() < 0.25
        shifts = self.zero and dice.choice([None, (6, 22), (4, 24)])
        objective = dice.choice(["completion", "tardiness", "late-jobs", "makespan"])
        self.shop = Shop(
            [self.new_order(0) for _ in range(dice.randint(3, 5))],
            cache(lambda time: not shifts or shifts[0] <= self.moment(time).hour < shifts[1]),
            dice.random() < 0.8,
            objective,
        )
        self.flags = ["--objective", objective, *([] if self.shop.pauses else ["--no-pauses"])]
        if self.zero:
            self.flags += ["--unit", "h", "--time-zone", "Europe/Berlin", "--clock", self.text(0)]
        if shifts:
            self.flags += ["--shifts", "{:02}:00-{:02}:00".format(*shifts)]
        if dice.random() < 0.5:
            self.flags += self.close(dice.randint(5, 40))
        if dice.random() < 0.3:
            self.flags += self.add_precedence()
        elif dice.random() < 0.2:
            self.shop.last = self.shop.orders[0].name
            self.flags += ["--last", self.shop.last]

    def moment(self, time):
        return (self.zero.replace(tzinfo=timezone.utc) + timedelta(hours=time)).astimezone(BERLIN)

    def text(self, time):
        return self.moment(time).isoformat(" ", "minutes") if self.zero else str(time)

    def new_order(self, now):
        dice = self.dice
        self.count += 1
        lag = dice.randint(0, 9)
        return Order(
            f"J{self.count}",
            [dice.randint(1, 8), dice.randint(1, 8)],
            [dice.randint(0, 4) * self.setups, dice.randint(0, 6) * self.setups],
            lag,
            lag + dice.randint(0, 6) if self.windows else None,
            dice.randint(1, 4),
            dice.choice([0, 0, now + dice.randint(0, 15)]),
            now + dice.randint(5, 50),
            now + dice.randint(25, 90) if self.deadlines and dice.random() < 0.4 else None,
        )

    def close(self, start):
        machine, end = self.dice.randint(0, 1), start + self.dice.randint(1, 6)
        self.shop.closures[machine].append((start, end))
        return [f"--closed{machine + 1}", f"{self.text(start)}..{self.text(end)}"]

    def add_precedence(self):
        names = [order.name for order in self.shop.orders if not order.cancelled]
        if len(names) < 2 or self.shop.last:
            return []
        pair = sorted(self.dice.sample(names, 2), key=lambda name: int(name[1:]))
        self.shop.before.append(tuple(pair))
        return ["--before", ",".join(pair)]

    def export(self, facts):
        header = [
            "job",
            "p1",
            "lag",
            "p2",
            "setup1",
            "setup2",
            "weight",
            "release",
            "due",
            "deadline",
        ]
        rows = [header + ["max_lag"] * self.windows + FACTS * bool(facts)]
        for o in self.shop.orders:
            if not o.cancelled:
                row = [
                    o.name,
                    o.p[0],
                    o.lag,
                    o.p[1],
                    *o.setup,
                    o.weight,
                    o.release,
                    o.due,
                    o.deadline,
                ]
                said = [facts.get(o.name, {}).get(fact) for fact in FACTS * bool(facts)]
                rows.append(row + [o.max_lag] * self.windows + said)
        return write_csv(self.folder / f"jobs{self.turn}.csv", rows)

    def plan(self, flags, facts=None):
        """Solves, and holds the result against the shop. False if there is no plan."""
        shop, jobs = self.shop, self.export(facts or {})
        files = [self.folder / f"plan{self.turn}.{ending}" for ending in ("json", "csv", "xlsx")]
        outputs = [word for file in files for word in ("--output", file)]
        proof = self.folder / "proof"
        command = [PROGRAM, "solve", jobs, *flags, *outputs, "--proof", proof, "--threads", "1"]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        fixed = shop.fixed_part()
        optimum = shop.optimum(fixed)
        if "never fits" in done.stderr:  # in an ordinary week, which is what the program asks
            assert any(
                shop.place(order, [300, 300], afresh=True)[0] is None for order in shop.orders
            )
            return False
        assert done.returncode == (3 if optimum is None else 0), (done.stderr, command)
        if optimum is None:
            return False
        result = json.loads(files[0].read_text())
        rows = {row["job"]: row for row in result["schedule"]}
        by_name = {order.name: order for order in shop.orders}
        times = shop.times_of([by_name[name] for name in rows if name not in fixed[0]], fixed)
        for name, row in rows.items():
            assert tuple(row[key] for key in ("start1", "end1", "start2", "end2")) == times.get(
                name
            ), (name, command)
        breaches = {
            (each["job"], each["rule"]) for each in result.get("replan", {}).get("breaches", [])
        }
        assert breaches == shop.breaches(fixed), command
        status = "optimal_with_breaches" if breaches else "optimal"
        assert (result["status"], result["objective"]) == (status, optimum), command
        for file in files if self.seed < CHECKED_WEEKS else []:
            proved = file.suffix == ".json" and len(rows) > len(
                result.get("replan", {}).get("started", [])
            )
            findings = run_json("check", jobs, file, *(["--proof", proof] if proved else []))
            assert (findings["objective"], len(findings.get("breaches", []))) == (
                optimum,
                len(breaches),
            )
            assert not proved or findings["certified_bound"] == optimum
        self.files = files
        self.hand_out(rows, times, fixed)
        return True

    def hand_out(self, rows, times, fixed):
        shop = self.shop
        shop.known = [list(spans) for spans in shop.closures]
        shop.orders = [o for o in shop.orders if not o.cancelled or o.name in fixed[0]]
        for machine in (0, 1):
            for order in shop.orders:
                setup, start = order.setups[machine], times[order.name][2 * machine]
                if order.name not in fixed[0]:
                    order.setups[machine] = setup = Work(order.setup[machine])
                order.operations[machine].planned = start
                if order.name in rows:
                    setup.planned = rows[order.name].get(f"setup{machine + 1}_start", start)
                elif not setup.begun:
                    setup.planned = max(
                        t for t in range(start + 1) if shop.run(machine, t, setup.left)[1] <= start
                    )
            coming = [order for order in shop.orders if not order.operations[machine].done]
            shop.queues[machine] = sorted(coming, key=lambda o, m=machine: o.operations[m].planned)
        self.times = times

    def disturb(self, way, now):
        """What the plan did not foresee. Returns the flags that report it."""
        dice, shop, flags = self.dice, self.shop, []
        if way != "typed" and dice.random() < 0.6:
            flags += self.close(dice.randint(shop.now, now + 5))
        gone = any(order.cancelled and not order.operations[1].done for order in shop.orders)
        for order in shop.orders if way != "silent" and not gone else []:
            for work in order.operations:
                if not work.done and dice.random() < 0.25 and not (way == "typed" and work.begun):
                    work.left, work.altered = (
                        max(1, work.left + dice.choice([-4, -2, -1, 1, 3])),
                        True,
                    )
        queue = shop.queues[1]
        if way == "all" and not gone and len(queue) > 1 and dice.random() < 0.4:
            first, second = queue[:2]
            if second.operations[0].begun and not (
                first.setups[1].begun or first.operations[1].begun
            ):
                second.setups[1].planned = second.operations[1].planned = shop.now
                queue[:2] = second, first
        shop.live_until(now)
        for order in shop.orders:
            for machine, work in enumerate(order.operations):
                if not work.begun:
                    work.left, work.altered = order.p[machine], False
        return flags

    def facts(self, way):
        facts = {}
        for order in self.shop.orders:
            for n, setup, work in zip((1, 2), order.setups, order.operations, strict=True):
                if order.cancelled or (way != "all" and not work.altered):
                    continue
                said = facts.setdefault(order.name, {})
                said[f"actual start{n}"] = self.text(work.start) if work.begun else "not started"
                if setup.begun:
                    said[f"actual setup{n}"] = self.text(setup.start)
                if way == "ends" and (work.done or work.left < order.p[n - 1]):
                    del said[f"actual start{n}"]
                    said.pop(f"actual setup{n}", None)
                if work.done:
                    said[f"actual end{n}"] = self.text(work.end)
                elif work.begun:
                    said[f"left{n}"] = work.left
                work.altered = False
        return facts

    def typed(self):
        """The real times of each operation that went otherwise, in place of the planned ones."""
        cells = {}
        for order in self.shop.orders:
            for machine, work in enumerate(order.operations):
                if work.altered:
                    end = self.shop.go_on(machine, work, self.shop.now)[1]
                    own = cells.setdefault(order.name, {})
                    own[f"start{machine + 1}"], own[f"end{machine + 1}"] = (
                        self.text(work.start),
                        self.text(end),
                    )
                work.altered = False
        return cells

    def shows_setups(self, order):
        """Whether the plan tells their lengths, which nothing else does once the order is gone."""
        return all(
            length
            == sum(
                self.shop.is_open(machine, time, self.shop.known)
                for time in range(setup.planned, work.planned)
            )
            for machine, (length, setup, work) in enumerate(
                zip(order.setup, order.setups, order.operations, strict=True)
            )
        )

    def shows_wait(self, order):
        """Whether the plan's wait explains its past, which nothing else does once it is gone."""
        first, second = order.operations
        _, end1, start2, _ = self.times[order.name]
        return not second.begun or second.start - first.end >= start2 - end1 or first.end == end1

    def change_orders(self, spared):
        dice, shop = self.dice, self.shop
        live = [order for order in shop.orders if not order.cancelled]
        for order in live:
            first, second = order.operations
            untouched = not any(work.begun for work in (*order.setups, first))
            may_go = order.name not in spared and sum(not o.cancelled for o in live) > 1
            may_go = may_go and self.shows_wait(order)
            may_go = may_go and (untouched or order.operations[1].begun or self.shows_setups(order))
            if (
                may_go
                and (first.begun or untouched)
                and dice.random() < 0.1
                and order.name != shop.last
            ):
                order.cancelled = True
                continue
            if not first.begun and first.planned >= shop.now and dice.random() < 0.15:
                first.left = order.p[0] = dice.randint(1, 8)
            if not second.begun and second.planned >= shop.now and dice.random() < 0.15:
                second.left = order.p[1] = dice.randint(1, 8)
        waiting = sum(not order.operations[0].begun for order in shop.orders)
        if waiting < 5 and dice.random() < 0.6:
            shop.orders.append(self.new_order(shop.now))
        for order in shop.orders:
            if order.cancelled and order.name in self.times:  # all that is known of it is the plan
                order.lag, order.max_lag = (
                    self.times[order.name][2] - self.times[order.name][1],
                    None,
                )

    def edit(self, file, cells):
        if file.suffix == ".xlsx":
            book = openpyxl.load_workbook(file)
            rows = list(book["Schedule"].iter_rows())
            headings = [cell.value for cell in rows[0]]
            for row in rows[1:]:
                for heading, value in cells.get(row[0].value, {}).items():
                    row[headings.index(heading)].value = value
            return book.save(file)
        rows = [dict.fromkeys(FACTS) | row | cells.get(row["job"], {}) for row in read_csv(file)]
        self.dice.shuffle(rows)
        return write_csv(file, [list(rows[0]), *(row.values() for row in rows)])

    def replan(self):
        dice, shop = self.dice, self.shop
        old = dice.choice(self.files)
        way = dice.choice(
            ["silent", "all", "deviations", "ends", *(["typed"] * (old.suffix != ".json"))]
        )
        now = shop.now + dice.randint(0, 14)
        flags = self.disturb(way, now)
        cells = self.typed() if way == "typed" else {} if way == "silent" else self.facts(way)
        in_plan = way == "typed" or (old.suffix != ".json" and dice.random() < 0.5)
        if in_plan:
            self.edit(old, cells)
        self.change_orders(set(cells) if not in_plan or way == "typed" else set())
        if dice.random() < 0.1:
            flags += self.add_precedence()
        self.turn += 1
        abandoned = [
            order
            for order in shop.orders
            if order.name not in shop.fixed_part()[0]
            and any(work.begun and not work.done for work in order.setups)
        ]
        flags += ["--replan", old, "--now", self.text(now)]
        return self.plan(flags, {} if in_plan else cells) and not abandoned


@pytest.mark.parametrize("seed", sorted({*range(WEEKS), *RARE_WEEKS}))
def test_a_week(seed, tmp_path):
    week = Week(seed, tmp_path)
    going = week.plan(week.flags)
    for _ in range(5):
        going = going and week.replan()
