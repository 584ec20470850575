"""What the solver returns. The fields are the keys of the program's JSON."""

import reprlib
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any, Literal, TypeVar

from . import _core
from ._arguments import checked
from ._flags import Path
from ._instance import Instance
from ._numbers import Number, PlanFigure, load_json
from ._options import clock_text, request_from

_DERIVED: Any = None
"""Stands for a figure that is not given, until it is worked out from the sequence."""

_MOST_DRAWN = 500
"""Jobs, for a notebook. Each takes about 1.5 KB of its file."""

_NO_MOMENTS = ("job", "weight", "lateness")

Kind = TypeVar("Kind", bound="Solution")


@dataclass(frozen=True, repr=False)
class Solution:
    """An order of the jobs with its earliest schedule. A notebook shows its Gantt chart, if it has
    at most 500 jobs."""

    instance: Instance
    lags: str
    objective: PlanFigure
    sequence: list[str]
    schedule: list[dict[str, Any]]
    """Per job, in order: job, start1, end1, start2, end2, and any setup1_start and setup2_start.

    An order book adds those of weight, release, due, deadline and lateness that it has.
    """
    _json: str = field(compare=False)
    ready: list[Number] = field(default=_DERIVED, kw_only=True, compare=False)
    makespan: PlanFigure = field(default=_DERIVED, kw_only=True, compare=False)
    mean_completion: PlanFigure = field(default=_DERIVED, kw_only=True, compare=False)
    idle: list[Number] = field(default=_DERIVED, kw_only=True, compare=False)
    """Of each machine, from its ready time to its last end."""
    file_order: PlanFigure = field(default=_DERIVED, kw_only=True, compare=False)
    """The objective of the jobs in the order of the instance, unless that breaks a rule."""
    saving_percent: PlanFigure = field(default=_DERIVED, kw_only=True, compare=False)
    book: dict[str, Any] | None = field(default=None, kw_only=True, compare=False)
    """For an order book, the flags that made it."""
    flags: dict[str, Any] | None = field(default=None, kw_only=True, compare=False)
    """For the plain problem, the flags for reading, if any were given."""
    broken: list[str] = field(default_factory=list, kw_only=True, compare=False)
    """The deadlines and precedences that the order breaks. Of a solve, only its past may."""
    changes: dict[str, Any] | None = field(default=None, kw_only=True, compare=False)
    """What differs from the plan that was given as `replan` or `against`."""

    @classmethod
    def _of(cls: type[Kind], instance: Instance, text: str) -> Kind:
        members = _members_for(cls, text)
        if members.get("gap") is not None:
            members["gap"] = float(members["gap"])
        return cls(instance, _json=text, **members)

    def __post_init__(self) -> None:
        if self.sequence and self.__dict__.get("makespan") is None:
            request = request_from({"sequence": self.sequence})
            figures = _members_for(Solution, _core.evaluate(self.instance._input, request)[0])
            self.__dict__.update(figures | {k: v for k, v in vars(self).items() if v is not None})

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"broken": []} | state)
        self.__post_init__()

    @property
    def order(self) -> list[int]:
        """The sequence as indices from 0 of the instance's jobs, which `cost` takes."""
        places = {name: place for place, name in enumerate(self.instance.job)}
        return [places[name] for name in self.sequence]

    @checked()
    def to_frame(self, *, clock: str | date | None = None) -> Any:
        """The schedule as a pandas data frame; with dates, if `clock` or the instance's says when
        time 0 is."""
        import pandas

        self._require_plan()
        frame = pandas.DataFrame(self.schedule)
        if clock is None and self.instance.clock is None:
            return frame
        planned = self._planned()
        for column in frame.columns:
            if column not in _NO_MOMENTS:
                times = [None if row[column] is None else str(row[column]) for row in self.schedule]
                frame[column] = pandas.to_datetime(planned.moments(clock_text(clock), times))
        return frame

    def to_json(self) -> str:
        """The text that `flowlag check` and `--start` take."""
        return self._json

    @checked()
    def gantt(
        self, *, by: Literal["machine", "job"] | None = None, clock: str | date | None = None
    ) -> str:
        """The Gantt chart as SVG, with a row for each machine or each job, or as fits best."""
        self._require_plan()
        return self._planned().gantt(_rows(by), clock_text(clock))

    @checked()
    def write(self, path: Path, *, by: Literal["machine", "job"] | None = None) -> None:
        """As the program does: the result as .json, the schedule as .csv or .xlsx, or its chart as
        .svg, with rows `by` machine or job. The file is replaced whole or not at all."""
        self._planned().write(path, _rows(by))

    def _planned(self) -> _core.Planned:
        return _core.Planned(self.instance._input, self._json)

    def _require_plan(self) -> None:
        if not self.sequence:
            raise ValueError(f"there is no plan to show: {self!r}")

    def _repr_svg_(self) -> str | None:
        return self.gantt() if 0 < len(self.sequence) <= _MOST_DRAWN else None

    def __repr__(self) -> str:
        size = f"{len(self.sequence)} jobs, {self.lags} lags"
        faults = f", breaks {len(self.broken)} of the rules" if self.broken else ""
        return f"<Solution: objective {self.objective}{faults}, {size}>"


