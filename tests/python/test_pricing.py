import pickle
import random

import numpy
import pytest

import flowlag
from program import EXAMPLE

JOBS = flowlag.read(EXAMPLE)
BEST = [2, 4, 0, 1, 3]


@pytest.mark.parametrize("kind", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i4", "O"])
def test_arrays_of_any_whole_type_and_layout(kind):
    rows = numpy.array([BEST, range(5)], dtype=kind)
    assert flowlag.cost(JOBS, rows[0]) == 674
    for batch in rows, numpy.asfortranarray(rows), rows[:, ::-1].copy()[:, ::-1]:
        assert list(flowlag.cost(JOBS, batch)) == [674, 874]
    assert flowlag.insertion_costs(JOBS, rows[0, :-1], numpy.int64(3))[-1] == 674


def test_what_comes_back():
    assert [flowlag.cost(JOBS, order) for order in ([], [2], (2, 4), iter(BEST))] == [
        0,
        24,
        89,
        674,
    ]
    assert flowlag.cost(JOBS, [BEST, range(5), [2]]) == [674, 874, 24]
    assert flowlag.cost(JOBS, numpy.empty((0, 5), int)).shape == (0,)
    assert flowlag.cost(JOBS, numpy.array([BEST])).dtype == numpy.int64
    assert flowlag.insertion_costs(JOBS, [], 2) == [24]
    assert flowlag.insertion_costs(JOBS, numpy.array([4]), 2).argmin() == 0


@pytest.mark.parametrize("objective", ["completion", "tardiness", "late-jobs", "makespan"])
def test_a_book_with_decimals_costs_what_evaluate_says(objective):
    book = flowlag.Instance(
        p1=[1.5, 2, 0.1, 4],
        p2=[3, 0.25, 1, 2],
        weight=[0.5, 2, 1, 3],
        due=[4, 5, None, 6],
        closed=[(3, 4.5)],
        objective=objective,
    )
    for seed in range(10):
        order = random.Random(seed).sample(range(4), 4)
        value = flowlag.evaluate(book, [book.job[index] for index in order]).objective
        assert flowlag.cost(book, order) == value == flowlag.cost(book, numpy.array([order]))[0]
        assert flowlag.insertion_costs(book, order[1:], order[0])[0] == value


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([1, 2, 3, 4, 5], "no job with index 5; they count from 0 to 4"),
        ([-1], "no job with index -1"),
        (numpy.array([[0, 1], [1, 1]]), "index 1 is in the order twice"),
        (numpy.array([2**64 - 1], "u8"), "no job with index 18446744073709551615"),
        *((bad, "order must be") for bad in ([0.0], [True], ["1"], {0, 1}, b"\0", [2**70])),
        (numpy.ones((1, 1, 1), int), "order must be"),
        (numpy.zeros(1), "order must be"),
    ],
)
def test_bad_indices(order, message):
    with pytest.raises(ValueError, match=message):
        flowlag.cost(JOBS, order)
    assert flowlag.cost(JOBS, BEST) == 674


def test_names():
    drawn = flowlag.generate("S2", 5, count=2, due_percent=(1, 9), objective="tardiness")[1]
    assert (JOBS.name, JOBS.with_lags("exact").name, drawn.name) == ("example", "example", "S2_5_1")
    assert [pickle.loads(pickle.dumps(each)).name for each in (JOBS, drawn)] == [
        "example",
        "S2_5_1",
    ]
    assert flowlag.Instance(p1=[1], p2=[1]).name is None
    assert flowlag.Instance(p1=JOBS.p1, lag=JOBS.lag, p2=JOBS.p2, name="other") == JOBS
