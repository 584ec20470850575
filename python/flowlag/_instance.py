"""Instances from lists, arrays, data frames and files."""

import functools
import json
import os
import pathlib
import warnings
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any, Literal, TypeAlias
from zoneinfo import ZoneInfo

from . import _core
from ._arguments import MACHINES, WHOLE, Kind, checked, listed
from ._cells import DURATION, NUMBER, as_duration, cells_of
from ._numbers import Number, number_from
from ._reading import (
    CLOSED,
    SHIFTS,
    Chains,
    Closures,
    ColumnChoice,
    Objective,
    ReadyTimes,
    Shifts,
    Texts,
    Weights,
    read_options,
    reading_flags,
    time_texts,
)
from ._tables import is_table, read_table

Path: TypeAlias = str | os.PathLike[str]
LagKind: TypeAlias = Literal["min", "exact", "window"]

_NO_MAXIMUM = {"None", "nan", "inf", "Infinity", "<NA>", "NaT", ""}
_DATES = ("release", "due", "deadline")
_BOOK_FIELDS = ("weight", *_DATES)
_TABLE = Kind("a data frame, a 2-D array or a list of rows (flowlag.read takes a file)", is_table)


class Instance:
    """Jobs with their times, and the kind of their lags.

    Give either a table, or one list or array per field. Without `job` the names are 1, 2, ...;
    without `lag` the lags are 0. `lags` is "min" by default, and "window" if there is a `max_lag`,
    in which None means no maximum. A lag below 0 lets the two operations overlap.

    The `name` is for studies, and does not count in comparing instances. `read` takes it from the
    file, and `generate` gives one such as S1_50_0.

    `setup1` and `setup2` take up their machines just before the operations. `ready` is the two
    times from which the machines are free. `unit`, such as "min", is for times that have none.

    An order book has any of `weight`, `release`, `due` and `deadline`, with None for no date, or
    any of the flags from `objective` on, which `read` describes. A table's columns of those names,
    and `after`, are used. With due dates the objective is tardiness, unless another is given.

    A table is a pandas or polars data frame, a 2-D array or a list of rows. It may have any layout
    that a file may, and takes `columns`, `machines`, `lag_machine`, `rows` and `decimal` as `read`
    does. An index other than 0, 1, ... holds the names.

    Raises ValueError, naming job and field, for a bad value. Decimals are kept exactly. Input that
    fits two readings raises it too, and the message ends in the keywords that settle it.
    """

    name: str | None = None

    @checked(frame=_TABLE, machines=MACHINES.or_none())
    def __init__(
        self,
        frame: Any = None,
        /,
        *,
        p1: Iterable[object] | None = None,
        lag: Iterable[object] | None = None,
        p2: Iterable[object] | None = None,
        max_lag: Iterable[object] | None = None,
        setup1: Iterable[object] | None = None,
        setup2: Iterable[object] | None = None,
        weight: Iterable[object] | None = None,
        release: Iterable[object] | None = None,
        due: Iterable[object] | None = None,
        deadline: Iterable[object] | None = None,
        job: Iterable[object] | None = None,
        name: str | None = None,
        lags: LagKind | None = None,
        ready: ReadyTimes | None = None,
        unit: str | None = None,
        columns: ColumnChoice | None = None,
        machines: Sequence[int] = (),
        lag_machine: int | None = None,
        rows: Literal["jobs", "machines"] | None = None,
        decimal: Literal["point", "comma"] | None = None,
        objective: Objective | None = None,
        weights: Weights | None = None,
        before: Chains | None = None,
        closed: Closures | None = None,
        closed1: Closures | None = None,
        closed2: Closures | None = None,
        shifts: Shifts | None = None,
        shifts1: Shifts | None = None,
        shifts2: Shifts | None = None,
        no_pauses: bool = False,
        clock: str | date | None = None,
        time_zone: str | ZoneInfo | None = None,
        ignore: Texts | None = None,
        column_unit: Mapping[str, str] | None = None,
        dates: Texts | None = None,
        midnight: Literal["start", "end"] | None = None,
        empty: Texts | None = None,
        totals: Literal["read", "skip"] | None = None,
        round: int | None = None,
        read_as: Literal["0.1"] | None = None,
    ) -> None:
        self.name = name
        flags = reading_flags(locals())
        fields = {"p1": p1, "lag": lag, "p2": p2, "max_lag": max_lag, "job": job}
        fields |= {"setup1": setup1, "setup2": setup2}
        fields |= {"weight": weight, "release": release, "due": due, "deadline": deadline}
        given = {field: values for field, values in fields.items() if values is not None}
        if frame is None and p1 is not None and p2 is not None:
            if (
                columns
                or listed(() if machines is None else machines)
                or lag_machine
                or rows
                or decimal
            ):
                raise TypeError("columns, machines, lag_machine, rows and decimal are for a table")
            self._input = _from_columns(given, **flags)
        elif is_table(frame) and not given:
            self._input = read_table(frame, flags.pop("columns"), **flags)
        else:
            raise TypeError("give either a table, or p1= and p2=; for a file use flowlag.read")
        _warn(self._input)

    @classmethod
    def _wrap(cls, core: _core.Input, name: str | None) -> "Instance":
        instance = cls.__new__(cls)
        instance._input, instance.name = core, name
        return instance

    @functools.cached_property
    def _pricer(self) -> _core.Pricer:
        return _core.Pricer(self._input)

    @property
    def job(self) -> list[str]:
        """The names of the jobs."""
        return [row[0] for row in self._input.rows()]

    @property
    def p1(self) -> list[Number]:
        """The times on machine 1."""
        return [number_from(row[1]) for row in self._input.rows()]

    @property
    def lag(self) -> list[Number]:
        """The least waits between the machines."""
        return [number_from(row[2]) for row in self._input.rows()]

    @property
    def p2(self) -> list[Number]:
        """The times on machine 2."""
        return [number_from(row[3]) for row in self._input.rows()]

    @property
    def max_lag(self) -> list[Number | None]:
        """The longest waits of windows, and None for any other job."""
        return [None if row[4] is None else number_from(row[4]) for row in self._input.rows()]

    @property
    def setup1(self) -> list[Number]:
        """The setups on machine 1."""
        return [number_from(row[5]) for row in self._input.rows()]

    @property
    def setup2(self) -> list[Number]:
        """The setups on machine 2."""
        return [number_from(row[6]) for row in self._input.rows()]

    @property
    def weight(self) -> list[Number]:
        """What multiplies each job's term in the objective."""
        return [number_from(text) for text in self._input.book_columns()["weight"]]

    @property
    def release(self) -> list[Number]:
        """The earliest starts on machine 1. Like all dates, they are times from 0."""
        return [number_from(text) for text in self._input.book_columns()["release"]]

    @property
    def due(self) -> list[Number | None]:
        """The due dates, and None for a job without one."""
        return [number_from(text) if text else None for text in self._input.book_columns()["due"]]

    @property
    def deadline(self) -> list[Number | None]:
        """The latest ends on machine 2, and None for a job without one."""
        texts = self._input.book_columns()["deadline"]
        return [number_from(text) if text else None for text in texts]

    @property
    def before(self) -> list[tuple[str, str]]:
        """The pairs of jobs of which the first must be earlier in the sequence."""
        return self._input.before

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

    @checked()
    def with_lags(self, lags: LagKind) -> "Instance":
        """The same jobs under another kind of lag."""
        state: dict[str, Any] = self._state() | {"lags": lags}
        return self._wrap(_from_state(**state), self.name)

    def _with_objective(self, objective: str) -> "Instance":
        state = self._state()
        state["flags"]["objective"] = objective
        return self._wrap(_from_state(**state), self.name)

    def _state(self) -> dict[str, Any]:
        """The arguments of `_from_state`. Pickles hold them, so they must keep their meaning."""
        core = self._input
        return {
            "rows": tuple(core.rows()),
            "lags": core.lags,
            "unit": core.unit,
            "ready": core.ready,
            "book": core.book_columns() if core.book else {},
            "before": core.before,
            "machines": core.machines,
            "flags": json.loads(core.record),
            "version": 2,
        }

    def _problem(self) -> dict[str, Any]:
        """The state without how it was read."""
        state = self._state()
        del state["machines"], state["version"]
        return state | {"flags": (self.objective, self._input.clock, _hours_in(state["flags"]))}

    def __len__(self) -> int:
        return self._input.size

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self._problem() == other._problem()

    def __hash__(self) -> int:
        return hash(repr(self._problem()))

    def __repr__(self) -> str:
        book = f", order book for {self.objective}" if self._input.book else ""
        return f"<Instance: {len(self)} jobs, {self.lags} lags{book}>"

    def __getstate__(self) -> dict[str, Any]:
        return self._state() | {"name": self.name}

    def __setstate__(self, state: tuple[Any, ...] | dict[str, Any]) -> None:
        if isinstance(state, tuple):
            # Older pickles have neither setups nor ready times.
            rows = [(*row, "0", "0")[:7] for row in state[0]]
            state = dict(
                zip(("lags", "unit", "ready", "name", "machines"), state[1:], strict=False),
                rows=rows,
            )
        self.name = state.pop("name", None)
        self._input = _from_state(**state)


