"""Setups, overlap and busy machines through every command, and what a planner reads of them."""

import json
from datetime import datetime
from itertools import permutations
from xml.etree import ElementTree

import openpyxl
import pytest

from program import HOSTILE, ROOT, read_csv, run, run_json, write_csv

SHOP = ROOT / "instances" / "shop.csv"
READY = ("--ready", "20,75")
CLOCK = ("--unit", "min", "--clock", "2026-03-02 22:00")
SVG = "{http://www.w3.org/2000/svg}"


def by_definition(order, exact=False):
    """The objective, the makespan and the idle times."""
    free1, free2, total, idle = 20, 75, 0, [0, 0]
    for job in order:
        p1, lag, p2, setup1, setup2 = (int(time) for time in list(job.values())[1:])
        end1 = max(free1 + setup1 + p1, free2 + setup2 - lag if exact else 0)
        start2 = max(free2 + setup2, end1 + lag)
        idle = [idle[0] + end1 - p1 - setup1 - free1, idle[1] + start2 - setup2 - free2]
        free1, free2 = end1, start2 + p2
        total += free2
    return total, free2, idle


@pytest.mark.parametrize("lags", ["min", "exact"])
def test_the_figures_follow_the_definition_and_check_needs_no_flag(tmp_path, lags):
    files = (tmp_path / "r.json", "--proof", tmp_path / "p")
    result = run_json("solve", SHOP, *READY, "--lags", lags, "--output", *files)
    jobs = {job["job"]: job for job in read_csv(SHOP)}
    best = min(by_definition(order, lags == "exact")[0] for order in permutations(jobs.values()))
    found = by_definition([jobs[name] for name in result["sequence"]], lags == "exact")
    assert (best, result["makespan"], result["idle"]) == found
    listed = by_definition(jobs.values(), lags == "exact")[0]
    assert (result["objective"], result["ready"], result["file_order"]) == (best, [20, 75], listed)
    assert result["mean_completion"] == best / 5
    assert result["saving_percent"] == pytest.approx(100 * (1 - best / listed))
    assert run_json("check", SHOP, *files)["certified_bound"] == best
    assert (
        "machines ready at 20 and 75"
        in run_json("check", SHOP, *files, "--ready", "0,0", status=1)["faults"][0]
    )
    flags = (*READY, "--lags", lags)
    assert run_json("bound", SHOP, *flags)["network"] <= best
    assert run_json("heuristic", SHOP, *flags)["H1"]["objective"] == result["h1"]
    assert run_json("check", SHOP, *flags, "--sequence", ",".join(jobs))["objective"] == listed


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda result: result.update(makespan=1), "the makespan is given as 1"),
        (lambda result: result.update(ready=[21, 75]), "its setup starts on machine 1 at 20"),
        (lambda result: result.update(ready=[20, 300]), "its setup starts on machine 2"),
        (lambda result: result["schedule"][2].update(setup2_start=0), "setup2_start is given as 0"),
    ],
)
def test_check_finds_faults(tmp_path, spoil, fault):
    result = run_json("solve", SHOP, *READY)
    spoil(result)
    (tmp_path / "r.json").write_text(json.dumps(result))
    assert fault in run_json("check", SHOP, tmp_path / "r.json", status=1)["faults"][0]


def test_ready_times_may_be_finer_than_the_jobs(tmp_path):
    files = (tmp_path / "r.json", "--proof", tmp_path / "p")
    result = run_json("solve", SHOP, "--unit", "h", "--ready", "15min,0.125", "--output", *files)
    assert result["ready"] == [0.25, 0.125]
    assert run_json("check", SHOP, *files)["certified_bound"] == result["objective"]


