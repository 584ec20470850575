"""Order books from lists, frames and files, and what comes back for them."""

import pickle
from datetime import date, datetime, timedelta

import numpy
import pandas
import polars
import pytest

import flowlag
from flowlag import Instance
from program import ROOT, run, run_json

ORDERS = ROOT / "instances" / "orders.csv"
JOBS = {"job": ["a", "b", "c"], "p1": [4, 2, 3], "lag": [2, 1, 0], "p2": [3, 5, 1]}
BOOK = {
    "weight": [1, 2.5, 0],
    "release": [0, 1, 0],
    "due": [9, 8, None],
    "deadline": [None, 20, 14],
}
WEEK = {"shifts": "Mon-Fri 06:00-22:00", "clock": "2026-03-05 06:00"}

pytestmark = pytest.mark.filterwarnings("error")


def test_lists_frames_and_files_agree(tmp_path):
    flags = {"objective": "tardiness", "closed2": [(3, 4.5)]}
    book = Instance(**JOBS, **BOOK, before=[("a", "c")], **flags)
    assert {field: getattr(book, field) for field in BOOK} == BOOK
    assert (book.before, book.objective) == ([("a", "c")], "tardiness")
    assert repr(book) == "<Instance: 3 jobs, min lags, order book for tardiness>"
    frame = pandas.DataFrame(JOBS | BOOK | {"after": [None, None, "a"]})
    frame.to_csv(tmp_path / "book.csv", index=False)
    same = {
        Instance(frame, **flags),
        Instance(polars.read_csv(tmp_path / "book.csv"), **flags),
        flowlag.read(tmp_path / "book.csv", objective="tardiness", closed2="3..4.5"),
    }
    assert same == {book}


def test_columns_are_used_unless_left_out():
    frame = pandas.DataFrame(JOBS | BOOK)
    assert Instance(frame, ignore=list(BOOK)) == Instance(**JOBS)
    assert Instance(frame) == Instance(**JOBS, **BOOK, objective="tardiness")
    frame = pandas.DataFrame(JOBS | {"Priority": [1, 3, 1]})
    mapped = Instance(frame, columns={"weight": "Priority"}, weights={1: 10, 3: 0.5})
    assert mapped == pickle.loads(pickle.dumps(mapped)) == Instance(**JOBS, weight=[10, 0.5, 10])


def test_every_part_of_a_book_is_kept_and_compared():
    parts = [
        {},
        *({field: values} for field, values in BOOK.items()),
        {"objective": "makespan"},
        {"before": [("b", "a")]},
        *({name: [(1, 3)]} for name in ("closed", "closed1", "closed2")),
        {"closed": [(1, 3)], "no_pauses": True},
        *(
            {name: "07:00-12:00", "clock": "2026-03-05"}
            for name in ("shifts", "shifts1", "shifts2")
        ),
        {"shifts": "07:00-12:00", "clock": "2026-03-05 08:00"},
        {"clock": "2026-03-05"},
    ]
    books = [Instance(**JOBS, unit="h", **part) for part in parts]
    assert len(set(books)) == len(books)
    for part, book in zip(parts, books, strict=True):
        copy = pickle.loads(pickle.dumps(book))
        assert copy == book
        assert (
            flowlag.evaluate(copy, [*"bca"]).to_json() == flowlag.evaluate(book, [*"bca"]).to_json()
        )
        assert book.with_lags("exact") == Instance(**JOBS, unit="h", lags="exact", **part)


