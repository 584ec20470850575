"""The flags for reading, as keyword arguments."""

from collections.abc import Hashable, Iterable, Mapping
from datetime import date
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import is_list, listed
from ._cells import DURATION, cells_of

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
Texts: TypeAlias = str | Iterable[object]
"""One value, or a list of them."""

CLOSED = ("closed", "closed1", "closed2")
SHIFTS = ("shifts", "shifts1", "shifts2")
READING_FLAGS = _core.option_keys()


def reading_flags(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Those of a function's arguments that are flags for reading."""
    return {name: arguments[name] for name in READING_FLAGS if name in arguments}


def time_texts(times: Iterable[object]) -> list[str]:
    """Numbers, durations and dates, as flags and cells spell them."""
    return [f"{text} s" if kind == DURATION else text for kind, text in cells_of(times)]


def clock_text(clock: str | date | None) -> str:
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


def read_options(**flags: Any) -> _core.ReadOptions:
    """Each keyword goes through its flag's text, unless that could not hold it."""
    options = _core.ReadOptions()
    columns = flags.pop("columns", None) or {}
    options.columns = {
        str(key): "none" if own is None else str(own) for key, own in columns.items()
    }
    options.ready = ready_texts(flags.pop("ready", None))
    for chain in flags.pop("before", None) or ():
        options.add_chain([str(job) for job in chain])
    if not flags.get("time_zone"):
        zone = getattr(flags.get("clock"), "tzinfo", None)
        flags["time_zone"] = getattr(zone, "key", None) or getattr(zone, "zone", None)
    for name, value in flags.items():
        for text in () if value is None else _texts(name, value):
            options.set(name, text)
    return options


def _texts(name: str, value: Any) -> list[str]:
    if name in CLOSED:
        return _closures(name, value)
    if name == "header":
        return ["yes" if value else "no"]
    if isinstance(value, bool) or (isinstance(value, str) and not value):
        return [""] if value else []
    if isinstance(value, Mapping):
        return [",".join(f"{key}={own}" for key, own in value.items())] if value else []
    if name in ("ignore", "empty"):
        return ['"{}"'.format(str(each).replace('"', '""')) for each in listed(value)]
    return [str(each) for each in listed(value)]


def _closures(name: str, closed: Closures) -> list[str]:
    texts = ["..".join(time_texts(each if is_list(each) else [each])) for each in listed(closed)]
    # Two dates could be two days, or the span between them.
    if isinstance(closed, tuple) and len(texts) == 2 and not any(".." in text for text in texts):
        raise ValueError(f"{name} takes a list of closures, such as [(480, 960)], not one pair")
    return texts
