"""The flags for reading, as keyword arguments."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date, datetime
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import is_list, listed
from ._cells import DURATION, cells_of
from ._running import filled

ColumnChoice: TypeAlias = Mapping[str, Hashable]
"""From a field to a heading, a number from 1, or None to leave the field out."""

ReadyTimes: TypeAlias = Iterable[object]
"""When the two machines are free: numbers in the unit of the jobs' times, timedeltas or dates."""

Objective: TypeAlias = Literal["completion", "tardiness", "late-jobs", "makespan"]

Weights: TypeAlias = Mapping[Any, object]
"""From each value in the column of weights, such as a priority, to its weight."""

Chains: TypeAlias = Iterable[Iterable[object]]
"""Lists of job names, each earlier in the sequence than the next."""

Closures: TypeAlias = str | Iterable[object]
"""Each is a pair of times or dates, a date for that whole day, or text such as "8h..16h"."""

Shifts: TypeAlias = str | Iterable[str]

CLOSED = ("closed", "closed1", "closed2")
SHIFTS = ("shifts", "shifts1", "shifts2")
BOOK_FLAGS = ("objective", "weights", "before", *CLOSED, *SHIFTS, "no_pauses", "clock")


def book_flags(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a function's arguments that describe an order book."""
    return {name: arguments.get(name) for name in BOOK_FLAGS}


def time_texts(times: Iterable[object]) -> list[str]:
    """Numbers, durations and dates, as flags and cells spell them."""
    return [f"{text} s" if kind == DURATION else text for kind, text in cells_of(times)]


def clock_text(clock: str | date | None) -> str:
    """Without the fraction of a second that datetime.now() has."""
    if isinstance(clock, datetime):
        return clock.isoformat(timespec="seconds")
    return "" if clock is None else str(clock)


def ready_texts(ready: ReadyTimes | None) -> list[str]:
    if ready is None:
        return []
    texts = (
        []
        if isinstance(ready, str | Mapping | set) or not isinstance(ready, Iterable)
        else time_texts(ready)
    )
    if len(texts) != 2:
        raise ValueError(f"ready must be a time for each machine, such as (0, 45), not {ready!r}")
    return texts


def read_options(
    *,
    columns: ColumnChoice | None = None,
    sheet: str | int | None = None,
    machines: Sequence[int] = (),
    ready: ReadyTimes | None = None,
    **flags: Any,
) -> _core.ReadOptions:
    if columns is not None and not isinstance(columns, Mapping):
        raise ValueError(f'columns must be such as {{"p1": "Saw", "p2": 4}}, not {columns!r}')
    book = {name: value for name in BOOK_FLAGS if (value := flags.pop(name, None)) is not None}
    flags["clock"] = clock_text(book.get("clock"))
    flags["book"] = _book_options(book)
    flags["columns"] = {
        field: "none" if column is None else str(column)
        for field, column in (columns or {}).items()
    }
    flags["sheet"] = str(sheet or "")
    flags["machines"] = list(machines)
    flags["ready"] = ready_texts(ready)
    return filled(_core.ReadOptions(), flags)


def _book_options(given: Mapping[str, Any]) -> _core.BookOptions:
    book = _core.BookOptions()
    book.objective = given.get("objective", "")
    book.weights = ",".join(f"{key}={weight}" for key, weight in given.get("weights", {}).items())
    book.before = [[str(job) for job in chain] for chain in given.get("before", ())]
    book.closed = [_closures(name, given.get(name, ())) for name in CLOSED]
    book.shifts = [listed(given.get(name, ())) for name in SHIFTS]
    book.no_pauses = given.get("no_pauses", False)
    return book


def _closures(name: str, closed: Closures) -> list[str]:
    texts = ["..".join(time_texts(each if is_list(each) else [each])) for each in listed(closed)]
    # Two dates could be two days, or the span between them.
    if isinstance(closed, tuple) and len(texts) == 2 and not any(".." in text for text in texts):
        raise ValueError(f"{name} takes a list of closures, such as [(480, 960)], not one pair")
    return texts
