"""Proofs through the program, the package and studies."""

import gzip
import json
import os
import re
import shutil
import signal

import pytest

import flowlag
from program import EXAMPLE, KNOWN, ROOT, read_csv, run, run_json, start


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    """An instance whose proof needs potentials, with its result and that proof."""
    folder = tmp_path_factory.mktemp("proved")
    run("generate", "--set", "S4", "--jobs", 40, "--out", folder)
    files = folder / "S4_40_0.csv", folder / "r.json", folder / "r.proof"
    run("solve", files[0], "--output", files[1], "--proof", files[2], "--threads", 1)
    return files


def check(proved, proof, *flags, status):
    done = run("check", *proved[:2], "--proof", proof, *flags, status=status)
    return done.stdout + done.stderr


def test_optimality_is_verified(proved):
    findings = run_json("check", *proved[:2], "--proof", proved[2])
    assert findings["certified_bound"] == findings["objective"]
    assert findings["unverified"] == []
    assert "nothing rests on the solver's search" in findings["verified"][-1]
    assert run_json("check", *proved[:2])["certified_bound"] < findings["objective"]


@pytest.mark.parametrize(
    "limit", [("--time-limit", 0), ("--time-limit", 1), ("--gap", 0.02), ("--node-limit", 10)]
)
def test_a_stopped_run_proves_its_bound(hard, tmp_path, limit):
    result, proof = tmp_path / "r.json", tmp_path / "p"
    bound = run_json("solve", hard, *limit, "--output", result, "--proof", proof)["lower_bound"]
    findings = run_json("check", hard, result, "--proof", proof)
    assert (findings["certified_bound"], findings["unverified"]) == (bound, [])


def test_ctrl_c_leaves_a_proof(hard, tmp_path):
    result, proof = tmp_path / "r.json", tmp_path / "p"
    with start("solve", hard, "--output", result, "--proof", proof) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert process.returncode == 130
    bound = run_json("check", hard, result, "--proof", proof)["certified_bound"]
    assert bound == json.loads(result.read_text())["lower_bound"]


def test_decimals_windows_and_the_order_of_the_jobs(tmp_path):
    rows = ["a,1.5,8,9.5,5", "b,3,7.25,,1", "c,0.5,3,4,1.75", "d,3,7.25,,1"]
    jobs, result, proof = tmp_path / "jobs.csv", tmp_path / "r.json", tmp_path / "p"
    jobs.write_text("\n".join(["job,p1,lag,max_lag,p2", *rows]))
    solved = run_json("solve", jobs, "--proof", proof)
    jobs.write_text("\n".join(["job,p1,lag,max_lag,p2", *reversed(rows)]))
    result.write_text(json.dumps(solved | {"certificate": None}))
    findings = run_json("check", jobs, result, "--proof", proof)
    assert findings["certified_bound"] == solved["objective"]


def flipped(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 4]) + data[middle + 1 :]


