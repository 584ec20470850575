"""What the solver returns. The fields are the keys of the program's JSON."""

from dataclasses import dataclass, field
from typing import Any

from . import _core
from ._instance import Instance
from ._numbers import Number


@dataclass(frozen=True, repr=False)
class Solution:
    """An order of the jobs with its earliest schedule. A notebook shows it as a Gantt chart."""

    instance: Instance
    lags: str
    objective: Number
    sequence: list[str]
    schedule: list[dict[str, Any]]
    """Per job, in order: job, start1, end1, start2 and end2."""
    _json: str = field(compare=False)

    def to_frame(self) -> Any:
        """The schedule as a pandas data frame."""
        import pandas

        return pandas.DataFrame(self.schedule)

    def to_json(self) -> str:
        """The text that `flowlag check` and `--start` take."""
        return self._json

    def gantt(self) -> str:
        """The Gantt chart as SVG."""
        optimal = isinstance(self, Result) and self.status == "optimal"
        return _core.gantt(self.instance._input, self.sequence, optimal)

    def _repr_svg_(self) -> str:
        return self.gantt()

    def __repr__(self) -> str:
        return (
            f"<Solution: objective {self.objective}, {len(self.sequence)} jobs, {self.lags} lags>"
        )


@dataclass(frozen=True, repr=False)
class Result(Solution):
    """The end of a solve. Whatever stopped it, lower_bound <= optimum <= objective."""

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

    def __repr__(self) -> str:
        rest = "" if self.status == "optimal" else f", bound {self.lower_bound}, {self.stop_reason}"
        size = f"{len(self.sequence)} jobs, {self.lags} lags"
        return f"<Result: {self.status}, objective {self.objective}{rest}, {size}>"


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

    def __bool__(self) -> bool:
        return self.valid
