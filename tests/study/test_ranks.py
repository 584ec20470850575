"""Several processes of one launcher. tests/system covers what each launcher tells them."""

import json
import os
import shlex
import shutil
import signal
import subprocess

import pytest

from program import BUILD, MPIRUN, PROGRAM, run, wait_until

needs_mpi = pytest.mark.skipif(not (BUILD / "flowlag-mpi").exists(), reason="built without MPI")


@pytest.fixture
def endless(hard, tmp_path):
    """A study that ends only if it is stopped."""
    (tmp_path / "in").mkdir()
    for name in "abcd":
        shutil.copy(hard, tmp_path / "in" / f"{name}.csv")
    return [PROGRAM, "study", tmp_path / "in", "--time-limit", "1000", "--threads", "1", "--out"]


def launch(*commands):
    """One for each rank, through a shell, since the mpirun of Open MPI 5.0.7 crashes on a colon."""
    cases = (f"{rank}) exec {shlex.join(map(str, words))};;" for rank, words in enumerate(commands))
    script = f"case $OMPI_COMM_WORLD_RANK in {' '.join(cases)} esac"
    line = [*MPIRUN, "-n", str(len(commands)), "sh", "-c", script]
    return subprocess.run(line, capture_output=True, text=True, timeout=120)


@needs_mpi
@pytest.mark.parametrize("failing", [0, 2])
def test_a_rank_that_cannot_write_ends_the_run(endless, tmp_path, failing):
    (tmp_path / "file").touch()
    outs = [tmp_path / ("file/out" if rank == failing else "out") for rank in range(3)]
    done = launch(*([*endless, out] for out in outs))
    assert done.returncode == 2
    assert f"error: {'rank 2: ' if failing else ''}cannot write {tmp_path}/file" in done.stderr


@needs_mpi
def test_a_rank_that_writes_elsewhere_is_noticed(hard, tmp_path):
    (tmp_path / "in").mkdir()
    for name in "abc":
        shutil.copy(hard, tmp_path / "in" / f"{name}.csv")
    study = [PROGRAM, "study", tmp_path / "in", "--time-limit", "0.3", "--threads", "1", "--out"]
    done = launch([*study, tmp_path / "here"], [*study, tmp_path / "there"])
    assert done.returncode == 2
    assert "all ranks must see the same folders" in done.stderr


@needs_mpi
def test_a_signal_to_one_rank_stops_all_and_keeps_their_work(endless, tmp_path):
    command = [*MPIRUN, "-n", "2", *endless, tmp_path / "out"]

    def busy_ranks():
        listed = ["ps", "--ppid", str(job.pid), "-o", "pid=,cputimes="]
        rows = subprocess.run(listed, capture_output=True, text=True).stdout.splitlines()
        return [int(row.split()[0]) for row in rows if int(row.split()[1]) > 0]

    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as job:
        wait_until(lambda: len(busy_ranks()) == 2)
        os.kill(busy_ranks()[1], signal.SIGTERM)
        assert b"The same command carries on" in job.stdout.read()
    results = [json.loads(path.read_text()) for path in tmp_path.glob("out/results/*")]
    assert (job.returncode, [r["stop_reason"] for r in results]) == (130, ["interrupted"] * 2)


@needs_mpi
@pytest.mark.parametrize("options", [[], ["--bind-to", "none"], ["--bind-to", "hwthread"]], ids=str)
def test_one_rank_has_all_cores_unless_it_is_bound_on_request(tmp_path, options):
    run("generate", "--set", "S1", "--jobs", 8, "--out", tmp_path / "in")
    study = ["study", tmp_path / "in", "--out"]
    run(*study, tmp_path / "alone")
    line = [*MPIRUN, *options, "-n", "1", PROGRAM, *study, tmp_path / "rank"]
    subprocess.run([word for word in line if word != "--oversubscribe"], check=True, timeout=120)
    alone, rank = (
        json.loads((tmp_path / out / "results/S1_8_0.json").read_text())["threads"]
        for out in ("alone", "rank")
    )
    assert rank == (1 if "hwthread" in options else alone)
    line = [*MPIRUN, *options, "-n", "1", PROGRAM, "solve", tmp_path / "in/S1_8_0.csv", "--json"]
    output = subprocess.check_output(
        [word for word in line if word != "--oversubscribe"], timeout=120
    )
    assert json.loads(output)["threads"] == rank


@pytest.mark.parametrize(
    "variable", ["OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_TASKS_PER_NODE"]
)
def test_ranks_without_mpi_share_their_node(tmp_path, variable):
    run("generate", "--set", "S1", "--jobs", 8, "--out", tmp_path / "in")
    run("study", tmp_path / "in", "--out", tmp_path, env={variable: "512"})
    assert json.loads((tmp_path / "results" / "S1_8_0.json").read_text())["threads"] == 1
