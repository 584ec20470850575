from datetime import timedelta

import numpy
import pandas
import polars
import pytest

import flowlag
from flowlag import Instance

pytestmark = pytest.mark.filterwarnings("error")

ROWS = [[10, 84, 53], [31, 78, 16], [4, 3, 17]]
TIMES = {"p1": [10, 31, 4], "lag": [84, 78, 3], "p2": [53, 16, 17]}
EXPECTED = Instance(**TIMES)
OWN = {"p1": "Saw", "lag": "Oven", "p2": "Paint"}


def named(*names):
    return Instance(**TIMES, job=names)


@pytest.mark.parametrize(
    "table",
    [
        ROWS,
        numpy.array(ROWS),
        numpy.array(ROWS, "float32"),
        pandas.DataFrame(ROWS),
        polars.DataFrame(ROWS, orient="row"),
    ],
    ids=lambda table: type(table).__module__,
)
def test_tables_without_headings(table):
    with pytest.raises(ValueError, match='rows="jobs"'):
        Instance(table)
    assert (
        flowlag.solve(Instance(table, rows="jobs", columns={"p1": 1, "lag": 2, "p2": 3})).objective
        == 335
    )
    assert Instance(table, columns={"p1": 1, "lag": 2, "p2": 3}) == EXPECTED
    assert Instance(table, lag_machine=2, rows="jobs") == EXPECTED


def test_labels_that_are_numbers():
    frame = pandas.DataFrame(ROWS)
    assert Instance(frame, columns={"p1": 0, "lag": 1, "p2": 2}) == EXPECTED
    assert Instance(frame.T, rows="machines", lag_machine=2) == EXPECTED
    with pytest.warns(UserWarning, match="counted from 1|not used"):
        assert Instance(frame, columns={"p1": 1, "p2": 2}).p1 == TIMES["p1"]


def test_a_first_row_of_an_array_is_never_sizes_or_labels():
    with pytest.warns(UserWarning, match="no header"):
        assert Instance(numpy.array([[3, 2], [5, 6], [7, 1], [9, 9]])).p1 == [3, 5, 7, 9]
    with pytest.warns(UserWarning, match="no header"):
        assert Instance([[0, 1], [5, 6], [7, 1], [9, 9]]).p1 == [0, 5, 7, 9]


@pytest.mark.parametrize("library", [pandas, polars])
def test_own_headings(library):
    frame = library.DataFrame({"Ref": list("abc")} | {OWN[key]: TIMES[key] for key in TIMES})
    assert Instance(frame, columns=OWN) == named(*"abc")
    with pytest.raises(ValueError, match=r'columns={"job": "Ref", "lag": "Oven", "p1": "Saw"'):
        Instance(frame)


def test_the_index_holds_the_names():
    assert Instance(pandas.DataFrame(TIMES, index=[4702, 17, 5])) == named(4702, 17, 5)
    assert Instance(pandas.DataFrame(TIMES, index=list("abc")).T) == named(*"abc")
    assert Instance(pandas.DataFrame(TIMES, index=[0, 1, 0])) == EXPECTED
    assert Instance(pandas.DataFrame(TIMES).rename_axis("Ref")) == named(0, 1, 2)
    assert Instance(pandas.DataFrame(TIMES | {"job": list("abc")}, index=[9, 8, 7])) == named(
        *"abc"
    )


def test_multi_indexes():
    def frame(columns=tuple(TIMES), index=None):
        return pandas.DataFrame(ROWS, columns=pandas.Index(list(columns)), index=index)

    pairs = [("x", 1), ("x", 2), ("y", 1)]
    assert Instance(frame(index=pandas.Index(pairs))) == named("x 1", "x 2", "y 1")
    assert Instance(frame([("Line A", key) for key in TIMES])) == EXPECTED
    assert Instance(frame([("Machine", 1), ("Transport", ""), ("Machine", 2)])) == EXPECTED
    with pytest.warns(UserWarning, match="converted to min"):
        assert Instance(frame([("p1", "min"), ("lag", "min"), ("p2", "h")])).p2[0] == 53 * 60
    own = frame([("Line A", name) for name in OWN.values()])
    assert Instance(own, columns=OWN | {"p2": ("Line A", "Paint")}) == EXPECTED

    long = frame([1, 2, 3], list("abc")).rename_axis(index="job", columns="machine")
    assert Instance(long, lag_machine=2) == named(*"abc")
    assert Instance(long.stack().to_frame("time"), lag_machine=2) == named(*"abc")


def test_empty_rows_and_totals():
    frame = pandas.DataFrame([ROWS[0], [None] * 3, *ROWS[1:]], columns=list(TIMES))
    assert Instance(frame) == Instance(polars.DataFrame(frame.to_dict("list"))) == EXPECTED
    frame = pandas.DataFrame(TIMES, index=list("abc"))
    frame.loc["Total"] = frame.sum()
    with pytest.warns(UserWarning, match="totals"):
        assert Instance(frame) == named(*"abc")


def test_short_floats_keep_their_digits():
    times = {"p1": [0.1, 1234.567], "p2": [2.3, 0.7]}
    for frame in (
        pandas.DataFrame(times, dtype="float32"),
        pandas.DataFrame(times, dtype="Float32"),
        polars.DataFrame(times).cast(polars.Float32),
        numpy.array([(0.1, 2.3), (1234.567, 0.7)], [("p1", "f4"), ("p2", "f4")]),
    ):
        assert Instance(frame) == Instance(p1=frame["p1"], p2=frame["p2"]) == Instance(**times)


@pytest.mark.parametrize("library", [pandas, polars])
def test_durations_beside_numbers_need_a_unit(library):
    lags = [timedelta(hours=1), timedelta(0)]
    with pytest.raises(ValueError, match=r'unknown; name it with `unit`, or as in "p1 \(min\)"'):
        Instance(library.DataFrame({"p1": [1, 2], "lag": lags, "p2": [3, 4]}))
    with pytest.warns(UserWarning, match="converted to s"):
        instance = Instance(library.DataFrame({"p1 (min)": [1, 2], "lag": lags, "p2 (s)": [3, 4]}))
    assert (instance.p1, instance.lag, instance.p2) == ([60, 120], [3600, 0], [3, 4])


def test_lists_of_durations():
    minutes = numpy.array([1, 2], "timedelta64[m]")
    assert Instance(p1=minutes, lag=[0, 0], p2=minutes).p2 == [60, 120]
    with pytest.raises(ValueError, match="unit of the numbers in p2 is unknown"):
        Instance(p1=minutes, p2=[3, 4])


def test_dates_are_no_times():
    frame = pandas.DataFrame({"p1": [1], "p2": pandas.to_datetime(["2026-03-02"])})
    with pytest.raises(ValueError, match="job 1: p2 is not a number"):
        Instance(frame)
