"""What an instance gives back."""

import functools
from datetime import datetime
from typing import Any

from . import _core
from ._numbers import Number, number_from
from ._state import State


class Attributes:
    """Each list is the caller's own, so that changing it leaves the instance as it is."""

    _input: _core.Input

    @functools.cached_property
    def _state(self) -> State:
        return State.of(self._input)

    @functools.cached_property
    def _shop(self) -> dict[str, Any]:
        return self._state.shop_flags()

    @functools.cached_property
    def _values(self) -> dict[str, list[Any]]:
        return {"job": self._state.columns["job"]}

    def _column(self, field: str) -> list[Any]:
        if field not in self._values:
            texts = self._state.columns[field]
            self._values[field] = [number_from(text) if text else None for text in texts]
        return self._values[field].copy()

    @property
    def job(self) -> list[str]:
        """The names of the jobs."""
        return self._column("job")

    @property
    def p1(self) -> list[Number]:
        """The times on machine 1."""
        return self._column("p1")

    @property
    def lag(self) -> list[Number]:
        """The least waits between the machines."""
        return self._column("lag")

    @property
    def p2(self) -> list[Number]:
        """The times on machine 2."""
        return self._column("p2")

    @property
    def max_lag(self) -> list[Number | None]:
        """The longest waits of windows, and None for any other job."""
        return self._column("max_lag")

    @property
    def setup1(self) -> list[Number]:
        """The setups on machine 1."""
        return self._column("setup1")

    @property
    def setup2(self) -> list[Number]:
        """The setups on machine 2."""
        return self._column("setup2")

    @property
    def weight(self) -> list[Number]:
        """What multiplies each job's term in the objective."""
        return self._column("weight")

    @property
    def release(self) -> list[Number]:
        """The earliest starts on machine 1. Like all dates, they are times from 0."""
        return self._column("release")

    @property
    def due(self) -> list[Number | None]:
        """The due dates, and None for a job without one."""
        return self._column("due")

    @property
    def deadline(self) -> list[Number | None]:
        """The latest ends on machine 2, and None for a job without one."""
        return self._column("deadline")

    @property
    def before(self) -> list[tuple[str, str]]:
        """The pairs of jobs of which the first must be earlier in the sequence."""
        return [(earlier, later) for earlier, later in self._input.before]

    @property
    def objective(self) -> str:
        """What is minimised: completion, tardiness, late-jobs or makespan."""
        return self._input.objective

    @property
    def lags(self) -> str:
        """The kind of lag: min, exact or window."""
        return self._input.lags

    @property
    def ready(self) -> tuple[Number, Number]:
        """The times from which the machines are free."""
        first, second = self._input.ready
        return number_from(first), number_from(second)

    @property
    def unit(self) -> str | None:
        """Of all its times, such as "min", if that is known."""
        return self._input.unit or None

    @property
    def clock(self) -> datetime | None:
        """What the shop's clocks show at time 0, if that is known."""
        return datetime.fromisoformat(self._input.clock) if self._input.clock else None

    @property
    def time_zone(self) -> str | None:
        """The name of the clock's zone, or "none" for a clock without summer time."""
        zone: str | None = self._shop.get("time_zone")
        return zone

    @property
    def shifts(self) -> list[str]:
        """The working hours of both machines, as the keyword takes them."""
        return list(self._shop.get("shifts", ()))

    @property
    def shifts1(self) -> list[str]:
        """Those of machine 1 only."""
        return list(self._shop.get("shifts1", ()))

    @property
    def shifts2(self) -> list[str]:
        """Those of machine 2 only."""
        return list(self._shop.get("shifts2", ()))

    @property
    def closed(self) -> list[str]:
        """The closures of both machines, as the keyword takes them."""
        return list(self._shop.get("closed", ()))

    @property
    def closed1(self) -> list[str]:
        """Those of machine 1 only."""
        return list(self._shop.get("closed1", ()))

    @property
    def closed2(self) -> list[str]:
        """Those of machine 2 only."""
        return list(self._shop.get("closed2", ()))

    @property
    def no_pauses(self) -> bool:
        """Whether each setup and operation must fit between two closures."""
        return "no_pauses" in self._shop
