"""Random instances, written in every layout and container, and read back.

Without flags, the jobs come back the same, or else a message names a flag; that excuse is open only
to layouts that can be ambiguous. With the flags that describe the layout, they always come back.
"""

import json
import os
import random
import re
import warnings
from dataclasses import dataclass, field

import pandas
import pytest
import xlsxwriter

import flowlag

SEEDS = range(round(25 * float(os.environ.get("FLOWLAG_EFFORT", "1"))))


@dataclass
class Written:
    grid: list
    named: bool = True
    needs: dict = field(default_factory=dict)
    """Flags without which the layout is refused."""
    settles: dict | None = None
    """Further flags that leave no doubt; None if there must be none anyway."""


def random_jobs(dice):
    size = dice.choice([1, 2, 2, 3, 3, 4, 5, 9, 30])
    longest = dice.choice([2, 9, 99, 10**6])
    step = dice.choice([1, 1, 1, 0.25])
    names = dice.choice(
        [
            range(1, size + 1),
            [f"J{number + 1}" for number in range(size)],
            dice.sample(range(4000, 5000), size),
            [f"{dice.choice(['Öl', 'x', '炉'])}-{number}" for number in range(size)],
        ]
    )
    times = [[dice.randint(0, longest) * step for _ in range(size)] for _ in range(3)]
    if dice.random() < 0.4:
        times[1] = None
    return dict(zip(["job", "p1", "lag", "p2"], [list(names), *times], strict=True))


def given(jobs):
    return [key for key in ("p1", "lag", "p2") if jobs[key] is not None]


def turned(grid):
    return [list(row) for row in zip(*grid, strict=True)]


def headed(dice, jobs):
    headings = dice.choice(
        [
            {"job": "job", "p1": "p1", "lag": "lag", "p2": "p2"},
            {"job": "Order", "p1": "M1", "lag": "Transport", "p2": "M2"},
            {"job": "Auftrag", "p1": "Maschine_1", "lag": "Wartezeit", "p2": "Maschine_2"},
        ]
    )
    keys = ["job", *dice.sample(given(jobs), len(given(jobs)))]
    return Written(turned([[headings[key], *jobs[key]] for key in keys]))


def own_headings(dice, jobs):
    headings = {"job": "Ref", "p1": "Saw", "lag": "Oven", "p2": "Paint"}
    keys = ["job", *dice.sample(given(jobs), len(given(jobs)))]
    grid = turned([[headings[key], *jobs[key]] for key in keys])
    return Written(grid, needs={"columns": {key: headings[key] for key in keys}})


def machine_flags(jobs):
    return {"machines": [1, 3], "lag_machine": 2} if jobs["lag"] else {}


def machines(_, jobs):
    columns = [[f"M{number + 1}", *jobs[key]] for number, key in enumerate(given(jobs))]
    return Written(turned([["Job", *jobs["job"]], *columns]), needs=machine_flags(jobs))


def across(dice, jobs):
    written = dice.choice([headed, own_headings, machines])(dice, jobs)
    written.grid = turned(written.grid)
    if "columns" not in written.needs and dice.random() < 0.3:
        written.grid, written.named = written.grid[1:], False
    return written


def operations(dice, jobs):
    label = dice.choice([lambda number: number, lambda number: number + 1, "M{}".format])
    rows = [
        (at, [name, label(number), jobs[key][at]])
        for number, key in enumerate(given(jobs))
        for at, name in enumerate(jobs["job"])
    ]
    if dice.random() < 0.5:
        rows.sort(key=lambda row: row[0])
    grid = [["job", "machine", "duration"], *(row for _, row in rows)]
    return Written(grid, needs=machine_flags(jobs))


def bare(dice, jobs):
    grid = [jobs[key] for key in given(jobs)]
    rows = dice.choice(["jobs", "machines"]) if len(jobs["job"]) > 1 else "jobs"
    columns = {key: number + 1 for number, key in enumerate(given(jobs))} | {"job": None}
    settles = {"rows": rows, "header": False, "columns": columns}
    return Written(turned(grid) if rows == "jobs" else grid, False, settles=settles)


