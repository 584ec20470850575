"""Random instances, and studies of a folder of instances."""

import os
import pathlib
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._arguments import RANGE, WHOLE, Kind, checked, is_list, is_path, listed
from ._flags import FileFlags, Objective, Path
from ._instance import Instance
from ._methods import Method, runs_of
from ._options import request_from
from ._running import filled, run

if TYPE_CHECKING:
    from typing_extensions import Unpack

_TABLES = {
    "instances": "instances.csv",
    "summary": "summary.csv",
    "runs": "method-runs.csv",
    "tests": "pairwise-tests.csv",
}
_INSTANCES = Kind(
    "the path of a folder of instance files, or a list of instances",
    lambda value: is_path(value) or is_list(value, lambda each: isinstance(each, Instance)),
)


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

    def to_frame(
        self, table: Literal["instances", "summary", "runs", "tests"] = "instances"
    ) -> Any:
        """One of the study's CSV files, as a pandas data frame."""
        import pandas

        if table not in _TABLES:
            raise ValueError(f"table must be one of {', '.join(_TABLES)}, not {table!r}")
        text = ["instance", "set", "sequence", "method", "first", "second"]
        return pandas.read_csv(self.out / _TABLES[table], converters=dict.fromkeys(text, str))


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
    tardiness_factor: float | Iterable[float] = (),
    due_range: float | Iterable[float] = (),
    objective: Objective | None = None,
    name: str | None = None,
    out: Path | None = None,
) -> list[Instance]:
    """The instances of `flowlag generate`, by set, size and number; with `out`, also as files.

    `set` is one or more of S1 to S4. Ranges such as `p1=(1, 50)` include both ends and replace
    those of the set. `paper=True` is the design of Amdouni and Ladhari, with 720 instances.

    `weight`, `release_percent` and `due_percent` make order books of any set. So do
    `tardiness_factor` and `due_range`, with a set for each pair of their values. The `objective` is
    that of the instances returned, with those two tardiness by default; a file holds none.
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
    recipe.tardiness_factors = [float(value) for value in listed(tardiness_factor)]
    recipe.due_ranges = [float(value) for value in listed(due_range)]
    if objective is None and recipe.due_ranges:
        objective = "tardiness"
    instances = [Instance._wrap(core, own) for own, core in _core.generate(recipe)]
    if objective is not None:
        instances = [instance.replace(objective=objective) for instance in instances]
    if out is not None:
        _core.write_instances(recipe, out)
    return instances


@checked(FileFlags, folder=_INSTANCES)
def study(
    folder: Path | Iterable[Instance],
    out: Path,
    *,
    time_limit: float = 60,
    compare: Mapping[str, Path | Method] | None = None,
    seeds: int | Iterable[int] = 1,
    known: bool | Path | Iterable[Path] = False,
    checkpoints: bool = False,
    shard: tuple[int, int] | None = None,
    proofs: bool = False,
    threads: int | None = None,
    memory_limit: float | None = None,
    seed: int = 0,
    on_progress: Callable[[StudyProgress], object] | None = None,
    **flags: "Unpack[FileFlags]",
) -> StudyResult:
    """Runs the heuristics, LB_pmtn and the solver on each instance, as `flowlag study` does.

    `folder` may also be a list of instances, which go by their names or else their places.
    `time_limit` is per instance. With `known`, those in flowlag's table of optima are not solved;
    it may also name own tables. A second call carries on where the first stopped.

    `compare` maps the name of an own heuristic to a CSV file of its runs, or to a function of
    (instance, seed) that returns job indices from 0, job names or a Solution. That is called on
    this thread, for each of the `seeds`, or for so many from 0. Its runs are kept by its name, and
    what it raises reaches the caller.

    Files that cannot be read, and compared values below a proven bound, give warnings. With
    `proofs`, each instance gets one in `out`/proofs, which is checked. With `checkpoints`, a longer
    limit carries the work on open instances on. The flags for reading and for order books are
    those of `read`, and hold for every file.
    """
    limits = {"time_limit": time_limit, "memory_limit": memory_limit}
    request = request_from({**flags, **limits, "threads": threads, "seed": seed})
    options = filled(_core.StudyOptions(), {"out": out, "proofs": proofs})
    options.take(request)
    options.checkpoints, options.known = checkpoints, known is not False
    options.known_files = [] if isinstance(known, bool) else listed(known)
    if shard is not None:
        options.shard, options.shards = shard
    methods = {name: own for name, own in dict(compare or {}).items() if callable(own)}
    options.comparisons = [
        (name, "" if callable(own) else own) for name, own in dict(compare or {}).items()
    ]
    if isinstance(folder, str | bytes | os.PathLike):
        options.folder = folder
        found = _core.inputs_in(folder, request, out) if methods else []
        instances = [Instance._wrap(core, name) for name, core in found]
    else:
        instances = _named(folder, flags)
        for each in instances:
            options.add_instance(str(each.name), each._input)
    path = pathlib.Path(os.fsdecode(out))
    messages: list[str] = []
    if shard is not None and shard[1] > 0:
        instances = instances[(shard[0] - 1) % shard[1] :: shard[1]]
    for name, method in methods.items():
        options.add_method(name)
        for one in runs_of(name, method, instances, _seeds(seeds), path, messages):
            options.add_run(name, one.instance, one.sequence, str(one.seed), f"{one.seconds:.6f}")

    def work(cancel: _core.Flag, send: Callable[..., None] | None) -> StudyResult:
        total, done, proved, infeasible, errors, notes, alarms = _core.study(options, cancel, send)
        messages.extend(notes + errors + alarms)
        return StudyResult(path, total, done, proved, errors, infeasible)

    def report(*state: Any) -> None:
        if on_progress is not None:
            on_progress(StudyProgress(*state))

    result = run(work, None if on_progress is None else report)
    for message in messages:
        warnings.warn(message, stacklevel=3)
    return result


def _seeds(seeds: int | Iterable[int]) -> list[int]:
    chosen = [int(seed) for seed in (seeds if isinstance(seeds, Iterable) else range(seeds))]
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError("seeds must be a number from 1, or a list of different seeds")
    return chosen


def _named(instances: Iterable[Instance], flags: Mapping[str, Any]) -> list[Instance]:
    """Each with a name that can be a file's, and under the study's kind of lag."""
    for flag, value in flags.items():
        if flag != "lags" and value is not None and value is not False and len(listed(value)):
            raise ValueError(f"{flag} is for a folder; give it to each Instance instead")
    named: dict[str, Instance] = {}
    for place, each in enumerate(instances):
        name = str(place) if each.name is None else str(each.name)
        if name in named or not name or set(name) & set("/\\\0"):
            raise ValueError(f"instances need different names without slashes, unlike {name!r}")
        own = each.with_lags(flags["lags"]) if flags.get("lags") else each
        named[name] = Instance._wrap(own._input, name)
    if not named:
        raise ValueError("there are no instances")
    return list(named.values())
