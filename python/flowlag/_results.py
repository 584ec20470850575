"""What the solver returns. The fields are the keys of the program's JSON."""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, Literal

from . import _core
from ._arguments import checked
from ._instance import Instance
from ._numbers import Number, load_json

_DERIVED: Any = None
"""Stands for a figure that is not given, until it is worked out from the sequence."""


def _clock_text(clock: str | date | None) -> str:
    """Without the fraction of a second that datetime.now() has."""
    if isinstance(clock, datetime):
        return clock.isoformat(timespec="seconds")
    return "" if clock is None else str(clock)


@dataclass(frozen=True, repr=False)
class Solution:
    """An order of the jobs with its earliest schedule. A notebook shows it as a Gantt chart."""

    instance: Instance
    lags: str
    objective: Number
    sequence: list[str]
    schedule: list[dict[str, Any]]
    """Per job, in order: job, start1, end1, start2, end2, and any setup1_start and setup2_start."""
    _json: str = field(compare=False)
    ready: list[Number] = field(default=_DERIVED, kw_only=True, compare=False)
    makespan: Number = field(default=_DERIVED, kw_only=True, compare=False)
    mean_completion: Number = field(default=_DERIVED, kw_only=True, compare=False)
    idle: list[Number] = field(default=_DERIVED, kw_only=True, compare=False)
    """Of each machine, from its ready time to its last end."""
    file_order: Number = field(default=_DERIVED, kw_only=True, compare=False)
    """The objective of the jobs in the order of the instance."""
    saving_percent: Number = field(default=_DERIVED, kw_only=True, compare=False)

    def __post_init__(self) -> None:
        if self.__dict__.get("makespan") is None:
            figures = load_json(_core.evaluate(self.instance._input, self.sequence))
            self.__dict__.update(figures | {k: v for k, v in vars(self).items() if v is not None})

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self.__post_init__()

    @checked()
    def to_frame(self, *, clock: str | date | None = None) -> Any:
        """The schedule as a pandas data frame; with dates, if `clock` says when time 0 is."""
        import pandas

        frame = pandas.DataFrame(self.schedule)
        for column in frame.columns[1:] if clock is not None else ():
            times = [str(row[column]) for row in self.schedule]
            frame[column] = pandas.to_datetime(
                _core.moments(self.instance._input, _clock_text(clock), times)
            )
        return frame

    def to_json(self) -> str:
        """The text that `flowlag check` and `--start` take."""
        return self._json

    @checked()
    def gantt(
        self, *, by: Literal["machine", "job"] = "machine", clock: str | date | None = None
    ) -> str:
        """The Gantt chart as SVG, with a row for each machine or each job."""
        if by not in ("machine", "job"):
            raise ValueError(f"by must be machine or job, not {by!r}")
        bound = str(self.lower_bound) if isinstance(self, Result) else ""
        return _core.gantt(
            self.instance._input,
            self.sequence,
            bound,
            self._condition(),
            by == "job",
            _clock_text(clock),
        )

    def _condition(self) -> str:
        return ""

    def _repr_svg_(self) -> str:
        return self.gantt()

    def __repr__(self) -> str:
        return (
            f"<Solution: objective {self.objective}, {len(self.sequence)} jobs, {self.lags} lags>"
        )


@dataclass(frozen=True, repr=False)
class Result(Solution):
    """The end of a solve. Whatever stopped it, lower_bound <= optimum <= objective.

    The optimum is that of the sequences which start with `first` and end with `last`.
    """

    status: str
    """Either optimal, which takes a proof, or feasible."""
    stop_reason: str
    lower_bound: Number
    gap: float
    h1: Number | None
    lb_pmtn: Number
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

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"history": [], "first": [], "last": []} | state)

    def _condition(self) -> str:
        return _core.condition_text(len(self.first), len(self.last))

    def __repr__(self) -> str:
        rest = "" if self.status == "optimal" else f", bound {self.lower_bound}, {self.stop_reason}"
        size = f"{len(self.sequence)} jobs, {self.lags} lags"
        return (
            f"<Result: {self.status}{self._condition()}, objective {self.objective}{rest}, {size}>"
        )


@dataclass(frozen=True)
class Progress:
    """The state of a running solve."""

    seconds: float
    objective: Number
    lower_bound: Number
    gap: float
    nodes: int
    cause: str
    """What improved the schedule or the bound, for display; empty if only time has passed."""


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

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({"first": [], "last": []} | state)

    def __bool__(self) -> bool:
        return self.valid
