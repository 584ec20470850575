import json
import os
import resource
import shutil
import signal
import subprocess

import pytest

from program import BUILD, EXAMPLE, MPIRUN, PROGRAM, read_csv, run, start, wait_until, write_csv


@pytest.fixture(scope="module")
def instances(tmp_path_factory):
    folder = tmp_path_factory.mktemp("instances")
    run("generate", "--set", "S1,S4", "--jobs", "10,18", "--count", 8, "--out", folder)
    return folder


@pytest.fixture(scope="module")
def reference(instances, tmp_path_factory):
    out = tmp_path_factory.mktemp("reference")
    run("study", instances, "--out", out)
    return out


@pytest.fixture
def small(tmp_path):
    (tmp_path / "in").mkdir()
    shutil.copy(EXAMPLE, tmp_path / "in")
    return ["study", tmp_path / "in", "--out", tmp_path / "out"]


def table(out):
    """Without what may differ between runs."""
    return [row | {"seconds": "", "sequence": ""} for row in read_csv(out / "instances.csv")]


def stored(out):
    return {path.name: path.read_text() for path in out.glob("results/*.json")}


def test_a_result_with_fixed_jobs_is_not_taken_for_the_optimum(small, tmp_path):
    run(*small)
    path = tmp_path / "out/results/example.json"
    fixed = json.loads(run("solve", EXAMPLE, "--first", 4, "--json").stdout)
    assert fixed["objective"] > 674
    path.write_text(json.dumps(fixed | {"study": json.loads(path.read_text())["study"]}))
    run(*small)
    assert table(tmp_path / "out")[0]["objective"] == "674"


def test_the_summary_follows_from_the_instances(instances, reference):
    rows = [row for row in table(reference) if (row["set"], row["jobs"]) == ("S4", "18")]
    summary = {
        (row["set"], row["jobs"], row["method"]): row for row in read_csv(reference / "summary.csv")
    }
    h2 = summary["S4", "18", "H2"]
    gaps = [100 * (int(row["H2"]) / int(row["objective"]) - 1) for row in rows]
    to_best = [
        100 * (int(row["H2"]) / min(int(row[f"H{k}"]) for k in range(1, 7)) - 1) for row in rows
    ]
    bounds = [100 * (1 - int(row["lb_pmtn"]) / int(row["objective"])) for row in rows]
    assert (len(rows), h2["proved"]) == (8, "8")
    assert float(h2["mean_gap_low"]) == float(h2["mean_gap_high"]) == pytest.approx(sum(gaps) / 8)
    assert float(h2["worst_gap_high"]) == pytest.approx(max(gaps))
    assert float(h2["gap_to_best_heuristic"]) == pytest.approx(sum(to_best) / 8, abs=1e-6)
    assert int(h2["optimal_low"]) == gaps.count(0)
    assert float(summary["S4", "18", "LB_pmtn"]["mean_gap_low"]) == pytest.approx(sum(bounds) / 8)
    for name in stored(reference):
        run("check", (instances / name).with_suffix(".csv"), reference / "results" / name)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_study_carries_on(instances, reference, tmp_path, stop):
    process = start("study", instances, "--out", tmp_path, "--threads", 1)
    wait_until(lambda: stored(tmp_path))
    process.send_signal(stop)
    process.communicate()
    finished = {name: text for name, text in stored(tmp_path).items() if '"proved"' in text}
    assert process.returncode in (130, -signal.SIGKILL)
    run("study", instances, "--out", tmp_path)
    assert finished.items() < stored(tmp_path).items()
    assert table(tmp_path) == table(reference)