@checked(instance=WHOLE)
def read(
    path: Path,
    *,
    lags: LagKind | None = None,
    ready: ReadyTimes | None = None,
    unit: str | None = None,
    sheet: str | int | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    instance: int | None = None,
    machines: Sequence[int] = (),
    lag_machine: int | None = None,
    rows: Literal["jobs", "machines"] | None = None,
    columns: ColumnChoice | None = None,
    header: bool | None = None,
    objective: Objective | None = None,
    weights: Weights | None = None,
    before: Chains | None = None,
    closed: Closures | None = None,
    closed1: Closures | None = None,
    closed2: Closures | None = None,
    shifts: Shifts | None = None,
    shifts1: Shifts | None = None,
    shifts2: Shifts | None = None,
    no_pauses: bool = False,
    clock: str | date | None = None,
    time_zone: str | ZoneInfo | None = None,
    ignore: Texts | None = None,
    column_unit: Mapping[str, str] | None = None,
    dates: Texts | None = None,
    midnight: Literal["start", "end"] | None = None,
    empty: Texts | None = None,
    totals: Literal["read", "skip"] | None = None,
    round: int | None = None,
    encoding: str | None = None,
    formulas: Literal["stored"] | None = None,
    read_as: Literal["0.1"] | None = None,
) -> Instance:
    """Reads a CSV file, an .xlsx workbook, JSON or a flow shop benchmark.

    The arguments are the program's flags of the same names, and count from 1. `columns` is such as
    {"p1": "Saw", "p2": 4}. Raises OSError if the file cannot be opened, and ValueError, naming
    line and cause, for its content.

    The columns weight, release, due, deadline and after are used, unless in `ignore`. `weights`
    is such as {1: 10, 2: 3}, and `before` such as [("A", "B")]. `closed` lists pairs of times or
    dates, and `shifts` is such as "Mon-Fri 06:00-22:00"; with 1 or 2 they are for one machine.
    Shifts and dates need `clock`, which says when time 0 is.
    """
    options = read_options(**reading_flags(locals()))
    if path != "-":
        os.stat(path)
    core = _core.read(path, options)
    _warn(core)
    number = f"_{instance}" if core.instances_in_file > 1 and instance else ""
    name = None if path == "-" else pathlib.Path(os.fsdecode(path)).stem + number
    return Instance._wrap(core, name)


