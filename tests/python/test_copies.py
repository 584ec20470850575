"""Copies of an instance, and what it gives back."""

import pickle
from datetime import date, datetime, timedelta

import numpy
import pandas
import pytest

import flowlag
from flowlag import Instance

SHOP = {
    "clock": "2026-03-26 06:00",
    "shifts": "Mon-Fri 06:00-14:00",
    "closed1": ["2026-03-27 08:00..10:00"],
    "no_pauses": True,
    "ready": (0, 30),
    "lags": "exact",
    "objective": "late-jobs",
    "unit": "min",
}
JOBS = {
    "job": ["a", "007", "c;d", "e"],
    "p1": [90, 60.5, 120, 45],
    "lag": 20,
    "p2": [30, 200, 80, 10],
    "setup2": [0, 5, 0, 5],
    "weight": [1, 2.5, 3, 1],
    "release": [None, datetime(2026, 3, 26, 9), None, None],
    "due": ["2026-03-26 24:00", datetime(2026, 3, 30, 12), None, datetime(2026, 3, 27, 7)],
}
CHAIN = [("a", "007", "c;d")]
BOOK = Instance(**JOBS, **SHOP, before=CHAIN, name="week")
PLAIN = Instance(p1=[3, 1 / 3], lag=[1, 2], max_lag=[None, 4], p2=[5, 6])


@pytest.mark.parametrize(
    "instance", [BOOK, PLAIN, Instance(p1=[1], p2=[2], due=[46083], dates="durations")]
)
def test_each_copy_is_the_same_problem(instance):
    names = instance.job
    for copy in (
        instance.replace(),
        instance.replace(due=instance.due, dates="durations"),
        instance.subset(names),
        Instance(instance.to_frame()),
        Instance(pickle.loads(pickle.dumps(instance.to_frame())).copy()),
        pickle.loads(pickle.dumps(instance)),
    ):
        assert copy == instance
        assert flowlag.evaluate(copy, names).schedule == flowlag.evaluate(instance, names).schedule


def test_the_attributes_make_the_instance_again():
    assert (BOOK.clock, BOOK.time_zone) == (datetime(2026, 3, 26, 6), "Europe/Berlin")
    assert (BOOK.shifts, BOOK.closed, BOOK.no_pauses) == (["Mon-Fri 06:00-14:00"], [], True)
    keys = [*JOBS, *SHOP, "before", "time_zone"]
    assert Instance(**{key: getattr(BOOK, key) for key in keys}) == BOOK
    BOOK.p1.reverse()
    assert BOOK.p1 == JOBS["p1"]


@pytest.mark.filterwarnings("ignore:a date without a time")
def test_replace_changes_only_what_it_is_given():
    for changes in (
        {"p1": [1, 2, 3, 4]},
        {"lag": 0, "weight": None},
        {"max_lag": None},
        {"due": date(2026, 3, 31)},
        {"closed1": None, "shifts": "Mon-Sat 06:00-22:00"},
        {"lags": "min", "ready": None, "objective": None},
    ):
        assert BOOK.replace(**changes) == Instance(**JOBS | SHOP | changes, before=CHAIN)
    assert BOOK.replace(p2=timedelta(hours=1)).p2 == [60] * 4
    assert BOOK.replace(job=[*"wxyz"]).before == [("w", "x"), ("x", "y")]
    assert (BOOK.replace(before=None).before, BOOK.replace(lag=1).name) == ([], "week")
    assert (PLAIN.replace(max_lag=None).lags, PLAIN.replace(max_lag=9).max_lag) == ("min", [9, 9])


@pytest.mark.filterwarnings("ignore:a date without a time")
def test_under_another_clock_dates_stay_the_same_moments():
    with pytest.raises(ValueError, match="ready counts from the old clock"):
        BOOK.replace(clock="2026-03-25 06:00")
    with pytest.raises(ValueError, match="closed counts from the old clock"):
        BOOK.replace(closed=[(2000, 2026)]).replace(clock="2026-03-25 06:00", ready=None)
    zoned = BOOK.replace(clock="2026-03-26 06:00+01:00", ready=None)
    assert zoned.replace(time_zone="UTC").to_frame().equals(zoned.to_frame())
    changes = {"clock": "2026-03-25 06:00", "ready": None}
    assert BOOK.replace(**changes) == Instance(**JOBS | SHOP | changes, before=CHAIN)


def test_mapped_weights_and_converted_closures_keep_their_meaning():
    table = {"p1 (h)": [1, 2], "p2 (min)": [30, 45], "Priority": [1, 2]}
    flags = {"columns": {"weight": "Priority"}, "weights": {1: 2, 2: 1}, "closed": [(1, 2.5)]}
    with pytest.warns(UserWarning, match="converted"):
        jobs = Instance(table, **flags, unit="h")
    assert (jobs.unit, jobs.closed) == ("min", ["1 h..2.5 h"])
    assert jobs.replace(ready=(0, 5)).ready == (0, 5)
    for copy in jobs.replace(weight=jobs.weight), jobs.subset([0, 1]), Instance(jobs.to_frame()):
        assert (copy.weight, flowlag.cost(copy, [0, 1])) == ([2, 1], 2 * 180 + 315)


def test_a_subset_keeps_the_shop_and_the_precedences_through_other_jobs():
    part = BOOK.subset(["c;d", "a"])
    assert (part.job, part.before, part.shifts) == (["c;d", "a"], [("a", "c;d")], BOOK.shifts)
    assert part == BOOK.subset(numpy.array([2, 0]))
    assert BOOK.subset(numpy.array(BOOK.p1) > 80).job == ["a", "c;d"]
    frame = BOOK.to_frame()
    assert Instance(frame[frame["p1"] < 100]) == BOOK.subset(["a", "007", "e"])
    for jobs in ["x"], [4], [-1], [0, 0], [], [True], [1.5]:
        with pytest.raises(ValueError, match="job"):
            BOOK.subset(jobs)


@pytest.mark.parametrize(
    "table",
    [
        {"job": ["x", "y"], "p1": [1, 2], "lag": 30, "p2": numpy.array([3, 4])},
        {"p1": {"x": 1, "y": 2}, "lag": 30, "p2": pandas.Series([4, 3], index=["y", "x"])},
        [{"job": "x", "p1": 1, "lag": 30, "p2": 3}, {"p2": 4, "job": "y", "p1": 2, "lag": 30}],
    ],
)
def test_dicts_and_records_are_read_as_pandas_takes_them(table):
    expected = Instance(job=["x", "y"], p1=[1, 2], lag=30, p2=[3, 4])
    assert Instance(table) == Instance(pandas.DataFrame(table)) == expected


def test_lengths_must_agree():
    with pytest.raises(ValueError, match="p2 has length 1, but there are 2 jobs"):
        Instance({"p1": [1, 2], "p2": [3]})
    with pytest.raises(ValueError, match="at least one field"):
        Instance(p1=1, p2=2)
    with pytest.raises(ValueError, match="p2 has length 1, but the instance 4"):
        BOOK.replace(p2=[1])


def test_a_written_instance_reads_back_and_says_what_it_lacks(tmp_path):
    with pytest.warns(UserWarning, match="a file holds no") as caught:
        BOOK.write(tmp_path / "jobs.csv")
    assert len(caught) == 4  # ready times, hours, lags and objective
    assert flowlag.read(tmp_path / "jobs.csv", **SHOP) == BOOK
    with pytest.raises(ValueError, match=r"must end in \.csv"):
        PLAIN.write(tmp_path / "jobs.txt")
