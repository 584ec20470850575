import json
import os
import pty
import resource
import signal
import subprocess
from xml.etree import ElementTree

import pytest

from program import EXAMPLE, HOSTILE, KNOWN, PROGRAM, read_csv, run, run_json, start, write_csv


@pytest.mark.parametrize(("lags", "optimum"), [("min", 674), ("exact", 681)])
@pytest.mark.parametrize("bound", ["network", "pmtn"])
def test_worked_example(lags, optimum, bound):
    result = run_json(
        "solve", "-", "--lags", lags, "--bound", bound, "--threads", 3, input=EXAMPLE.read_text()
    )
    expected = {
        "status": "optimal",
        "stop_reason": "proved",
        "lags": lags,
        "objective": optimum,
        "lower_bound": optimum,
        "gap": 0,
        "sequence": list("35124"),
        "h1": optimum,
        "lb_pmtn": 476,
        "threads": 3 if bound == "pmtn" else 1,
        "format_version": 4,
    }
    assert expected.items() <= result.items()
    assert result["schedule"][0] == {"job": "3", "start1": 0, "end1": 4, "start2": 7, "end2": 24}
    assert run("--version").stdout == f"flowlag {result['version']}\n"


def test_heuristics_and_bounds():
    values = {name: h["objective"] for name, h in run_json("heuristic", EXAMPLE).items()}
    assert values == {"H1": 674, "H2": 682, "H3": 682, "H4": 674, "H5": 674, "H6": 674}
    assert list(run_json("heuristic", EXAMPLE, "--rule", "H2")) == ["H2"]
    bounds = run_json("bound", EXAMPLE)
    assert 476 == bounds["lb_pmtn"] < bounds["network"] <= 674


def test_known_optima_up_to_30_jobs():
    rows = [row for row in read_csv(KNOWN / "optima.csv") if int(row["jobs"]) <= 30]
    assert len(rows) > 50
    for row in rows:
        result = run_json("solve", KNOWN / f"{row['instance']}.csv", "--lags", row["lags"])
        assert (result["status"], result["objective"]) == ("optimal", int(row["best"])), row


@pytest.mark.parametrize(
    ("limit", "reason"),
    [
        (["--time-limit", 0], "time_limit"),
        (["--gap", 0.05], "gap"),
        (["--node-limit", 0], "node_limit"),
        (["--memory-limit", 0.01, "--bound", "pmtn"], "memory_limit"),
    ],
)
def test_a_stop_says_why_and_passes_the_check(hard, tmp_path, limit, reason):
    text = run("solve", hard, *limit, "--output", tmp_path / "r.json").stdout
    result = json.loads((tmp_path / "r.json").read_text())
    assert "not proved" in text
    assert (result["status"], result["stop_reason"]) == ("feasible", reason)
    run("check", hard, tmp_path / "r.json")


def test_ctrl_c_writes_the_best_result(hard, tmp_path):
    process = start("solve", hard, "--json", "--output", tmp_path / "r.json")
    row = process.stderr.readline()
    process.send_signal(signal.SIGINT)
    output, _ = process.communicate()
    assert all(word in row for word in ["best", "bound", "gap", "nodes"])
    assert "\x1b" not in row
    assert process.returncode == 130
    assert json.loads(output)["stop_reason"] == "interrupted"
    assert output == (tmp_path / "r.json").read_text()


def test_a_terminal_gets_one_live_line(hard):
    screen, terminal = pty.openpty()
    command = [PROGRAM, "solve", hard]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env={}) as process:
        shown = os.read(screen, 1000)
        process.terminate()
    assert shown.startswith(b"\r")
    assert b"\n" not in shown


@pytest.mark.parametrize("name", ["good.json", "good.csv"])
def test_start_from_a_file(hard, tmp_path, name):
    good = run_json("solve", hard, "--gap", 0.02, "--output", tmp_path / name)
    again = run_json("solve", hard, "--time-limit", 0, "--start", tmp_path / name)
    assert again["objective"] <= good["objective"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--time-limit", "-1"], "--time-limit"),
        (["--time-limit", "nan"], "--time-limit"),
        (["--node-limit", "-1"], "--node-limit"),
        (["--gap", "2"], "gap"),
        (["--lags", "max"], "--lags"),
        (["--bound", "lp"], "--bound"),
        (["--fast"], "--fast"),
        (["--start", "1,2,2"], "job 2 is in the sequence twice"),
        (["--start", "no.json"], "no.json: cannot be read"),
        (["--output", "no/such/r.json"], "cannot write no/such/r.json"),
        (["--output", "r.ods"], ".json, .csv or .xlsx"),
        (["--output", "./jobs.csv"], "will not overwrite"),
        (["--output", "link.csv"], "will not overwrite"),
    ],
)
def test_bad_usage(tmp_path, arguments, message):
    (tmp_path / "jobs.csv").write_text(EXAMPLE.read_text())
    (tmp_path / "link.csv").symlink_to("jobs.csv")
    done = run("solve", "jobs.csv", *arguments, status=2, cwd=tmp_path)
    assert message in done.stderr
    assert done.stdout == ""
    assert (tmp_path / "jobs.csv").read_text() == EXAMPLE.read_text()


def test_bad_input_names_file_line_and_cause(tmp_path):
    (tmp_path / "bad.csv").write_text("p1,p2\n1,2\n3,-4\n")
    assert (
        "bad.csv: line 3: job 2: p2 is negative"
        in run("solve", tmp_path / "bad.csv", status=2).stderr
    )


def test_a_failed_write_loses_nothing(tmp_path):
    (tmp_path / "r.json").write_text("earlier")
    done = run(
        "solve",
        EXAMPLE,
        "--output",
        tmp_path / "r.json",
        status=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    )
    assert json.loads(done.stdout)["objective"] == 674
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_results_are_in_the_units_of_the_input():
    result = run_json("solve", "-", input="p1;lag;p2\n0,1;0,2;0,05\n")
    assert (result["objective"], result["schedule"][0]["start2"]) == (0.35, 0.3)


def test_names_stay_text(tmp_path):
    jobs = write_csv(
        tmp_path / "jobs.csv",
        [["job", "p1", "p2"], *([name, 5 + k, 7 + k] for k, name in enumerate(HOSTILE))],
    )
    done = run("solve", jobs, "--output", tmp_path / "plan.csv", "--gantt", tmp_path / "plan.svg")
    assert "\x1b" not in done.stdout
    assert run_json("solve", jobs)["sequence"] == HOSTILE
    assert [row["job"] for row in read_csv(tmp_path / "plan.csv")] == ["'=SUM(A1)", *HOSTILE[1:]]
    chart = ElementTree.parse(tmp_path / "plan.svg").getroot()
    assert {node.tag.split("}")[1] for node in chart.iter()} == {
        "svg",
        "g",
        "rect",
        "path",
        "text",
        "title",
    }
    assert HOSTILE[1] in "".join(chart.itertext())
