import json
import resource

import pytest

import flowlag
from program import EXAMPLE, read_csv, run, run_json, start, wait_until


@pytest.fixture(scope="module")
def refined(tmp_path_factory):
    """An instance, and a checkpoint with potentials that leaves a gap."""
    folder = tmp_path_factory.mktemp("refined")
    run("generate", "--set", "S4", "--jobs", 45, "--out", folder)
    jobs, saved = folder / "S4_45_0.csv", folder / "saved"
    result = run_json("solve", jobs, "--checkpoint", saved, "--gap", 0.002, "--threads", 1)
    assert result["stop_reason"] == "gap"
    assert saved.stat().st_size > 10_000
    return jobs, saved.read_bytes(), result


def test_the_last_proof_covers_all_runs(refined, tmp_path):
    jobs, stored, first = refined
    saved, result, proof = tmp_path / "saved", tmp_path / "result.json", tmp_path / "proof"
    saved.write_bytes(stored)
    at_once = run_json("solve", jobs, "--checkpoint", saved, "--time-limit", 0)
    assert at_once["objective"] == first["objective"]
    assert at_once["lower_bound"] == first["lower_bound"]
    run(
        "solve",
        jobs,
        "--checkpoint",
        saved,
        "--time-limit",
        0,
        "--output",
        result,
        "--proof",
        proof,
    )
    checked = run_json("check", jobs, result, "--proof", proof, "--threads", 2)
    assert checked["certified_bound"] == first["lower_bound"]
    assert saved.stat().st_size > 0.9 * len(stored)
    run("solve", jobs, "--checkpoint", saved, "--output", result, "--proof", proof)
    optimum = run_json("solve", jobs)["objective"]
    assert run_json("check", jobs, result, "--proof", proof)["certified_bound"] == optimum


@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        (lambda data: data[:-1], [], "is damaged"),
        (lambda data: data[: len(data) // 2], [], "is damaged"),
        (lambda data: data + b"\0", [], "is damaged"),
        (lambda data: data[:5000] + bytes([data[5000] ^ 1]) + data[5001:], [], "is damaged"),
        (lambda data: data[:19] + b"\3" + data[20:], [], "needs a later flowlag"),
        (lambda data: EXAMPLE.read_bytes(), [], "no flowlag checkpoint"),
        (lambda data: data, ["--lags", "exact"], "is for other jobs"),
        (lambda data: data, ["--first", 3], "is for other jobs"),
        (lambda data: data, ["--ready", "0,500"], "is for other jobs"),
    ],
)
def test_an_unfit_checkpoint_is_refused_and_kept(refined, tmp_path, change, flags, message):
    jobs, stored, _ = refined
    saved = tmp_path / "saved"
    saved.write_bytes(change(stored))
    error = run("solve", jobs, "--checkpoint", saved, *flags, status=2).stderr
    assert f"{saved}: " in error
    assert message in error
    assert saved.read_bytes() == change(stored)


def test_after_a_kill_the_last_checkpoint_serves(hard, tmp_path):
    saved = tmp_path / "saved"
    with start("solve", hard, "--checkpoint", saved, "--quiet") as process:
        wait_until(saved.exists)
        process.kill()
    fresh = run_json("solve", hard, "--time-limit", 0)
    resumed = run_json("solve", hard, "--checkpoint", saved, "--time-limit", 0)
    assert resumed["objective"] < fresh["objective"]


def test_a_checkpoint_that_cannot_be_written_loses_no_result(refined, tmp_path):
    jobs, stored, _ = refined
    saved = tmp_path / "saved"
    saved.write_bytes(stored)
    done = run(
        *("solve", jobs, "--checkpoint", saved, "--time-limit", 0),
        status=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)),
    )
    assert json.loads(done.stdout)["sequence"]
    assert saved.read_bytes() == stored
    for clash in (["--output", "x.json", "--checkpoint", "x.json"], ["--checkpoint", jobs]):
        assert "already uses" in run("solve", jobs, *clash, status=2, cwd=tmp_path).stderr


def test_python_and_studies(refined, hard, tmp_path):
    jobs, stored, first = refined
    (tmp_path / "saved").write_bytes(stored)
    result = flowlag.solve(flowlag.read(jobs), checkpoint=tmp_path / "saved", time_limit=0)
    assert result.objective == first["objective"]
    with pytest.raises(ValueError, match="is for other jobs"):
        flowlag.solve(flowlag.read(EXAMPLE), checkpoint=tmp_path / "saved")

    both, out = [flowlag.read(EXAMPLE), flowlag.read(hard)], tmp_path / "out"
    for limit in 0.3, 0.4:
        flowlag.study(both, out, time_limit=limit, checkpoints=True)
    assert [row["status"] for row in read_csv(out / "instances.csv")] == ["optimal", "feasible"]
    assert [path.name.split(".")[0] for path in out.glob("checkpoints/*")] == ["S4_200_0"]


def test_a_second_run_on_one_checkpoint_is_refused(hard, tmp_path):
    flags = ["solve", hard, "--checkpoint", tmp_path / "saved", "--threads", 1]
    first = start(*flags)
    try:
        wait_until(lambda: any(tmp_path.glob(".saved.lock")))
        assert "another run" in run(*flags, "--time-limit", 0, status=2).stderr
    finally:
        first.kill()
        first.communicate()
    run(*flags, "--time-limit", 0)
    assert [file.name for file in tmp_path.iterdir()] == ["saved"]
