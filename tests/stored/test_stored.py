"""What users stored with a release still opens. The samples beside this file never change."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

import flowlag
from program import EXAMPLE, read_csv, run, run_json


@pytest.mark.parametrize(
    "sample", sorted(Path(__file__).parent.glob("format-*")), ids=lambda path: path.name
)
def test_a_stored_study_is_used_as_it_is(sample, tmp_path):
    shutil.copytree(sample, tmp_path, dirs_exist_ok=True)
    run("study", "in", "--out", "out", cwd=tmp_path)
    assert read_csv(tmp_path / "out/instances.csv") == read_csv(sample / "out/instances.csv")
    for result in sample.glob("out/results/*.json"):
        instance = sample / "in" / f"{result.stem}.csv"
        assert (tmp_path / "out/results" / result.name).read_text() == result.read_text()
        assert run_json("check", instance, result)["certified_bound"] > 0
        run("solve", instance, "--start", result, "--time-limit", 0)


@pytest.mark.parametrize(
    "proof",
    sorted(Path(__file__).parent.glob("proof-*/*.proof")),
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_a_stored_proof_is_verified(proof):
    result = proof.with_suffix(".json")
    findings = run_json("check", proof.parent / "jobs.csv", result, "--proof", proof)
    assert findings["certified_bound"] == json.loads(result.read_text())["lower_bound"]


def test_stored_pickles_open_and_gain_the_later_fields():
    result, solution = pickle.loads((Path(__file__).parent / "pickles-1/plans.pickle").read_bytes())
    assert result.instance == flowlag.read(EXAMPLE) == solution.instance
    assert (result.objective, result.makespan, result.history) == (674, 201, [])
    assert (result.first, result.last) == ([], [])
    assert solution == flowlag.heuristic(result.instance, "H2")
    assert flowlag.check(result.instance, result)


@pytest.mark.parametrize("plan", ["plan.json", "plan.xlsx"])
def test_a_stored_replan_is_verified_and_can_be_replanned(plan):
    sample = Path(__file__).parent / "replan-3"
    jobs, stored = sample / "jobs.csv", json.loads((sample / "plan.json").read_text())
    findings = run_json("check", jobs, sample / "plan.json", "--proof", sample / "plan.proof")
    assert findings["certified_bound"] == stored["objective"]
    again = run_json("solve", jobs, "--replan", sample / plan, "--now", "2026-03-05 15:00")
    assert again["schedule"] == stored["schedule"]


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_checkpoint_carries_on(tmp_path, version):
    shutil.copytree(Path(__file__).parent / f"checkpoint-{version}", tmp_path, dirs_exist_ok=True)
    stopped = json.loads((tmp_path / "stopped.json").read_text())
    flags = ["jobs.csv", "--checkpoint", "jobs.checkpoint"]
    at_once = run_json("solve", *flags, "--time-limit", 0, cwd=tmp_path)
    assert at_once["objective"] == stopped["objective"]
    assert version == 1 or at_once["lower_bound"] == stopped["lower_bound"]
    run("solve", *flags, "--output", "result.json", "--proof", "proof", cwd=tmp_path)
    findings = run_json("check", "jobs.csv", "result.json", "--proof", "proof", cwd=tmp_path)
    assert findings["certified_bound"] == findings["objective"] > stopped["lower_bound"]


def test_a_result_keeps_the_reading_that_it_had():
    """Its solve left the deadlines out, rounded a break at 12:20, and knew no summer time."""
    sample = Path(__file__).parent / "reading-3"
    for name in "plain", "book":
        result = sample / f"{name}.json"
        proof = ["--proof", result.with_suffix(".proof")]
        findings = run_json("check", sample / "jobs.csv", result, *proof)
        assert findings["certified_bound"] == json.loads(result.read_text())["objective"]
    findings = run_json("check", sample / "jobs.csv", sample / "plain.json")
    assert "deadline" in " ".join(findings["unverified"])


@pytest.mark.parametrize("plan", ["plan.json", "plan.xlsx", "plan.csv"])
def test_a_stored_state_of_the_shop_is_verified_and_can_be_replanned(plan):
    sample = Path(__file__).parent / "replan-4"
    jobs, stored = sample / "jobs.csv", json.loads((sample / "plan.json").read_text())
    assert run_json("check", jobs, sample / plan)["objective"] == stored["objective"]
    again = run_json("solve", jobs, "--replan", sample / plan, "--now", "2026-03-27 10:00")
    assert again["schedule"] == stored["schedule"]