def _warn(core: _core.Input) -> None:
    for message in core.warnings:
        warnings.warn(message, stacklevel=4)


def _hours_in(flags: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: flags[name] for name in (*CLOSED, *SHIFTS, "no_pauses", "time_zone") if name in flags
    }


def _from_state(
    rows: Sequence[Any],
    book: Mapping[str, Sequence[str]] | None = None,
    flags: Mapping[str, Any] | None = None,
    machines: Sequence[str] = ("", ""),
    unit: str = "",
    ready: Sequence[str] = ("0", "0"),
    version: int = 1,
    **others: Any,
) -> _core.Input:
    """The weights are mapped already, and `before` has the column after too. Results still record
    the `flags` as they were given, for checking against the file."""
    flags = dict(flags or {})
    if version == 1 and flags:
        flags |= {"read_as": "0.1"} | ({"time_zone": "none"} if "clock" in flags else {})
    kept = {name: flags.get(name) for name in ("objective", "clock", "round", "read_as")}
    order = [form for form in flags.get("dates", ()) if form in ("dmy", "mdy", "ymd")]
    options = read_options(
        **kept,
        **_hours_in(flags),
        dates=[*order, "durations"],
        unit=flags.get("unit", unit),
        ready=[f"{time} {unit}".strip() for time in ready],
        **others,
    )
    core = _core.make_input(rows, dict(book or {}), options, unit, bool(unit))
    core.machines = list(machines)
    if flags:
        core.record = json.dumps(flags)
    return core


