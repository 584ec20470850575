"""The pictures of the docs, each from a run of the solver."""

import json
import subprocess
from typing import Any, NamedTuple

import matplotlib
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from families import Case
from measure import BUILD, OUT, ROOT, flowlag

PICTURES = ROOT / "docs" / "pictures"
EXAMPLE = ROOT / "instances" / "example.csv"
COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9"]
RED = "#D55E00"


class Arc(NamedTuple):
    position: int
    before: int
    after: int
    job: int
    through: float

    @property
    def ends(self) -> list[tuple[int, int]]:
        return [(self.position - 1, self.before), (self.position, self.after)]


def new_figure(height: float) -> Any:
    return Figure(figsize=(8, height), layout="constrained")


def save(figure: Any, name: str) -> None:
    figure.savefig(PICTURES / f"{name}.svg", metadata={"Date": None, "Creator": None})


def backlog() -> None:
    schedule = json.loads(flowlag("solve", EXAMPLE, "--json").output)["schedule"]
    figure = new_figure(2.8)
    axes = figure.subplots()
    for place, (job, colour) in enumerate(zip(schedule, COLOURS, strict=True)):
        for machine, y in (1, 7), (2, 0):
            start, end = job[f"start{machine}"], job[f"end{machine}"]
            axes.barh(y, end - start, 1.5, start, color=colour, edgecolor="#333", linewidth=0.5)
            axes.text(
                (start + end) / 2,
                y + (1.2 if machine == 1 else -1.3),
                job["job"],
                ha="center",
                va="center",
            )
        level, ends = 5.5 - place, (job["end1"], job["end2"])
        axes.plot(
            [ends[0], ends[0], ends[1], ends[1]], [6.25, level, level, 0.75], color=colour, lw=0.8
        )
        axes.plot(ends, [level, level], color=colour, lw=3, solid_capstyle="butt")
        axes.text(ends[1] + 1.5, level, f"w = {ends[1] - ends[0]}", va="center")
    axes.set(
        yticks=[7, 3.5, 0],
        yticklabels=["Machine 1", "backlog", "Machine 2"],
        xlabel="time",
        xlim=(0, 220),
        ylim=(-2, 9),
    )
    save(figure, "backlog")


def shortest_path(arcs: list[Arc]) -> list[Arc]:
    path: list[Arc] = []
    for position in range(1, arcs[-1].position + 1):
        start = (position - 1, path[-1].after if path else 0)
        path.append(min((arc for arc in arcs if arc.ends[0] == start), key=lambda a: a.through))
    return path


def network(name: str, arcs: list[Arc], top: int) -> None:
    figure = new_figure(3.2)
    axes = figure.subplots()
    few = len(arcs) < 100
    axes.add_collection(
        LineCollection(
            [arc.ends for arc in arcs],
            colors="#777" if few else "#ccc",
            linewidths=1 if few else 0.4,
        )
    )
    axes.plot(
        *zip(*{end for arc in arcs for end in arc.ends}, strict=True), ".", ms=3, color="#555"
    )
    path = shortest_path(arcs)
    axes.plot(range(len(path) + 1), [0, *(arc.after for arc in path)], "o-", color=RED, lw=2)
    for arc in path:
        middle = (arc.position - 0.5, (arc.before + arc.after) / 2)
        axes.text(
            *middle,
            f"job {arc.job}",
            ha="center",
            va="center",
            bbox={"fc": "white", "ec": RED, "boxstyle": "round"},
        )
    axes.set(xlabel="jobs placed", ylabel="backlog w", ylim=(-12, top))
    axes.set_title(f"{len(arcs)} arcs; the shortest path is {path[0].through:.1f} long", loc="left")
    save(figure, name)


def history() -> None:
    path = Case("S4", 80, 1).write(OUT)
    points = json.loads(flowlag("solve", path, "--json", "--threads", 1).output)["history"]
    optimum = points[-1]["objective"]
    figure = new_figure(3.2)
    axes = figure.subplots()
    for key, label, colour in (
        ("objective", "best schedule", RED),
        ("lower_bound", "lower bound", COLOURS[0]),
    ):
        excess = [100 * (point[key] / optimum - 1) for point in points]
        axes.step(
            [point["seconds"] for point in points], excess, where="post", label=label, c=colour
        )
    axes.axhline(0, color="#999", lw=0.5, zorder=0)
    axes.set(xscale="log", xlabel="seconds", ylabel="% from the optimum", ylim=(-5, 5))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend(frameon=False)
    save(figure, "history")


def week() -> None:
    """The replanned Thursday of docs/week.md."""
    exports, monday = ROOT / "instances/week", BUILD / "monday.json"
    flags = ["--columns", "job=Order,line=Line,p1=Paint,p2=Assembly,weight=Priority"]
    flags += ["--weights", "1=10,2=3,3=1", "--objective", "tardiness", "--output", str(monday)]
    hours = ("--clock", "2026-03-02 06:00", "--shifts", "Mon-Fri 06:00-22:00")
    flowlag("solve", exports / "monday.csv", *flags, *hours)
    replan = ("--replan", monday, "--now", "2026-03-05 11:00", "--freeze", "2h")
    repair = ("--closed1", "2026-03-05 18:00..22:00")
    flowlag("solve", exports / "thursday.csv", *replan, *repair, "--gantt", PICTURES / "week.svg")


def pictures() -> None:
    style = {"svg.fonttype": "none", "svg.hashsalt": "flowlag", "axes.titlesize": 10}
    matplotlib.rcParams.update(style | {"axes.spines.top": False, "axes.spines.right": False})
    flowlag("solve", EXAMPLE, "--gantt", PICTURES / "example.svg")
    shop = (
        ROOT / "instances/shop.csv",
        "--ready",
        "20,75",
        "--unit",
        "min",
        "--clock",
        "2026-03-02 06:00",
    )
    flowlag("solve", *shop, "--gantt", PICTURES / "shop.svg")
    flowlag("solve", *shop, "--gantt", PICTURES / "shop-by-job.svg", "--gantt-by", "job")
    book = (ROOT / "instances/orders.csv", "--objective", "tardiness")
    hours = ("--clock", "2026-03-05 12:00", "--shifts", "Mon-Fri 06:00-22:00")
    flowlag("solve", *book, *hours, "--gantt", PICTURES / "orders.svg")
    flowlag("solve", *book, *hours, "--gantt", PICTURES / "orders-by-job.svg", "--gantt-by", "job")
    week()
    backlog()
    trace = json.loads(subprocess.check_output([BUILD / "flowlag_trace", EXAMPLE]))
    top = max(arc[2] for arc in trace["plain"]) + 10
    for name in "plain", "priced", "filtered":
        network(f"network-{name}", [Arc(*arc) for arc in trace[name]], top)
    print("multipliers:", [round(value / trace["scale"], 1) for value in trace["multipliers"]])
    history()