@pytest.mark.parametrize(
    ("change", "status", "message"),
    [
        (lambda data: data[: len(data) // 2], 2, "p: it is cut off"),
        (lambda data: data[:-3], 2, "p: it is cut off"),
        (lambda data: gzip.decompress(data)[:-1], 2, "p: it is cut off"),
        (flipped, 2, "p: it is damaged"),
        (lambda data: b"", 2, "p: it is no flowlag proof"),
        (lambda data: EXAMPLE.read_bytes(), 2, "p: it is no flowlag proof"),
        (lambda data: b"flowlag proof\n\x7e", 2, "needs a later flowlag"),
        (lambda data: data + data, 1, "there is more after its end"),
        (lambda data: b"flowlag proof\n\x02" + b"\xff" * 11, 1, "a number is too long"),
    ],
)
def test_a_spoilt_proof_gets_a_message(proved, tmp_path, change, status, message):
    (tmp_path / "p").write_bytes(change(proved[2].read_bytes()))
    assert message in check(proved, tmp_path / "p", status=status)


def test_a_proof_of_something_else_is_a_fault(proved, tmp_path):
    other = tmp_path / "p"
    assert "p: it cannot be read" in check(proved, other, status=2)
    run("solve", EXAMPLE, "--proof", other)
    assert "for another instance" in check(proved, other, status=1)
    run("solve", proved[0], "--proof", other, "--lags", "exact")
    assert "another kind of lag" in check(proved, other, status=1)
    run("solve", proved[0], "--proof", other, "--time-limit", 0)
    assert re.search(r"given as \d+, but the proof is of \d+", check(proved, other, status=1))


def test_the_limits_of_a_check(proved):
    assert "its time limit of 0 s" in check(proved, proved[2], "--time-limit", 0, status=2)
    assert "its memory limit" in check(proved, proved[2], "--memory-limit", 8, status=2)


def test_a_proof_that_cannot_be_kept_is_refused_before_the_search(hard, tmp_path):
    assert "cannot write" in run("solve", hard, "--proof", tmp_path / "no/p", status=2).stderr
    assert "already uses" in run("solve", hard, "--proof", hard, status=2).stderr
    nowhere = os.environ | {"TMPDIR": str(tmp_path / "no")}
    assert "TMPDIR" in run("solve", hard, "--proof", tmp_path / "p", env=nowhere, status=2).stderr


def test_the_result_outlives_a_full_disk():
    done = run("solve", EXAMPLE, "--proof", "/dev/full", status=2)
    assert json.loads(done.stdout)["objective"] == 674
    with pytest.raises(OSError, match="cannot write") as failure:
        flowlag.solve(flowlag.read(EXAMPLE), proof="/dev/full")
    assert failure.value.result.objective == 674


def test_python(tmp_path):
    instance, proof = flowlag.read(KNOWN / "S2_50_0.csv"), tmp_path / "p"
    result = flowlag.solve(instance, proof=proof)
    assert flowlag.check(instance, result, proof=proof).certified_bound == result.objective
    with pytest.raises(RuntimeError, match="time limit"):
        flowlag.check(instance, result, proof=proof, time_limit=0)
    proof.write_bytes(proof.read_bytes()[:-20])
    with pytest.raises(ValueError, match="cut off"):
        flowlag.check(instance, result, proof=proof)


def test_a_study_adds_proofs_to_its_results_and_keeps_them_together(hard, tmp_path):
    folder, out = tmp_path / "in", tmp_path / "out"
    run("generate", "--set", "S1,S4", "--jobs", 20, "--out", folder)
    shutil.copy(hard, folder)

    def checked(*flags):
        run("study", folder, "--out", out, *flags)
        rows = read_csv(out / "instances.csv")
        for row in (row for row in rows if row.get("checked") == "yes"):
            name = row["instance"]
            files = folder / f"{name}.csv", out / f"results/{name}.json"
            findings = run_json("check", *files, "--proof", out / f"proofs/{name}.proof")
            assert findings["certified_bound"] == int(row["lower_bound"])
        return {row["instance"]: row.get("checked") for row in rows}

    assert set(checked("--time-limit", 0).values()) == {None}
    assert set(checked("--time-limit", 1, "--proofs").values()) == {"yes"}
    run("study", folder, "--out", out, "--time-limit", 0, "--lags", "exact", "--proofs")
    assert set(checked("--time-limit", 0).values()) == {"yes"}

    result = out / "results/S4_200_0.json"
    record = json.loads(result.read_text())
    record["study"]["checked_bound"] -= 1
    result.write_text(json.dumps(record))
    assert checked("--time-limit", 0) == {"S1_20_0": "yes", "S4_20_0": "yes", "S4_200_0": "no"}


def test_the_checker_includes_nothing_from_outside_its_folder():
    sources = list((ROOT / "src/check/proof").iterdir())
    included = {
        name for path in sources for name in re.findall(r'#include "(.*)"', path.read_text())
    }
    assert included == {f"check/proof/{path.name}" for path in sources if path.suffix == ".hpp"}
