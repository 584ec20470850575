"""Whether a limit is kept is measured by `bench/run limits`."""

import re

import pytest

from program import run, run_json, write_csv


def least_named(done):
    return int(re.search(r"16 MB is too small: this needs at least (\d+) MB", done.stderr)[1])


@pytest.mark.parametrize(("jobs", "name_length"), [(30_000, 1), (300, 60_000)])
def test_a_limit_that_cannot_be_kept_names_one_that_can(tmp_path, jobs, name_length):
    rows = [[f"{job:0{name_length}}x", job % 7, job % 5] for job in range(jobs)]
    path = write_csv(tmp_path / "jobs.csv", [["job", "p1", "p2"], *rows])
    command = ["solve", path, "--time-limit", 0, "--memory-limit"]
    least = least_named(run(*command, 16, status=2))
    assert least > 16
    assert len(run_json(*command, least)["sequence"]) == jobs


def test_a_study_is_refused_before_it_starts(tmp_path):
    run("generate", "--set", "S1", "--jobs", "5,20000", "--out", tmp_path / "in")
    command = ["study", tmp_path / "in", "--out", tmp_path / "out", "--time-limit", 0]
    least = least_named(run(*command, "--memory-limit", 16, status=2))
    assert not list(tmp_path.glob("out/results/*"))
    assert run(*command, "--memory-limit", least).stdout.startswith("2 of 2")


def test_threads_that_do_not_fit_are_not_started(hard):
    result = run_json("solve", hard, "--time-limit", 0, "--memory-limit", 16, "--threads", 500)
    assert 1 < result["threads"] < 50
