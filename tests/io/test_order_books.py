"""Order books and replans as people bring them. Each row of books/answers.tsv is a solve.

`earlier` holds the solves that come first. `optimum` is empty if the file does not settle it, and
with `or refuse`, a refusal with that text is right too. `job` is a name in the sequence.
"""

import csv
import json
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from answers import pasted
from program import PROGRAM, run, run_json

BOOKS = Path(__file__).parent / "books"
LINES = (BOOKS / "answers.tsv").read_text(encoding="utf-8").splitlines()
ANSWERS = list(csv.DictReader(LINES, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["file"])
def test_answers(answer, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(BOOKS, tmp_path / "books"))
    for earlier in filter(None, answer["earlier"].split(";")):
        run("solve", *shlex.split(earlier))
    command = ["solve", answer["file"], *shlex.split(answer["flags"]), "--output", "result.json"]
    done = subprocess.run([PROGRAM, *command], capture_output=True, text=True)
    if done.returncode != 0:
        assert answer["or refuse"], done.stderr
        assert answer["or refuse"] in pasted(*command)[0].replace(answer["file"], "")
    result = json.loads(Path("result.json").read_text(encoding="utf-8"))
    if done.returncode == 0:
        assert result["objective"] == pytest.approx(float(answer["optimum"]), abs=1e-6)
        assert not answer["job"] or answer["job"] in result["sequence"]
    # What settled the reading is recorded, the zone too.
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    assert run_json("check", answer["file"], "result.json")["objective"] == result["objective"]


def test_a_past_in_which_all_was_done_at_once_is_a_fault():
    run("check", BOOKS / "started.csv", BOOKS / "started-false.json", status=1)


def test_all_problems_of_an_export_are_named_with_one_command_that_settles_them(tmp_path):
    (tmp_path / "export.csv").write_text(
        "Order;Item;Order date;Saw (min);Dry (shifts);Paint (min);Delivery date\n"
        "A;4711;01/02/2026;30;1;60;04/03/2026 00:00\n"
        "B;815;02/02/2026;45;0;20;05/03/2026 00:00\n"
    )
    refusal, done = pasted("solve", "export.csv", "--clock", "2026-03-02 06:00", cwd=tmp_path)
    for flag in "--columns", "--ignore", "--column-unit", "--dates dmy", "--midnight":
        assert flag in refusal.splitlines()[-1]
    assert "Item" not in refusal.splitlines()[-1]
    assert "Total tardiness  0, proved optimal" in done.stdout


@pytest.mark.parametrize(
    ("start", "zone", "end"),
    [
        ("2026-03-28 21:00", "Europe/Berlin", "2026-03-29 08:00"),
        ("2026-10-24 21:00", "Europe/Berlin", "2026-10-25 06:00"),
        ("2026-03-07 21:00", "America/New_York", "2026-03-08 08:00"),
        ("2026-03-28 21:00", "none", "2026-03-29 07:00"),
    ],
)
def test_a_lag_lasts_real_hours(tmp_path, start, zone, end):
    flags = ["--unit", "h", "--clock", start, "--time-zone", zone, "--output", tmp_path / "p.csv"]
    run("solve", "-", *flags, input="p1,lag,p2\n1,8,1\n")
    assert next(csv.DictReader((tmp_path / "p.csv").open()))["end2"] == end


def test_shifts_stay_by_the_wall_clock():
    flags = ["--unit", "h", "--clock", "2026-03-28 06:00", "--shifts", "6am-2pm"]
    assert run_json("solve", "-", *flags, input="p1,p2\n9,0\n")["objective"] == 24


@pytest.mark.parametrize(
    ("key", "false"),
    [
        ("file_order", 1),
        ("saving_percent", 99),
        ("mean_completion", 1),
        ("idle", [7, 7]),
        ("unit", "h"),
    ],
)
def test_check_verifies_each_figure(tmp_path, key, false):
    (tmp_path / "jobs.csv").write_text("p1 (min),p2 (min)\n9,4\n2,5\n")
    result = run_json("solve", tmp_path / "jobs.csv") | {key: false}
    found = run_json("check", tmp_path / "jobs.csv", "-", input=json.dumps(result), status=1)
    assert key in " ".join(found["faults"])