def test_dates_and_durations():
    noon, day = datetime(2026, 3, 5, 12), date(2026, 3, 6)
    shop = {"clock": datetime(2026, 3, 5, 6, 0, 0, 123), "unit": "h"}
    dates = {"release": [noon, day, None], "due": [noon, day, timedelta(minutes=90)]}
    with pytest.warns(UserWarning, match="the start of its day in release"):
        book = Instance(**JOBS, **dates, **shop, ready=(noon, 0))
    assert (book.release, book.due, book.ready) == ([6, 18, 0], [6, 42, 1.5], (6, 0))
    stamps = pandas.to_datetime([noon, None, noon + timedelta(1)])
    for due in stamps, stamps.to_numpy("datetime64[ns]"), polars.Series([noon, None, stamps[2]]):
        assert Instance(**JOBS, due=due, **shop).due == [6, None, 30]
    frame = pandas.DataFrame(JOBS | {"due": stamps})
    assert Instance(frame, objective="late-jobs", **shop).due == [6, None, 30]
    for closure in (noon, noon + timedelta(hours=3)), (timedelta(hours=6), 9), numpy.array([6, 9]):
        plan = flowlag.evaluate(Instance(**JOBS, closed=[closure], **shop), [*"abc"])
        assert plan.schedule[0]["start2"] == 9
    closed = Instance(**JOBS, closed=[noon.date()], **shop)
    assert flowlag.evaluate(closed, [*"abc"]).schedule[0]["start1"] == 18


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"weight": [1, -1, 1]}, "job b: weight is negative"),
        ({"weight": [1, None, 1]}, "job b: weight is missing"),
        ({"due": [1, 2]}, "due has length 2"),
        ({"due": [1, "soon", 3]}, "job b: due"),
        ({"due": [date(2026, 3, 6)] * 3, "unit": "h"}, "clock"),
        ({"due": [timedelta(1)] * 3}, "unit"),
        ({"p1": [timedelta(1)] * 3, "lag": None, "p2": [0] * 3, "due": [1, 2, 3]}, "in due"),
        ({"clock": "2026-03-05"}, "unit"),
        ({"objective": "tardiness"}, "needs due dates"),
        ({"objective": "profit"}, "must be completion"),
        ({"weights": [1, 2, 3]}, "weight= takes one per job"),
        ({"before": ("a", "b")}, "a list of pairs"),
        ({"before": [("a", "z")]}, "no job named"),
        ({"before": [("a", "b", "a")]}, "cycle"),
        ({"closed": [480, 960]}, "a list of closures"),
        ({"closed": (date(2026, 3, 5), date(2026, 3, 9))}, "not one pair"),
        ({"closed": [(9, 3)]}, "must end after"),
        ({"shifts": "06:00-08:00", "clock": "2026-03-05", "unit": "h", "no_pauses": True}, "never"),
    ],
)
def test_mistakes(flags, message):
    with pytest.raises(ValueError, match=message):
        Instance(**JOBS | flags)


def test_a_plan_is_the_programs_and_needs_no_flags_to_check(tmp_path):
    book = pickle.loads(pickle.dumps(flowlag.read(ORDERS, objective="tardiness", **WEEK)))
    seen = []
    result = flowlag.solve(book, threads=1, proof=tmp_path / "p", on_progress=seen.append)
    flags = [word for name, value in WEEK.items() for word in (f"--{name}", value)]
    printed = run_json("solve", ORDERS, "--objective", "tardiness", "--threads", 1, *flags)
    assert (result.objective, result.book) == (printed["objective"], printed["book"])
    assert (result.h1, result.lb_pmtn, result.broken, result.conflict) == (None, None, [], [])
    assert all(now.lower_bound <= result.objective for now in seen)
    assert pickle.loads(pickle.dumps(result)) == result
    (tmp_path / "result.json").write_text(result.to_json())
    run("check", ORDERS, tmp_path / "result.json", "--proof", tmp_path / "p")
    assert not flowlag.check(flowlag.read(ORDERS, objective="late-jobs", **WEEK), result)

    frame = result.to_frame().set_index("job")
    assert frame.loc["Doors", "due"] == datetime(2026, 3, 6, 14)
    assert frame["deadline"].isna().sum() == len(frame) - 1
    assert ((frame.end2 - frame.due) / timedelta(minutes=1) == frame.lateness).all()
    assert (frame.weight * frame.lateness.clip(0)).sum() == result.objective
    assert result.gantt() == result.gantt(clock=datetime(2026, 3, 5, 6))
    with pytest.raises(ValueError, match="its own clock"):
        result.gantt(clock="2026-03-06 06:00")


