"""The solver, the heuristics, the bounds and the checker."""

import json
import os
import pathlib
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal

from . import _core
from ._arguments import Kind, checked, is_list, is_path
from ._instance import Instance, Path
from ._numbers import Number, load_json, number_from
from ._results import BestKnown, Findings, Progress, Result, Solution
from ._running import options_from, run
from ._tables import is_table

_RULES = ("H1", "H2", "H3", "H4", "H5", "H6")

_INSTANCE = Kind(
    "an Instance or a table (flowlag.read takes a file)",
    lambda value: isinstance(value, Instance) or is_table(value),
)
_ORDER = Kind(
    "a Solution or a list of job names",
    lambda value: isinstance(value, Solution) or is_list(value),
)
_PLAN = Kind(
    "a Solution, a list of job names or a path",
    lambda value: _ORDER.admits(value) or is_path(value),
)
_RESULT = Kind(
    "a Solution, a dict or a path",
    lambda value: isinstance(value, Solution | Mapping) or is_path(value),
)


@checked(instance=_INSTANCE, start=_ORDER)
def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    gap: float = 0,
    node_limit: int | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    start: Solution | Iterable[object] | None = None,
    first: Iterable[object] | None = None,
    last: Iterable[object] | None = None,
    bound: Literal["network", "pmtn"] = "network",
    proof: Path | None = None,
    checkpoint: Path | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Minimises the instance's objective, silently and without holding the GIL.

    It stops with a proof, or after `time_limit` seconds, at a `gap` (0.01 is 1%), or after
    `node_limit` nodes. `memory_limit` is in MB. The result is never worse than `start`, a solution
    or job names in order. `bound="pmtn"` is the plain algorithm, for teaching and benchmarks.

    With `first` or `last`, only sequences that start and end with those job names, in that order,
    count. The result's bound and status then hold among those, and `start` must be one of them.

    An order book with deadlines may have no plan: see `Result.status`. A `start` that breaks a
    deadline or a precedence is only a hint. It may lack jobs or have others, with a warning.

    The file `proof` gets a proof of the lower bound, for `check`. The file `checkpoint` gets the
    work so far, and a later call carries on from it. If writing either fails at the end, the
    OSError holds the solve's `result`.

    `on_progress` is called on the caller's thread, on each improvement and a few times a second.
    What it raises ends the solve and reaches the caller. Ctrl-C raises `Interrupted`, which holds
    the best result so far.
    """
    if bound not in ("network", "pmtn"):
        raise ValueError(f"bound must be network or pmtn, not {bound!r}")
    instance = _as_instance(instance)
    options = options_from(
        time_limit=time_limit,
        gap=gap,
        node_limit=node_limit,
        memory_limit=memory_limit,
        threads=threads,
        seed=seed,
    )
    names = None if start is None else _names(start)
    fixed = _fixed(first, last)
    if names is not None:
        names, warning = _core.start_from(instance._input, names, *fixed)
        if warning:
            warnings.warn(f"start: {warning}", stacklevel=3)
    proof_file = None if proof is None else _core.ProofFile(proof)
    saved = None if checkpoint is None else _core.CheckpointFile(checkpoint)
    if (
        proof is not None
        and checkpoint is not None
        and os.path.realpath(os.fsdecode(proof)) == os.path.realpath(os.fsdecode(checkpoint))
    ):
        raise ValueError("the proof and the checkpoint need a file each")

    def work(cancel: _core.Flag, send: Callable[..., None] | None) -> Result:
        text = _core.solve(
            instance._input,
            options,
            bound == "pmtn",
            names,
            *fixed,
            proof_file,
            saved,
            cancel,
            send,
        )
        members = load_json(text)
        if members["gap"] is not None:
            members["gap"] = float(members["gap"])
        result = Result(instance, _json=text, **members)
        try:
            if proof_file is not None:
                proof_file.write()
            if saved is not None:
                saved.require_saved()
        except OSError as error:
            vars(error)["result"] = result
            raise
        return result

    def report(seconds: float, objective: str | None, lower_bound: str, *rest: Any) -> None:
        if on_progress is not None:
            best = None if objective is None else number_from(objective)
            on_progress(Progress(seconds, best, number_from(lower_bound), *rest))

    return run(work, None if on_progress is None else report)


@checked(instance=_INSTANCE)
def heuristic(instance: Instance, rule: str = "H1", *, time_limit: float | None = None) -> Solution:
    """One of the insertion heuristics H1 to H6 of Amdouni and Ladhari, which know no order books.

    Ctrl-C raises `Interrupted`, whose result is None unless every job was placed, and the time
    limit raises TimeoutError.
    """
    if rule.upper() not in _RULES:
        raise ValueError(f"the rules are H1 to H6, not {rule!r}")
    instance = _as_instance(instance)
    limits = options_from(time_limit=time_limit)

    def work(cancel: _core.Flag, _: object) -> Any:
        text = _core.heuristic(instance._input, _RULES.index(rule.upper()), limits, cancel)
        return None if text is None else _solution(instance, text)

    solution: Solution = run(work, None)
    return solution


@checked(instance=_INSTANCE, sequence=_ORDER, against=_PLAN)
def evaluate(
    instance: Instance,
    sequence: Solution | Iterable[object],
    *,
    against: Solution | Iterable[object] | Path | None = None,
) -> Solution:
    """Prices job names in order, by their earliest schedule. A number stands for that name.

    If the order breaks deadlines or precedences, there is a warning, and `broken` lists them.
    `against` is another plan: a Solution, job names or a file. `changes` then says what differs.
    """
    instance = _as_instance(instance)
    solution = _solution(instance, _core.evaluate(instance._input, _names(sequence)))
    if against is not None:
        if isinstance(against, str | bytes | os.PathLike):
            source = os.fsdecode(against)
            other = pathlib.Path(source).read_bytes()
        elif isinstance(against, Solution):
            source, other = "against", against.to_json().encode()
        else:
            source, other = "against", json.dumps({"sequence": _names(against)}).encode()
        changes = _core.changes(instance._input, solution.sequence, source, other)
        solution = _solution(instance, f'{{\n  "changes": {changes},{solution.to_json()[1:]}')
    if solution.broken:
        warnings.warn("the order breaks a deadline or a precedence; see its .broken", stacklevel=3)
    return solution


@checked(instance=_INSTANCE)
def best_known(instance: Instance) -> BestKnown | None:
    """What flowlag's table has for an instance of the paper's design, under minimum or exact lags.

    It goes by the times of the jobs, in any order and under any names.
    """
    row = _core.best_known(_as_instance(instance)._input)
    return None if row is None else BestKnown(*row)


@checked(instance=_INSTANCE)
def lb_pmtn(
    instance: Instance,
    *,
    first: Iterable[object] | None = None,
    last: Iterable[object] | None = None,
) -> Number:
    """The lower bound with machine 1 unlimited and machine 2 preemptive; not for order books.

    `first` and `last` are as in `solve`.
    """
    return number_from(_core.lb_pmtn(_as_instance(instance)._input, *_fixed(first, last)))


@checked(instance=_INSTANCE)
def network_bound(
    instance: Instance,
    *,
    first: Iterable[object] | None = None,
    last: Iterable[object] | None = None,
    time_limit: float | None = None,
) -> Number:
    """The Lagrangian lower bound that `solve` has before it refines or branches.

    `first` and `last` are as in `solve`. The time limit gives the bound so far, and Ctrl-C raises
    `Interrupted`, which holds it.
    """
    jobs = _as_instance(instance)._input
    fixed = _fixed(first, last)
    limits = options_from(time_limit=time_limit)
    return run(
        lambda cancel, _: number_from(_core.network_bound(jobs, *fixed, limits, cancel)), None
    )


@checked(instance=_INSTANCE, result=_RESULT)
def check(
    instance: Instance,
    result: Solution | Mapping[str, Any] | Path,
    *,
    proof: Path | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
) -> Findings:
    """Verifies a result, its JSON as a dict, or a file with that, without trusting the solver.

    With the `proof` that `solve` wrote, that includes the lower bound. A proof that cannot be read
    raises ValueError, and a check that needs more seconds or MB than its limits, RuntimeError.
    """
    if isinstance(result, Solution):
        result = {
            name: value for name, value in vars(result).items() if name not in ("instance", "_json")
        }
    if isinstance(result, Mapping):
        content = _as_json(result).encode()
    else:
        content = pathlib.Path(os.fsdecode(result)).read_bytes()
    jobs = _as_instance(instance)._input
    limits = options_from(time_limit=time_limit, memory_limit=memory_limit)

    def work(cancel: _core.Flag, _: object) -> Any:
        text = _core.check(jobs, content, proof, limits, cancel)
        return None if text is None else Findings(**load_json(text))

    findings: Findings = run(work, None)
    return findings


def _as_json(value: object) -> str:
    """Unlike json.dumps, this writes a Decimal as a number."""
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{json.dumps(k)}:{_as_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_as_json, value)) + "]"
    return json.dumps(value) if isinstance(value, str | bool | None) else str(value)


def _as_instance(instance: object) -> Instance:
    return instance if isinstance(instance, Instance) else Instance(instance)


def _names(sequence: Solution | Iterable[object]) -> list[str]:
    return sequence.sequence if isinstance(sequence, Solution) else [str(job) for job in sequence]


def _fixed(
    first: Iterable[object] | None, last: Iterable[object] | None
) -> tuple[list[str], list[str]]:
    return [] if first is None else _names(first), [] if last is None else _names(last)


def _solution(instance: Instance, text: str) -> Solution:
    members = load_json(text)
    del members["format_version"]
    return Solution(instance, _json=text, **members)