def _from_columns(
    columns: Mapping[str, Iterable[object]], /, lags: str | None, unit: str | None, **flags: Any
) -> _core.Input:
    texts: dict[str, list[str]] = {}
    kinds: dict[int, str] = {}  # of the times other than 0, each with a field that has one
    for field, values in columns.items():
        if isinstance(values, Mapping | set):
            raise ValueError(f"{field} must be a list or an array, with one value per job")
        cells = cells_of(values)
        if field not in (*_DATES, "job"):
            cells = [as_duration(value, cell) for value, cell in zip(values, cells, strict=True)]
        texts[field] = time_texts(values) if field in _BOOK_FIELDS else [text for _, text in cells]
        if len(cells) != len(texts["p1"]):
            raise ValueError(f"{field} has length {len(cells)}, but p1 {len(texts['p1'])}")
        if field not in ("job", "weight"):
            kinds |= {
                kind: field
                for kind, text in cells
                if text.strip("-0.")
                and text not in _NO_MAXIMUM
                and not (kind == DURATION and field in _DATES)  # the unit converts those
            }
    if DURATION in kinds and NUMBER in kinds:
        raise ValueError(
            f"{kinds[DURATION]} holds durations, but the unit of the numbers in {kinds[NUMBER]} is "
            "unknown; give all times as timedelta, or all as numbers in one unit"
        )
    size = len(texts["p1"])
    names = texts.get("job", [str(number + 1) for number in range(size)])
    maxima = [None if text in _NO_MAXIMUM else text for text in texts.get("max_lag", [""] * size)]
    lag, setup1, setup2 = (texts.get(field, ["0"] * size) for field in ("lag", "setup1", "setup2"))
    jobs = zip(names, texts["p1"], lag, texts["p2"], maxima, setup1, setup2, strict=True)
    kind = lags or ("window" if "max_lag" in texts else "min")
    timed = DURATION in kinds
    if (
        timed
        and unit not in (None, "s")
        and not any(flags[name] for name in CLOSED)
        and flags["ready"] is None
    ):
        raise ValueError(f"durations are counted in s, so unit cannot be {unit!r}")
    book = {field: texts[field] for field in _BOOK_FIELDS if field in texts}
    options = read_options(lags=kind, unit=unit, **flags)
    return _core.make_input(list(jobs), book, options, "s" if timed else unit or "", timed)
