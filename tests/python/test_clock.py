"""Moments and times of day as Python has them."""

from datetime import date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

import pandas
import pytest

import flowlag
from flowlag import Instance

JOB = {"p1": [60], "p2": [60], "unit": "min"}
SIX = datetime(2026, 3, 2, 6)


def cost(**flags):
    return flowlag.solve(Instance(**JOB | flags)).objective


def test_a_time_is_one_of_the_day():
    assert cost(clock=SIX, ready=(time(9, 15), 0)) == 315
    assert cost(clock=SIX, due=[time(7, 30)]) == 30
    with pytest.raises(ValueError, match="clock"):
        cost(due=[time(7, 30)])


def test_moments_may_have_a_zone():
    due = datetime(2026, 3, 2, 6, 30, tzinfo=timezone.utc)
    assert cost(clock=SIX.replace(tzinfo=ZoneInfo("Europe/Berlin")), due=[due]) == 30
    assert cost(clock=SIX, time_zone="Europe/London", due=pandas.Series([due])) == 90


def test_moments_may_have_fractions_of_a_second():
    clock = SIX + timedelta(microseconds=123456)
    assert cost(clock=clock, ready=(clock + timedelta(minutes=5), 0)) == 125
    assert cost(clock=clock, shifts="07:00-15:00") == pytest.approx(180, abs=0.01)


def test_holidays_may_be_a_range_of_dates():
    days = pandas.date_range("2026-03-02", "2026-03-03")
    assert cost(clock=SIX, closed=days) == 42 * 60 + 120
    assert cost(clock=SIX, closed=[date(2026, 3, 2), date(2026, 3, 3)]) == 42 * 60 + 120


def test_a_large_result_checks():
    instance = Instance(p1=[1 + job % 7 for job in range(30_000)], p2=[3] * 30_000)
    assert flowlag.check(instance, flowlag.solve(instance, time_limit=0.2))