def test_decimal_weights_scale_every_figure():
    book = Instance(p1=[1.5, 2], p2=[1, 0.25], weight=[0.1, 0.1])
    seen = []
    result = flowlag.solve(book, on_progress=seen.append)
    assert result.objective == flowlag.heuristic(book).objective == result.h1 == 0.625
    assert flowlag.lb_pmtn(book) == result.lb_pmtn == 0.5
    assert 0.5 < flowlag.network_bound(book) <= 0.625
    assert {now.objective for now in seen} == {0.625}
    assert "optimal" in result.gantt()


def test_what_the_paper_does_not_define_is_refused():
    book = Instance(**JOBS, **BOOK)
    for call in flowlag.heuristic, flowlag.lb_pmtn, lambda b: flowlag.solve(b, bound="pmtn"):
        with pytest.raises(ValueError, match=r"order book|only without weights"):
            call(book)


def test_an_order_that_breaks_rules_says_so():
    book = Instance(**JOBS, **BOOK, before=[("b", "a")])
    with pytest.warns(UserWarning, match="breaks a deadline") as caught:
        order = flowlag.evaluate(book, [*"abc"])
    assert caught[0].filename == __file__
    assert order.broken == ["job c: it misses its deadline", "job a: it must come after job b"]
    assert "breaks 2 of the rules" in repr(order)
    assert not flowlag.check(book, order)
    with pytest.warns(UserWarning, match="start: job c: it misses its deadline"):
        assert flowlag.check(book, flowlag.solve(book, start=order))


def test_a_book_without_a_plan(tmp_path):
    book = Instance(**JOBS, deadline=[9, 8, 50])
    seen = []
    result = flowlag.solve(book, proof=tmp_path / "p", on_progress=seen.append)
    assert (result.status, sorted(result.conflict)) == ("infeasible", ["a", "b"])
    assert (result.objective, result.lower_bound, result.gap, result.makespan) == (None,) * 4
    assert all(now.objective is None for now in seen)
    assert repr(result).startswith("<Result: infeasible, conflict [")
    assert pickle.loads(pickle.dumps(result)) == result
    assert result._repr_svg_() is None
    for show in result.to_frame, result.gantt:
        with pytest.raises(ValueError, match="no plan"):
            show()
    assert not flowlag.check(book, result).infeasible
    assert flowlag.check(book, result, proof=tmp_path / "p").infeasible


def test_generated_books_and_their_study(tmp_path):
    asked = {"weight": (1, 10), "release_percent": (0, 50), "due_percent": (0, 20)}
    (plain,) = flowlag.generate("S3", 6)
    (book,) = flowlag.generate("S3", 6, **asked, objective="late-jobs", out=tmp_path / "in")
    assert (book.p1, book.lag, book.p2) == (plain.p1, plain.lag, plain.p2)
    assert book == flowlag.read(tmp_path / "in/S3_6_0.csv", objective="late-jobs")
    assert flowlag.generate("S3", 6, weight=(1, 10))[0].weight == book.weight
    (tmp_path / "in/stuck.csv").write_text("p1,p2,due,deadline\n1,1,1,1\n")
    flags = {"objective": "late-jobs", "closed1": [(5, 30)]}
    done = flowlag.study(tmp_path / "in", tmp_path / "out", threads=1, **flags)
    assert (done.total, done.proved, done.infeasible, done.errors) == (2, 1, 1, [])
    alone = flowlag.solve(flowlag.read(tmp_path / "in/S3_6_0.csv", **flags))
    assert done.to_frame()["objective"].dropna().tolist() == [alone.objective]
