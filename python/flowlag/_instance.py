"""Instances from lists, arrays, data frames and files."""

import functools
import os
import pathlib
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core
from ._arguments import WHOLE, Kind, checked, is_list, listed
from ._attributes import Attributes
from ._columns import FIELDS, read_columns
from ._flags import FileFlags, JobFlags, LagKind, Path, TableFlags, Texts
from ._frames import flags_in, frame_of
from ._options import PlanFile, request_from
from ._state import State, replaced
from ._tables import is_table, read_table

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._results import Solution

PerJob: TypeAlias = Iterable[object] | object
"""A value for each job, or one for all."""

GivenPlan: TypeAlias = "Solution | Mapping[str, Any] | Path"

_TABLE = Kind(
    "a data frame, a 2-D array, a dict of columns or a list of rows (flowlag.read takes a file)",
    is_table,
)
_FOR_TABLES = ("columns", "machines", "lag_machine", "rows", "decimal")


class Changes(JobFlags, total=False):
    """What `replace` takes."""

    job: Iterable[object] | None
    p1: PerJob
    lag: PerJob
    p2: PerJob
    max_lag: PerJob
    setup1: PerJob
    setup2: PerJob
    weight: PerJob
    release: PerJob
    due: PerJob
    deadline: PerJob
    name: str | None


class Instance(Attributes):
    """Jobs with their times, and the kind of their lags.

    Give either a table, or one list or array per field, or one value for all jobs. Without `job`
    the names are 1, 2, ...; without `lag` the lags are 0. `lags` is "min" by default, and "window"
    if there is a `max_lag`, in which None means no maximum. A lag below 0 lets the two operations
    overlap.

    The `name` is for studies, and does not count in comparing instances. `read` takes it from the
    file, and `generate` gives one such as S1_50_0.

    `setup1` and `setup2` take up their machines just before the operations. `ready` is the two
    times from which the machines are free. `unit`, such as "min", is for times that have none.

    An order book has any of `weight`, `release`, `due` and `deadline`, with None for no date, or
    flags such as `objective` and `shifts`, which `read` describes. A table's columns of those
    names, and `after`, are used. With due dates the objective is tardiness by default.

    A table is a pandas or polars data frame, a 2-D array, a dict of columns, or a list of rows or
    of records. It may have any layout that a file may, and takes `columns`, `replan` and the other
    flags as `read` does. An index other than 0, 1, ... holds the names.

    Raises ValueError, naming job and field, for a bad value. Decimals are kept exactly. Input that
    fits two readings raises it too, and the message ends in the keywords that settle it.
    """

    name: str | None = None
    _replanning: Mapping[str, Any] = {}
    """The plan that it was read for, and what to forget of that."""

    @checked(TableFlags, frame=_TABLE)
    def __init__(
        self,
        frame: Any = None,
        /,
        *,
        p1: PerJob | None = None,
        lag: PerJob | None = None,
        p2: PerJob | None = None,
        max_lag: PerJob | None = None,
        setup1: PerJob | None = None,
        setup2: PerJob | None = None,
        weight: PerJob | None = None,
        release: PerJob | None = None,
        due: PerJob | None = None,
        deadline: PerJob | None = None,
        job: Iterable[object] | None = None,
        name: str | None = None,
        replan: "GivenPlan | None" = None,
        forget: Texts | None = None,
        **flags: "Unpack[TableFlags]",
    ) -> None:
        arguments = dict(locals())
        columns = {field: arguments[field] for field in FIELDS if arguments[field] is not None}
        self.name, self._replanning = name, _replanning(replan, forget)
        given: dict[str, Any] = {**flags, **self._replanning}
        if frame is None and p1 is not None and p2 is not None:
            if any(given.get(key) is not None and listed(given[key]) for key in _FOR_TABLES):
                raise TypeError("columns, machines, lag_machine, rows and decimal are for a table")
            self._input = read_columns(columns, given)
        elif is_table(frame) and not columns:
            self._input = read_table(frame, {**flags_in(frame), **given})
        else:
            raise TypeError("give either a table, or p1= and p2=; for a file use flowlag.read")
        warn_of(self._input.warnings)

    @classmethod
    def _wrap(cls, core: _core.Input, name: str | None) -> "Instance":
        instance = cls.__new__(cls)
        instance._input, instance.name = core, name
        return instance

    def _copy(self, core: _core.Input, name: str | None) -> "Instance":
        copy = self._wrap(core, name)
        copy._replanning = self._replanning
        return copy

    @functools.cached_property
    def _pricer(self) -> _core.Pricer:
        return _core.Pricer(self._input)

    @checked(Changes)
    def replace(self, **changes: "Unpack[Changes]") -> "Instance":
        """A copy with other values for these fields and flags, or for None with their defaults.

        Numbers are in the instance's unit. Under another clock or zone, dates read as before.
        """
        name = changes.pop("name", self.name)
        core = replaced(self._input, changes)
        warn_of(core.warnings)
        return self._copy(core, name)

    @checked(jobs=Kind("a list of job names, of indices from 0, or of True and False", is_list))
    def subset(self, jobs: Iterable[Any]) -> "Instance":
        """A copy with only these jobs, in this order: names, indices from 0, or a True for each
        job to keep. Precedences still hold where they went through a job that is left out."""
        return self._copy(self._state.subset(self._places(list(jobs))).read(), self.name)

    @checked()
    def with_lags(self, lags: LagKind) -> "Instance":
        """The same jobs under another kind of lag."""
        return self._copy(self._state.read(lags=lags), self.name)

    def to_frame(self) -> Any:
        """The jobs as a pandas data frame, with dates if there is a clock.

        Its `attrs` hold the clock, the calendar and the other flags, which `Instance` takes back.
        """
        return frame_of(self)

    @checked()
    def write(self, path: Path) -> None:
        """As native CSV, with a warning for each part that such a file cannot hold."""
        warn_of(self._input.write(path))

    def _places(self, jobs: list[Any]) -> list[int]:
        names = self.job
        if jobs and all(type(each).__name__ in ("bool", "bool_") for each in jobs):
            if len(jobs) != len(names):
                raise ValueError(f"jobs has {len(jobs)} of True and False for {len(names)} jobs")
            return [place for place, kept in enumerate(jobs) if kept]
        places = {name: place for place, name in enumerate(names)}
        for each in jobs:
            known = each in places if isinstance(each, str) else WHOLE.admits(each)
            if not known or (not isinstance(each, str) and not 0 <= each < len(names)):
                raise ValueError(f"{each!r} is neither a job's name nor an index from 0")
        return [places[each] if isinstance(each, str) else int(each) for each in jobs]

    def _problem(self) -> tuple[Any, ...]:
        """All but how it was read."""
        state = self._state
        hours = self.shifts, self.shifts1, self.shifts2, self.closed, self.closed1, self.closed2
        rules = self.objective, self.before, self.clock, self.time_zone, hours, self.no_pauses
        return sorted(state.columns.items()), state.lags, state.unit, self.ready, rules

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
        plan = self._replanning.get("replan")
        replanning = plan and (plan.name, plan.content, self._replanning["forget"])
        return self._state.pickled() | {"name": self.name, "replanning": replanning}

    def __setstate__(self, state: tuple[Any, ...] | dict[str, Any]) -> None:
        if isinstance(state, tuple):  # the earliest pickles
            keys = "rows", "lags", "unit", "ready", "name", "machines"
            state = dict(zip(keys, state, strict=False))
        self.name = state.pop("name", None)
        if replanning := state.pop("replanning", None):
            name, content, forget = replanning
            self._replanning = _replanning(PlanFile(name, content), forget)
        self._input = State.unpickled(state).read()


