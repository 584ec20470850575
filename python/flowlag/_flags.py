"""The types of the flags for reading, as keyword arguments."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict
from zoneinfo import ZoneInfo

Path: TypeAlias = str | PathLike[str]
LagKind: TypeAlias = Literal["min", "exact", "window"]
Objective: TypeAlias = Literal["completion", "tardiness", "late-jobs", "makespan"]

ColumnChoice: TypeAlias = Mapping[str, Hashable]
"""From a field to a heading, a number from 1, or None to leave the field out."""

Closures: TypeAlias = str | Iterable[object]
"""Each is a pair of times or dates, a date for that whole day, or text such as "8h..16h"."""

Shifts: TypeAlias = str | Iterable[str]

Texts: TypeAlias = str | Iterable[object]
"""One value, or a list of them."""


class JobFlags(TypedDict, total=False):
    """For jobs from any source."""

    lags: LagKind | None
    ready: Iterable[object] | None
    """When the machines are free: numbers in the unit of the jobs' times, timedeltas or dates."""
    unit: str | None
    objective: Objective | None
    weights: Mapping[Any, object] | None
    """From each value in the column of weights, such as a priority, to its weight."""
    before: Iterable[Iterable[object]] | None
    """Lists of job names, each earlier in the sequence than the next."""
    closed: Closures | None
    closed1: Closures | None
    closed2: Closures | None
    shifts: Shifts | None
    shifts1: Shifts | None
    shifts2: Shifts | None
    no_pauses: bool
    clock: str | date | None
    time_zone: str | ZoneInfo | None
    dates: Texts | None
    midnight: Literal["start", "end"] | None
    empty: Texts | None
    round: int | None
    read_as: Literal["0.1"] | None


class TableFlags(JobFlags, total=False):
    """For a table."""

    columns: ColumnChoice | None
    machines: Sequence[int] | None
    lag_machine: int | None
    rows: Literal["jobs", "machines"] | None
    decimal: Literal["point", "comma"] | None
    ignore: Texts | None
    keep: Texts | None
    column_unit: Mapping[str, str] | None
    totals: Literal["read", "skip"] | None


class FileFlags(TableFlags, total=False):
    """For a file."""

    sheet: str | int | None
    hidden_rows: Literal["read", "skip"] | None
    formulas: Literal["stored"] | None
    encoding: str | None
    instance: int | None
    header: bool | None
