"""--first and --last: how they are read, shown and checked."""

import json
from pathlib import Path
from typing import Any

import openpyxl
import pytest

from program import EXAMPLE, HOSTILE, run, run_json, write_csv

FIXED = ("--first", "4,2", "--last", "5")
CONDITION = "with the first 2 and last 1 jobs fixed"


def test_every_output_states_the_condition(tmp_path: Path) -> None:
    book, chart = tmp_path / "plan.xlsx", tmp_path / "plan.svg"
    text = run("solve", EXAMPLE, *FIXED, "--output", book, "--gantt", chart).stdout
    assert f"proved optimal {CONDITION}\nSequence  4 2 " in text
    assert chart.read_text().count(f"optimal {CONDITION}") == chart.read_text().count("optimal") > 0
    assert openpyxl.load_workbook(book)["Summary"]["B1"].value == f"proved optimal {CONDITION}"
    run("check", EXAMPLE, book)
    assert run("bound", EXAMPLE, *FIXED).stdout.count(CONDITION) == 2


def test_a_stopped_run_states_the_condition_of_its_bound(hard: Path) -> None:
    text = run("solve", hard, "--last", 7, "--time-limit", 0).stdout
    assert " with the last job fixed, a gap of " in text


@pytest.mark.parametrize(("command", "key"), [("solve", "lower_bound"), ("bound", "network")])
def test_the_json_records_the_condition(command: str, key: str) -> None:
    free, fixed = run_json(command, EXAMPLE), run_json(command, EXAMPLE, *FIXED)
    assert (free["first"], free["last"], fixed["first"], fixed["last"]) == (
        [],
        [],
        ["4", "2"],
        ["5"],
    )
    assert free[key] <= 674 < fixed[key]
    assert run_json(command, EXAMPLE, "--first", "")["first"] == []


def test_any_name_can_be_fixed(tmp_path: Path) -> None:
    names = [*HOSTILE, "two words", "plan.csv"]
    rows = [["job", "p1", "p2"], *([name, 1 + index, 3] for index, name in enumerate(names))]
    jobs, result = write_csv(tmp_path / "jobs.csv", rows), tmp_path / "result.json"
    quoted = ['"' + name.replace('"', '""') + '"' for name in names]
    run("solve", jobs, "--first", quoted[-1], "--last", ",".join(quoted[:-1]), "--output", result)
    found = run_json("check", jobs, result)
    assert (found["first"], found["last"]) == (names[-1:], names[:-1])
    assert "\x1b" not in run("check", jobs, result).stdout


def test_a_file_of_fixed_jobs_is_read_and_never_overwritten(tmp_path: Path) -> None:
    begun = write_csv(tmp_path / "begun.csv", [["job"], [4], [2]])
    assert run_json("solve", EXAMPLE, "--first", begun)["sequence"][:2] == ["4", "2"]
    refusal = run("solve", EXAMPLE, "--last", begun, "--output", begun, status=2).stderr
    assert "will not overwrite" in refusal


@pytest.mark.parametrize("command", ["solve", "bound"])
@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--first 1,9", '--first: there is no job named "9"'),
        ("--last 2,3,2", '--last: job "2" is named twice'),
        ("--first 1,2 --last 2", '--last: job "2" is in --first too'),
    ],
)
def test_a_bad_condition_is_refused(command: str, flags: str, message: str) -> None:
    assert message in run(command, EXAMPLE, *flags.split(), status=2).stderr


def test_a_start_must_keep_the_condition() -> None:
    run("solve", EXAMPLE, *FIXED, "--start", "4,2,1,3,5")
    for start, message in [
        ("4,1,2,3,5", 'job "1" at position 2, where --first puts "2"'),
        ("4,2,1,5,3", 'job "3" at position 5, where --last puts "5"'),
    ]:
        refusal = run("solve", EXAMPLE, *FIXED, "--start", start, status=2).stderr
        assert f"--start: it has {message}" in refusal


def test_check_claims_nothing_beyond_the_condition(tmp_path: Path) -> None:
    result, proof = tmp_path / "result.json", tmp_path / "proof"
    run("solve", EXAMPLE, *FIXED, "--output", result, "--proof", proof)
    text = run("check", EXAMPLE, result, "--proof", proof).stdout
    assert "the sequence starts with 4 2 and ends with 5" in text
    claims = [line for line in text.splitlines() if "optimal" in line or "no schedule" in line]
    assert len(claims) >= 2
    assert all(CONDITION in line for line in claims)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"first": ["2", "4"]}, 'job 2: "first" fixes it at position 1'),
        ({"last": ["5", "3"]}, 'job 5: "last" fixes it at position 4'),
        ({"last": ["9"]}, 'last: there is no job named "9"'),
        ({"last": ["4", "2", "1", "3", "5"]}, 'last: job "4" is in first too'),
    ],
)
def test_a_false_condition_is_a_fault(change: dict[str, Any], fault: str, tmp_path: Path) -> None:
    result = tmp_path / "result.json"
    result.write_text(json.dumps(run_json("solve", EXAMPLE, *FIXED) | change))
    assert fault in run_json("check", EXAMPLE, result, status=1)["faults"][0]


@pytest.mark.parametrize("kept", [{}, {"first": ["4"], "last": ["5"]}, {"last": ["5"]}])
def test_evidence_does_not_pass_for_a_wider_claim(kept: dict[str, Any], tmp_path: Path) -> None:
    run("generate", "--set", "S4", "--jobs", 16, "--out", tmp_path)
    jobs, path, proof = tmp_path / "S4_16_0.csv", tmp_path / "result.json", tmp_path / "proof"
    result = run_json("solve", jobs, *FIXED, "--proof", proof)
    assert result["certificate"]["bound"] > run_json("solve", jobs)["objective"]
    del result["first"], result["last"]
    path.write_text(json.dumps(result | kept))
    assert run_json("check", jobs, path, status=1)["faults"][0].startswith("the certificate")
    path.write_text(json.dumps(result | kept | {"certificate": None}))
    found = run_json("check", jobs, path, "--proof", proof, status=1)
    assert found["faults"][0].startswith("the proof is not valid")
    assert found["certified_bound"] is None
