"""Instances from lists, arrays, data frames and files."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

from . import _core
from ._arguments import MACHINES, WHOLE, Kind, checked
from ._cells import DURATION, NUMBER, cells_of
from ._numbers import Number, number_from
from ._reading import ColumnChoice, ReadyTimes, read_options, ready_texts
from ._tables import is_table, read_table

Path: TypeAlias = str | os.PathLike[str]
LagKind: TypeAlias = Literal["min", "exact", "window"]

_NO_MAXIMUM = {"None", "nan", "inf", "Infinity", "<NA>", "NaT", ""}
_TABLE = Kind("a data frame, a 2-D array or a list of rows (flowlag.read takes a file)", is_table)


class Instance:
    """Jobs with their times, and the kind of their lags.

    Give either a table, or one list or array per field. Without `job` the names are 1, 2, ...;
    without `lag` the lags are 0. `lags` is "min" by default, and "window" if there is a `max_lag`,
    in which None means no maximum. A lag below 0 lets the two operations overlap.

    `setup1` and `setup2` take up their machines just before the operations. `ready` is the two
    times from which the machines are free. `unit`, such as "min", is for times that have none.

    A table is a pandas or polars data frame, a 2-D array or a list of rows. It may have any layout
    that a file may, and takes `columns`, `machines`, `lag_machine`, `rows` and `decimal` as `read`
    does. An index other than 0, 1, ... holds the names.

    Raises ValueError, naming job and field, for a bad value. Decimals are kept exactly; if they
    have to be rounded, there is a warning.
    """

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
        job: Iterable[object] | None = None,
        lags: LagKind | None = None,
        ready: ReadyTimes | None = None,
        unit: str | None = None,
        columns: ColumnChoice | None = None,
        machines: Sequence[int] = (),
        lag_machine: int | None = None,
        rows: Literal["jobs", "machines"] | None = None,
        decimal: Literal["point", "comma"] | None = None,
    ) -> None:
        fields = {"p1": p1, "lag": lag, "p2": p2, "max_lag": max_lag, "job": job}
        fields |= {"setup1": setup1, "setup2": setup2}
        given = {name: values for name, values in fields.items() if values is not None}
        flags: dict[str, Any] = {
            "machines": () if machines is None else machines,
            "lag_machine": lag_machine,
            "rows": rows,
            "decimal": decimal,
        }
        if frame is None and p1 is not None and p2 is not None:
            if columns or any(flags.values()):
                raise TypeError("columns, machines, lag_machine, rows and decimal are for a table")
            self._input = _from_columns(given, lags, ready, unit)
        elif is_table(frame) and not given:
            self._input = read_table(frame, columns, lags=lags, ready=ready, unit=unit, **flags)
        else:
            raise TypeError("give either a table, or p1= and p2=; for a file use flowlag.read")
        _warn(self._input)

    @classmethod
    def _wrap(cls, core: _core.Input) -> "Instance":
        instance = cls.__new__(cls)
        instance._input = core
        return instance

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
        core = self._input
        return self._wrap(_core.make_input(core.rows(), lags, core.unit, core.ready, False))

    def __len__(self) -> int:
        return len(self._input.rows())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and self.__getstate__() == other.__getstate__()

    def __hash__(self) -> int:
        return hash(self.__getstate__())

    def __repr__(self) -> str:
        return f"<Instance: {len(self)} jobs, {self.lags} lags>"

    def __getstate__(self) -> tuple[Any, ...]:
        return tuple(self._input.rows()), self.lags, self._input.unit, self._input.ready

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        # Older pickles have neither setups nor ready times.
        rows, lags, unit = state[:3]
        ready = state[3] if len(state) > 3 else ()
        jobs: list[Any] = [(*row, "0", "0")[:7] for row in rows]
        self._input = _core.make_input(jobs, lags, unit, ready, False)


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
) -> Instance:
    """Reads a CSV file, an .xlsx workbook, JSON or a flow shop benchmark.

    The arguments are the program's flags of the same names, and count from 1. `columns` is such as
    {"p1": "Saw", "p2": 4}. Raises OSError if the file cannot be opened, and ValueError, naming
    line and cause, for its content.
    """
    if path != "-":
        os.stat(path)
    options = read_options(
        lags=lags,
        ready=ready,
        unit=unit,
        columns=columns,
        sheet=sheet,
        hidden_rows=hidden_rows,
        decimal=decimal,
        instance=instance,
        machines=machines,
        lag_machine=lag_machine,
        rows=rows,
        header=header,
    )
    core = _core.read(path, options)
    _warn(core)
    return Instance._wrap(core)


def _warn(core: _core.Input) -> None:
    for message in core.warnings:
        warnings.warn(message, stacklevel=4)


def _from_columns(
    columns: Mapping[str, Iterable[object]],
    lags: str | None,
    ready: ReadyTimes | None,
    unit: str | None,
) -> _core.Input:
    texts: dict[str, list[str]] = {}
    kinds: dict[int, str] = {}  # of the times other than 0, each with a field that has one
    for field, values in columns.items():
        if isinstance(values, Mapping | set):
            raise ValueError(f"{field} must be a list or an array, with one value per job")
        cells = cells_of(values)
        texts[field] = [text for _, text in cells]
        if len(cells) != len(texts["p1"]):
            raise ValueError(f"{field} has length {len(cells)}, but p1 {len(texts['p1'])}")
        if field != "job":
            kinds |= {
                kind: field for kind, text in cells if text.strip("-0.") and text not in _NO_MAXIMUM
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
    if timed and unit not in (None, "s"):
        raise ValueError(f"durations are counted in s, so unit cannot be {unit!r}")
    return _core.make_input(
        list(jobs), kind, "s" if timed else unit or "", ready_texts(ready), timed
    )