def test_a_full_disk_loses_nothing(instances, reference, tmp_path):
    limit = min(map(len, stored(reference).values())) + 400
    done = run(
        "study",
        instances,
        "--out",
        tmp_path,
        status=2,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    assert "cannot write" in done.stderr
    run("study", instances, "--out", tmp_path)
    assert table(tmp_path) == table(reference)


def test_two_runs_share_one_folder(instances, reference, tmp_path):
    for process in [start("study", instances, "--out", tmp_path) for _ in range(2)]:
        assert process.communicate()[0].startswith("32 of 32")
    assert table(tmp_path) == table(reference)


def test_shards_merge(instances, reference, tmp_path):
    for shard, count in [("1/3", 11), ("3/3", 21), ("2/3", 32)]:
        run("study", instances, "--out", tmp_path, "--shard", shard)
        assert len(stored(tmp_path)) == count
    before = stored(tmp_path)
    run("study", instances, "--out", tmp_path)
    assert (stored(tmp_path), table(tmp_path)) == (before, table(reference))


@pytest.mark.skipif(not (BUILD / "flowlag-mpi").exists(), reason="built without MPI")
def test_mpi_ranks_survive_a_kill(instances, reference, tmp_path):
    command = [*MPIRUN, "-n", "3", PROGRAM, "study", instances, "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as first:
        wait_until(lambda: stored(tmp_path))
        ranks = subprocess.check_output(["pgrep", "-P", str(first.pid), "flowlag-mpi"]).split()
        os.kill(int(ranks[-1]), signal.SIGKILL)
    assert first.returncode != 0
    for path in sorted(tmp_path.glob("results/*.json"))[::2]:
        path.unlink()
    second = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    assert second.stdout.count("32 of 32") == 1
    assert table(tmp_path) == table(reference)
    assert "libmpi" not in subprocess.check_output(["ldd", PROGRAM], text=True)


def test_changes_are_noticed_and_nothing_is_lost(small, tmp_path):
    out = tmp_path / "out"
    run(*small)
    first = stored(out)
    assert "superseded" in run(*small, "--lags", "exact").stderr
    assert table(out)[0]["objective"] == "681"
    run(*small)
    assert stored(out) == first
    (tmp_path / "in" / "example.csv").write_text("p1,p2\n1,2\n")
    run(*small)
    assert table(out)[0]["objective"] == "3"
    (out / "results" / "example.json").write_text("{")
    run(*small)
    assert table(out)[0]["objective"] == "3"


def test_open_instances_are_intervals_and_are_retried(small, hard, tmp_path):
    out = tmp_path / "out"
    shutil.copy(hard, tmp_path / "in")
    run(*small, "--time-limit", 0.2)
    before = stored(out)
    run(*small, "--time-limit", 0.1)
    assert stored(out) == before
    run(*small, "--time-limit", 0.25)
    old, new = (json.loads(files["S4_200_0.json"]) for files in (before, stored(out)))
    assert old["lower_bound"] <= new["lower_bound"] < new["objective"] <= old["objective"]
    assert new["study"]["time_limit"] == 0.25
    assert table(out)[0]["status"] == "feasible"
    assert "| S4 | min | 200 | \\[" in (out / "summary.md").read_text()


def test_the_time_limit_cuts_the_heuristics_short(small, tmp_path):
    out = tmp_path / "out"
    run("generate", "--set", "S2", "--jobs", 20_000, "--out", tmp_path / "in")
    assert "cut short on 1 of the instances" in run(*small, "--time-limit", 0).stderr
    large, example = table(out)
    assert (large["H6"], large["status"], example["H6"]) == ("", "feasible", "674")
    assert "| S2 | min | 20000 | - | - |" in (out / "summary.md").read_text()
    before = stored(out)
    run(*small, "--time-limit", 0)
    assert stored(out) == before


def test_a_longer_limit_adds_the_missing_heuristics(small, tmp_path):
    run(*small, "--time-limit", 10)
    path = tmp_path / "out" / "results" / "example.json"
    path.write_text(path.read_text().replace('"H3": 682', '"H3": null'))
    run(*small, "--time-limit", 10)
    assert table(tmp_path / "out")[0]["H3"] == ""
    assert {row["gap_to_best_heuristic"] for row in read_csv(tmp_path / "out/summary.csv")} == {""}
    run(*small, "--time-limit", 20)
    assert table(tmp_path / "out")[0]["H3"] == "682"


def test_a_bad_file_does_not_stop_the_rest(small, tmp_path):
    (tmp_path / "in" / "bad.csv").write_text("p1,p2\n1,x\n")
    block = "number of jobs, number of machines\n2 2 1 1 1\nprocessing times :\n1 {}\n3 4\n"
    (tmp_path / "in" / "two.txt").write_text(block.format(2) + block.format(9))
    assert "bad.csv: line 2" in run(*small, status=2).stderr
    assert [row["instance"] for row in table(tmp_path / "out")] == ["example", "two_1", "two_2"]


def test_own_heuristics_are_priced_and_their_names_stay_text(small, tmp_path):
    out = tmp_path / "out"
    name = "@<b>x&y_%|\\z"
    orders = write_csv(
        tmp_path / "orders.csv", [["instance", "sequence"], ["example.csv", "3 5 2 1 4"]]
    )
    values = write_csv(tmp_path / "values.csv", [["instance", "objective"], ["example", 673]])
    done = run(*small, "--compare", f"{name}={orders}", "--compare", f"low={values}")
    assert table(out)[0]["'" + name] == "682"
    for text in done.stderr, (out / "report.html").read_text(), (out / "summary.md").read_text():
        assert "below the proven lower bound of 674" in text
        assert "<b>" not in text
    assert r"x\&y\_\%\textbar{}\textbackslash{}z" in (out / "summary.tex").read_text()
    write_csv(orders, [["instance", "sequence"], ["example", "3 5 2 1"]])
    assert (
        "orders.csv: line 2: job 4 is missing"
        in run(*small, "--compare", f"a={orders}", status=2).stderr
    )