@dataclass(frozen=True, repr=False)
class Result(Solution):
    """The end of a solve. Whatever stopped it, lower_bound <= optimum <= objective.

    The optimum is that of the sequences which start with `first` and end with `last`.

    Under deadlines there may be no plan. The sequence and the schedule are then empty, and the
    objective, the gap and the plan's other figures are None.
    """

    status: str
    """optimal or feasible; without a plan, infeasible, or unknown if a limit came first."""
    stop_reason: str
    lower_bound: PlanFigure
    """None if the status is infeasible."""
    gap: float | Any
    h1: Number | None
    lb_pmtn: PlanFigure
    nodes: int
    seconds: float
    threads: int
    unit: str | None
    warnings: list[str]
    version: str
    format_version: int
    certificate: dict[str, Any] | None
    history: list[dict[str, Any]] = field(default_factory=list, kw_only=True, compare=False)
    """Seconds, objective and lower_bound at each improvement, thinned to at most 300 points."""
    first: list[str] = field(default_factory=list, kw_only=True)
    last: list[str] = field(default_factory=list, kw_only=True)
    conflict: list[str] = field(default_factory=list, kw_only=True)
    """If the status is infeasible, a few jobs whose deadlines cannot all be met."""
    replan: dict[str, Any] | None = field(default=None, kw_only=True)
    """After replanning, the state of the shop. `instance` then has the old plan's flags too."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"history": [], "first": [], "last": [], "conflict": []} | state)

    def __repr__(self) -> str:
        plan = f", objective {self.objective}" if self.sequence else ""
        rest = (
            ""
            if self.status.startswith("optimal")
            else f", bound {self.lower_bound}, {self.stop_reason}"
        )
        if self.conflict:
            rest = f", conflict {reprlib.repr(self.conflict)}"
        size = f"{len(self.instance)} jobs, {self.lags} lags"
        condition = _core.condition_text(len(self.first), len(self.last))
        return f"<Result: {self.status}{condition}{plan}{rest}, {size}>"


@dataclass(frozen=True)
class BestKnown:
    """A row of flowlag's table. Where the bound is the objective, that is the optimum."""

    objective: int
    lower_bound: int
    sequence: list[str]


@dataclass(frozen=True)
class Progress:
    """The state of a running solve."""

    seconds: float
    objective: PlanFigure
    lower_bound: Number
    gap: float
    nodes: int
    cause: str
    """What improved the schedule or the bound, for display; empty if only time has passed."""
    sequence: list[str] = field(default_factory=list, repr=False)
    """The job names of the best plan so far, which has that objective."""


@dataclass(frozen=True)
class Findings:
    """What `check` found. True if there is no fault."""

    valid: bool
    objective: Number | None
    certified_bound: Number | None
    faults: list[str]
    verified: list[str]
    unverified: list[str]
    """Claims that rest on the solver's search."""
    lags: str | None = None
    """The findings hold for these lags and ready times. None if an earlier release stored them."""
    ready: list[Number] | None = None
    first: list[str] = field(default_factory=list)
    """The certified bound holds among the sequences that start with these and end with `last`."""
    last: list[str] = field(default_factory=list)
    book: dict[str, Any] | None = None
    """For an order book, the flags that made it."""
    infeasible: bool = False
    """Whether a proof shows that there is no plan."""
    breaches: list[str] = field(default_factory=list)
    """The rules that the past of a replanned result has broken."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"first": [], "last": [], "breaches": []} | state)

    def __bool__(self) -> bool:
        return self.valid


def _members_for(kind: type[Solution], text: str) -> dict[str, Any]:
    names = {each.name for each in fields(kind)}
    return {key: value for key, value in load_json(text).items() if key in names}


def _rows(by: str | None) -> str:
    if by not in ("machine", "job", None):
        raise ValueError(f"by must be machine or job, not {by!r}")
    return by or ""