@checked(FileFlags)
def read(
    path: Path,
    *,
    replan: "GivenPlan | None" = None,
    forget: Texts | None = None,
    **flags: "Unpack[FileFlags]",
) -> Instance:
    """Reads a CSV file, an .xlsx workbook, JSON or a flow shop benchmark.

    The arguments are the program's flags of the same names, and count from 1. `columns` is such as
    {"p1": "Saw", "p2": 4}. Raises OSError if the file cannot be opened, and ValueError, naming
    line and cause, for its content.

    The columns weight, release, due, deadline and after are used, unless in `ignore`. `weights`
    is such as {1: 10, 2: 3}, and `before` such as [("A", "B")]. `closed` lists pairs of times or
    dates, and `shifts` is such as "Mon-Fri 06:00-22:00"; with 1 or 2 they are for one machine.
    Shifts and dates need `clock`, which says when time 0 is.

    With `replan`, a result or a plan's file, the jobs are read for replanning that: with the flags
    that it records, but for those to `forget`, and with the columns that say what has happened.
    `solve` then needs only `now`.
    """
    replanning = _replanning(replan, forget)
    request = request_from({**flags, **replanning})
    if path != "-":
        os.stat(path)
    core = _core.read(path, request)
    warn_of(core.warnings)
    number = flags.get("instance") if core.instances_in_file > 1 else None
    stem = pathlib.Path(os.fsdecode(path)).stem + (f"_{number}" if number else "")
    jobs = Instance._wrap(core, None if path == "-" else stem)
    jobs._replanning = replanning
    return jobs


def warn_of(messages: Iterable[str]) -> None:
    """From a public function, for its caller."""
    for message in messages:
        warnings.warn(message, stacklevel=4)


def _replanning(replan: object, forget: Texts | None) -> dict[str, Any]:
    if replan is None and forget is not None:
        raise ValueError("forget is for the flags that the plan to replan records")
    if replan is None:
        return {}
    return {"replan": PlanFile.of(replan), "forget": None if forget is None else listed(forget)}
