"""Random instances, and studies of a folder of instances."""

import os
import pathlib
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from . import _core
from ._arguments import RANGE, WHOLE, checked, listed
from ._instance import Instance, LagKind, Path
from ._reading import (
    Chains,
    Closures,
    ColumnChoice,
    Objective,
    ReadyTimes,
    Shifts,
    Weights,
    book_flags,
    read_options,
)
from ._running import filled, options_from, run


@dataclass(frozen=True)
class StudyProgress:
    """The state of a running study."""

    total: int
    done: int
    proved: int
    seconds_left: float | None


@dataclass(frozen=True)
class StudyResult:
    """The end of a study, whose tables and report.html are in `out`."""

    out: pathlib.Path
    total: int
    done: int
    proved: int
    errors: list[str]
    """What had to be left out, and why."""
    infeasible: int = 0
    """The order books that are proven to have no plan."""

    def to_frame(self) -> Any:
        """instances.csv as a pandas data frame."""
        import pandas

        text = dict.fromkeys(["instance", "set", "sequence"], str)
        return pandas.read_csv(self.out / "instances.csv", converters=text)


@checked(
    seed=WHOLE,
    p1=RANGE,
    lag=RANGE,
    p2=RANGE,
    window=RANGE,
    setup1=RANGE,
    setup2=RANGE,
    weight=RANGE,
)
def generate(
    set: str | Iterable[str] = (),
    jobs: int | Iterable[int] = (),
    *,
    count: int | None = None,
    seed: int = 0,
    paper: bool = False,
    p1: tuple[int, int] | None = None,
    lag: tuple[int, int] | None = None,
    p2: tuple[int, int] | None = None,
    window: tuple[int, int] | None = None,
    setup1: tuple[int, int] | None = None,
    setup2: tuple[int, int] | None = None,
    weight: tuple[int, int] | None = None,
    release_percent: tuple[int, int] | None = None,
    due_percent: tuple[int, int] | None = None,
    objective: Objective | None = None,
    name: str | None = None,
    out: Path | None = None,
) -> list[Instance]:
    """The instances of `flowlag generate`, by set, size and number; with `out`, also as files.

    `set` is one or more of S1 to S4. Ranges such as `p1=(1, 50)` include both ends and replace
    those of the set. `paper=True` is the design of Amdouni and Ladhari, with 720 instances.

    `weight`, `release_percent` and `due_percent` make order books of any set. The `objective` is
    that of the instances returned; a file holds none.
    """
    if seed < 0 or (count is not None and count < 1):
        raise ValueError("seed must be 0 or more, and count 1 or more")
    recipe = filled(_core.Recipe(), {"paper": paper, "count": count, "seed": seed, "name": name})
    recipe.sets, recipe.sizes = listed(set), listed(jobs)
    recipe.p1, recipe.lag, recipe.p2, recipe.window, recipe.setup1, recipe.setup2 = (
        None if ends is None else _core.Range(*ends)
        for ends in (p1, lag, p2, window, setup1, setup2)
    )
    recipe.weight, recipe.release_percent, recipe.due_percent = (
        None if ends is None else _core.Range(*ends)
        for ends in (weight, release_percent, due_percent)
    )
    instances = [Instance._wrap(core) for core in _core.generate(recipe)]
    if objective is not None:
        instances = [instance._with_objective(objective) for instance in instances]
    if out is not None:
        _core.write_instances(recipe, out)
    return instances


@checked(instance=WHOLE)
def study(
    folder: Path,
    out: Path,
    *,
    lags: LagKind | None = None,
    ready: ReadyTimes | None = None,
    unit: str | None = None,
    time_limit: float = 60,
    compare: Mapping[str, Path] | None = None,
    shard: tuple[int, int] | None = None,
    proofs: bool = False,
    threads: int | None = None,
    memory_limit: float | None = None,
    seed: int = 0,
    sheet: str | int | None = None,
    hidden_rows: str | None = None,
    decimal: str | None = None,
    instance: int | None = None,
    machines: Sequence[int] = (),
    lag_machine: int | None = None,
    rows: str | None = None,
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
    on_progress: Callable[[StudyProgress], object] | None = None,
) -> StudyResult:
    """Runs H1 to H6, LB_pmtn and the solver on each instance of a folder, as `flowlag study` does.

    `time_limit` is per instance. `compare` maps the name of an own heuristic to a CSV file of
    instance, and sequence or objective. A second call carries on where the first stopped. Files
    that cannot be read, and compared values below a proven bound, give warnings. With `proofs`,
    each instance gets one in `out`/proofs, which is checked. The flags for order books are those
    of `read`, and hold for every instance.
    """
    reading = read_options(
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
        **book_flags(locals()),
    )
    solving = options_from(
        time_limit=time_limit, threads=threads, memory_limit=memory_limit, seed=seed
    )
    comparisons = list((compare or {}).items())
    part = None if shard is None else (*shard,)
    messages: list[str] = []

    def work(cancel: _core.Flag, send: Callable[..., None] | None) -> StudyResult:
        total, done, proved, infeasible, errors, notes, alarms = _core.study(
            folder, out, reading, solving, comparisons, part, proofs, cancel, send
        )
        messages.extend(notes + errors + alarms)
        return StudyResult(pathlib.Path(os.fsdecode(out)), total, done, proved, errors, infeasible)

    def report(*state: Any) -> None:
        if on_progress is not None:
            on_progress(StudyProgress(*state))

    result = run(work, None if on_progress is None else report)
    for message in messages:
        warnings.warn(message, stacklevel=3)
    return result
