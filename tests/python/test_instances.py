import pickle
from datetime import timedelta
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest

import flowlag
from flowlag import Instance
from program import EXAMPLE


def test_lists_arrays_frames_and_files_agree():
    expected = flowlag.read(EXAMPLE)
    frame = pandas.read_csv(EXAMPLE)
    assert (
        Instance(p1=[10, 31, 4, 76, 33], lag=(84, 78, 3, 25, 6), p2=[53, 16, 17, 1, 22]) == expected
    )
    assert (
        Instance(p1=frame.p1.to_numpy("float32"), lag=frame.lag, p2=frame.p2.to_numpy()) == expected
    )
    assert (
        Instance(frame) == Instance(frame.set_index("job").rename(columns={"p1": "M1"})) == expected
    )
    assert flowlag.solve(frame).objective == 674
    assert expected.with_lags("exact") == flowlag.read(EXAMPLE, lags="exact") != expected


def test_decimals_are_exact():
    instance = Instance(
        p1=[0.1 + 0.2, Fraction(1, 4)],
        lag=[Decimal("0.001"), 0],
        p2=numpy.array([0.1, 2], "float32"),
    )
    assert (instance.p1, instance.lag, instance.p2) == ([0.3, 0.25], [0.001, 0], [0.1, 2])
    assert flowlag.evaluate(instance, [1, 2]).objective == 2.951
    assert flowlag.solve(Instance(p1=[1 / 3] * 3, p2=[0] * 3)).objective == 2


def test_durations_are_seconds():
    frame = pandas.DataFrame({"p1": [timedelta(minutes=2)], "p2": [timedelta(days=1)]})
    assert Instance(frame).p2 == Instance(p1=frame.p1, p2=frame.p2).p2 == [86400]


def test_windows():
    instance = Instance(p1=[1, 2, 3], lag=[4, 5, 6], p2=[7, 8, 9], max_lag=[4, None, numpy.nan])
    assert (instance.lags, instance.max_lag) == ("window", [4, None, None])


@pytest.mark.parametrize("value", [-1, float("nan"), float("inf"), None, "x", 10**10, True])
def test_bad_values_name_job_and_field(value):
    columns = {"job": ["a", "b"], "p1": [1, 2], "p2": [3, value]}
    with pytest.raises(ValueError, match="job b: p2"):
        Instance(**columns)
    with pytest.raises(ValueError, match="job b: p2"):
        Instance(pandas.DataFrame(columns))


def test_other_mistakes():
    with pytest.raises(ValueError, match="p2 has length 1"):
        Instance(p1=[1, 2], p2=[1])
    with pytest.raises(ValueError, match="no jobs"):
        Instance(p1=[], p2=[])
    with pytest.raises(FileNotFoundError):
        flowlag.read("no such file.csv")
    with pytest.raises(ValueError, match="lga"):
        Instance(pandas.DataFrame({"p1": [1], "lga": [2], "p2": [3]}))


def test_repr_and_pickle():
    instance = Instance(p1=[1.5], p2=[2], job=["é"], lags="exact")
    assert repr(instance) == "<Instance: 1 jobs, exact lags>"
    assert pickle.loads(pickle.dumps(instance)) == instance


def test_setups_and_ready_times():
    times = {"p1": [7, 3], "lag": [-2, 1], "p2": [4, 9], "setup1": [1, 2], "setup2": [5, 6.5]}
    instance = Instance(**times, ready=(timedelta(minutes=1.5), 20), unit="min")
    assert instance == Instance(pandas.DataFrame(times), ready=numpy.array([1.5, 20]), unit="min")
    assert instance == pickle.loads(pickle.dumps(instance)) != Instance(**times, unit="min")
    assert (instance.with_lags("exact").ready, instance.setup2) == ((1.5, 20), [5, 6.5])
    result = flowlag.solve(instance)
    assert (result.objective, result.makespan, result.ready) == (73.5, 44.5, [1.5, 20])
    assert flowlag.check(instance, result)
    assert not flowlag.check(Instance(**times, ready=(0, 0)), result)
    frame = result.to_frame(clock="2026-03-02 06:00")
    assert frame["end2"].iloc[-1] == pandas.Timestamp("2026-03-02 06:44:30")
    assert "06:30" in result.gantt(by="job", clock=pandas.Timestamp("2026-03-02 06:00"))