def test_convert_and_generate_keep_setups_and_overlap(tmp_path):
    assert run("convert", SHOP).stdout == SHOP.read_text()
    flags = ("generate", "--jobs", 50, "--lag", "-100..20", "--out", tmp_path)
    run(*flags, "--name", "plain")
    run(*flags, "--setup1", "1..9", "--setup2", "10..19")
    jobs = read_csv(tmp_path / "custom_50_0.csv")
    assert {(int(job.pop("setup1")) // 10, int(job.pop("setup2")) // 10) for job in jobs} == {
        (0, 1)
    }
    assert jobs == read_csv(tmp_path / "plain_50_0.csv")
    assert min(int(job["lag"]) + min(int(job["p1"]), int(job["p2"])) for job in jobs) == 0


def test_a_study_tells_ready_times_and_setups_apart(tmp_path):
    (tmp_path / "in").mkdir()
    objectives = []
    for text, flags in (
        (SHOP.read_text(), ()),
        (SHOP.read_text(), READY),
        (SHOP.read_text().replace(",5,25", ",9,25"), READY),
    ):
        (tmp_path / "in/shop.csv").write_text(text)
        run("study", "in", "--out", "out", "--proofs", *flags, cwd=tmp_path)
        (row,) = read_csv(tmp_path / "out/instances.csv")
        assert (int(row["objective"]), row["checked"]) == (
            run_json("solve", tmp_path / "in/shop.csv", *flags)["objective"],
            "yes",
        )
        objectives.append(row["objective"])
    assert len(set(objectives)) == 3


@pytest.mark.parametrize(
    ("unit", "start", "end"),
    [
        ("min", "2028-02-28 23:00", "2028-02-29 00:31"),
        ("h", "2026-12-31", "2027-01-03 19:00"),
        ("s", "2026-03-02T06:00", "2026-03-02 06:01:31"),
        ("min", "2026-03-02 6:00:30", "2026-03-02 07:31:30"),
        ("ms", "2026-03-02 06:00", "2026-03-02 06:00:00.091"),
    ],
)
def test_the_clock_gives_dates(tmp_path, unit, start, end):
    run(
        "solve",
        "-",
        "--unit",
        unit,
        "--clock",
        start,
        "--output",
        tmp_path / "plan.csv",
        input="p1,p2\n90,1\n",
    )
    assert read_csv(tmp_path / "plan.csv")[0]["end2"] == end


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--clock", "2026-03-02"], "--unit min"),
        *(
            (["--unit", "h", "--clock", text], "is not a date and time")
            for text in (
                "soon",
                "2026-02-30",
                "2026-03-02 25:00",
                "2026-259-02",
            )
        ),
        (["--unit", "weeks", "--clock", "9995-01-01"], "after the year 9999"),
        (["--ready", "5"], "each of the two machines"),
        (["--gantt-by", "job"], "needs --gantt"),
    ],
)
def test_bad_flags_are_refused(flags, message):
    assert message in run("solve", SHOP, *flags, status=2).stderr


def test_a_workbook_has_numbers_dates_and_text(tmp_path):
    names = [*HOSTILE, "007", "1e3", "'=x", "_x0041_", "2026-03-02"]
    jobs = write_csv(
        tmp_path / "jobs.csv",
        [
            ("job", "p1", "p2", "setup2"),
            *((name, 1.5 + at, 9 - at, 1) for at, name in enumerate(names)),
        ],
    )
    result = run_json("solve", jobs, "--output", tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    header, *rows = book["Schedule"].values
    shown = [(row[0].replace("_x001B_", "\x1b"), *row[1:]) for row in rows]
    assert [dict(zip(header[:7], row[:7], strict=True)) for row in shown] == result["schedule"]
    assert {cell.data_type for cell in book["Schedule"]["A"]} == {"s"}
    assert dict(book["Summary"].values)["Total completion time"] == result["objective"]
    assert (
        run_json("check", jobs, "--sequence", tmp_path / "plan.xlsx")["objective"]
        == result["objective"]
    )

    run("solve", SHOP, *READY, *CLOCK, "--output", tmp_path / "plan.xlsx")
    first = list(openpyxl.load_workbook(tmp_path / "plan.xlsx")["Schedule"].values)[1]
    assert first[5] == datetime(2026, 3, 2, 22, 20)


@pytest.mark.parametrize("rows", ["machine", "job"])
def test_a_chart_shows_setups_busy_time_dates_and_the_gap(tmp_path, hard, rows):
    def draw(*arguments):
        run("solve", *arguments, "--gantt", tmp_path / "c.svg", "--gantt-by", rows)
        return ElementTree.parse(tmp_path / "c.svg").getroot()

    chart = draw(SHOP, *READY, *CLOCK)
    texts = {text.text for text in chart.iter(SVG + "text")}
    assert {"setup", "busy", "23:00", "2026-03-03"} <= texts
    jobs = [group for group in chart.iter(SVG + "g") if group.find(SVG + "title") is not None]
    assert [sum("url" in mark.get("fill", "") for mark in job) for job in jobs] == [2] * 5
    assert "not proved optimal (gap " in draw(hard, "--time-limit", 0).get("aria-label")
    jobs = write_csv(
        tmp_path / "jobs.csv", [("job", "p1", "lag", "p2"), *((name, 5, -2, 5) for name in HOSTILE)]
    )
    chart = draw(jobs)
    assert sum("Overlaps by 2" in title.text for title in chart.iter(SVG + "title")) == len(HOSTILE)
    assert not list(chart.iter(SVG + "script"))