def matrix(dice, jobs):
    grid = [jobs[key] for key in given(jobs)]
    sizes = dice.sample([len(jobs["job"]), len(grid)], 2)
    rows = dice.choice(["jobs", "machines", "pairs"])
    if rows != "machines":
        grid = turned(grid)
    if rows == "pairs":
        grid = [[cell for pair in enumerate(row) for cell in pair] for row in grid]
    top = dice.choice([[sizes], turned([sizes])])
    end = dice.choice([[], [["EOF"]], [["Best known 50"]]])
    settles = {"rows": rows.replace("pairs", "jobs"), "header": True}
    return Written(top + grid + end, False, machine_flags(jobs), settles)


def as_text(dice, grid, path):
    separator = dice.choice([",", ";", "\t", " ", "   ", " | "])
    lines = [separator.join(map(str, row)) for row in grid]
    if separator == ";":
        lines = [line.replace(".", ",") for line in lines]
    lines[:0] = dice.choice([[], [], ["Plan"], ["Week 12", ""], ["# made by hand, 2 of 3"]])
    text = dice.choice(["\n", "\r\n", "\n\n"]).join(lines) + dice.choice(["", "\n"])
    path.write_bytes(text.encode(dice.choice(["utf-8", "utf-8-sig", "utf-16"])))


def as_workbook(dice, grid, path):
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        top, left = dice.choice([0, 2]), dice.choice([0, 1]) * isinstance(grid[0][0], str)
        if top:
            sheet.write(0, 0, "Plan")
        for number, row in enumerate(grid):
            sheet.write_row(top + number, left, row)


def frame_of(dice, grid):
    if not isinstance(grid[0][-1], str) or len(grid[0]) != len(set(grid[0])):
        return pandas.DataFrame(grid, dtype=object)
    frame = pandas.DataFrame(grid[1:], columns=grid[0])
    unique = frame[grid[0][0]].is_unique
    return frame.set_index(grid[0][0]) if unique and dice.random() < 0.5 else frame


def as_json(dice, grid, path):
    if not isinstance(grid[0][-1], str):
        path.write_text(json.dumps(grid))
        return
    frame = pandas.DataFrame(grid[1:], columns=grid[0])
    orient = dice.choice(["records", "lines", "columns", "index", "split", "table", "lists"])
    if orient == "lists":
        path.write_text(json.dumps(frame.to_dict("list")))
    else:
        frame.to_json(path, orient=orient.replace("lines", "records"), lines=orient == "lines")


def outcome(read, flags):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            instance = read(**flags)
        except ValueError as error:
            return None, str(error)
    return instance, "\n".join(str(warning.message) for warning in caught)


LAYOUTS = [headed, own_headings, machines, across, operations, bare, matrix]
CONTAINERS = {"text": as_text, "workbook": as_workbook, "json": as_json, "frame": None}


@pytest.mark.parametrize(
    ("layout", "container"),
    [
        (layout, container)
        for layout in LAYOUTS
        for container in CONTAINERS
        if layout is not matrix or container in ("text", "workbook")
    ],
)
def test_the_same_jobs_or_a_message_that_names_a_flag(layout, container, tmp_path):
    path = tmp_path / "file"
    for seed in SEEDS:
        dice = random.Random(f"{seed} {layout.__name__} {container}")
        jobs = random_jobs(dice)
        written = layout(dice, jobs)
        size = len(jobs["job"])
        expected = flowlag.Instance(
            **jobs | {"job": jobs["job"] if written.named else range(1, size + 1)}
        )
        if container == "frame":
            frame = frame_of(dice, written.grid)

            def read(header=None, frame=frame, **flags):
                return flowlag.Instance(frame, **flags)
        else:
            CONTAINERS[container](dice, written.grid, path)

            def read(**flags):
                return flowlag.read(path, **flags)

        about = (seed, written, frame if container == "frame" else path.read_bytes()[:300])
        instance, messages = outcome(read, written.needs)
        excused = written.settles is not None and re.search("(rows|columns|header)[=`]", messages)
        assert instance == expected or excused, (messages, about)
        instance, messages = outcome(read, written.needs | (written.settles or {}))
        assert instance == expected, (messages, about)
        if written.needs and not written.settles:
            instance, messages = outcome(read, {})
            assert re.search("(rows|columns|header|machines)[=`]", messages), (messages, about)
