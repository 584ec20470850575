import json

import pytest

from program import EXAMPLE, run, run_json


def check_changed(tmp_path, change, lags="min", status=1, flags=()):
    result = run_json("solve", EXAMPLE, "--lags", lags)
    change(result)
    (tmp_path / "r.json").write_text(json.dumps(result))
    done = run("check", EXAMPLE, tmp_path / "r.json", *flags, status=status)
    return done.stdout + done.stderr


def shift(position, **by):
    def change(result):
        for key, amount in by.items():
            result["schedule"][position][key] += amount

    return change


def test_it_says_what_rests_on_the_search(tmp_path):
    text = check_changed(tmp_path, lambda _: None, status=0)
    assert "recomputed from the certificate" in text
    assert "not verified: the lower bound 674" in text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (shift(0, start1=-1, end1=-1), "job 3: it starts on machine 1 at -1"),
        (shift(1, end1=-1), "job 5: it runs for 32 on machine 1"),
        (shift(2, start2=-1, end2=-1), "job 1: it waits 83, less than its lag"),
        (shift(3, start2=-1, end2=-1), "job 2: it starts on machine 2 at 183"),
        (lambda result: result["schedule"].reverse(), "job 3: the sequence has it at position 1"),
        (lambda result: result["sequence"].pop(), "job 4: it is missing"),
        (lambda result: result["sequence"].append("3"), "job 3: it is in the sequence twice"),
        (lambda result: result.update(objective=673), "add up to 674"),
        (lambda result: result.update(lower_bound=675), "the lower bound 675 is above"),
        (lambda result: result.update(lower_bound=600), "called optimal"),
        (
            lambda result: result.update(lags="exact"),
            "job 2: it waits 106, more than its exact lag",
        ),
        (lambda result: result["certificate"].update(bound=675), "claims a bound of 675"),
        (lambda result: result["certificate"]["prices"].reverse(), "the certificate is not valid"),
    ],
)
def test_each_fault_is_named(tmp_path, change, message):
    assert message in check_changed(tmp_path, change)


def test_the_kind_of_lag_comes_from_the_result_unless_given(tmp_path):
    assert "exact lags" in check_changed(tmp_path, lambda _: None, "exact", 0)
    assert "FAULT" in check_changed(tmp_path, lambda _: None, "min", 1, ["--lags", "exact"])


def test_a_later_format_is_refused(tmp_path):
    assert "later flowlag" in check_changed(
        tmp_path, lambda result: result.update(format_version=5), status=2
    )


def test_any_order_is_priced():
    assert run_json("check", EXAMPLE, "--sequence", "3,5,2,1,4")["objective"] == 682
    assert (
        run_json("check", EXAMPLE, "--sequence", "3 5 1 2 4", "--lags", "exact")["objective"] == 681
    )
    assert "no such job" in run("check", EXAMPLE, "--sequence", "3,5,1,2,9", status=1).stdout


def test_it_says_which_lags_and_ready_times_it_certified(tmp_path):
    path = tmp_path / "r.json"
    run("solve", EXAMPLE, "--lags", "exact", "--ready", "2.5,40", "--output", path)
    found = run_json("check", EXAMPLE, path)
    assert (found["lags"], found["ready"]) == ("exact", [2.5, 40])
    found = run_json("check", EXAMPLE, "--sequence", "3,5,1,2,4")
    assert (found["lags"], found["ready"]) == ("min", [0, 0])


def test_a_result_that_is_only_priced_is_not_called_valid_unread(tmp_path):
    run("solve", EXAMPLE, "--output", tmp_path / "r.json")
    text = run("check", EXAMPLE, "--sequence", tmp_path / "r.json", "--lags", "exact").stdout
    assert "not verified: the result's times" in text
    assert "Valid as an order, with total completion time 681" in text


@pytest.mark.parametrize("name", ["plan.json", "plan.csv"])
def test_ready_times_may_be_moments_under_a_clock(name, tmp_path):
    clock = ("--unit", "min", "--clock", "2026-03-02 06:00", "--ready", "0,07:30")
    run("solve", EXAMPLE, *clock, "--output", tmp_path / name)
    assert run_json("check", EXAMPLE, tmp_path / name, *clock)["ready"] == [0, 90]
