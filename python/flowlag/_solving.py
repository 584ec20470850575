"""The solver, the heuristics, the bounds and the checker."""

import os
import warnings
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import fields
from typing import Any, Literal

from . import _core
from ._arguments import Kind, checked, is_list, is_plan
from ._flags import Path, Texts
from ._instance import GivenPlan, Instance, warn_of
from ._numbers import Number, load_json, number_from
from ._options import PlanFile, request_from
from ._results import BestKnown, Findings, Progress, Result, Solution
from ._running import Event, run
from ._tables import is_table

_RULES = ("H1", "H2", "H3", "H4", "H5", "H6", "EDD", "WSPT", "ATC")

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
    lambda value: is_list(value) or is_plan(value),
)
_RESULT = Kind("a Solution, a dict or a path", is_plan)


@checked(instance=_INSTANCE, start=_PLAN)
def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    gap: float = 0,
    node_limit: int | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    seed: int = 0,
    start: "GivenPlan | Iterable[object] | None" = None,
    first: Iterable[object] | None = None,
    last: Iterable[object] | None = None,
    replan: "GivenPlan | None" = None,
    now: object = None,
    freeze: object = None,
    worth: float | str | None = None,
    unreported: Literal["as-planned", "not-started"] | None = None,
    forget: Texts | None = None,
    bound: Literal["network", "pmtn"] = "network",
    proof: Path | None = None,
    checkpoint: Path | None = None,
    cancel: Event | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Minimises the instance's objective, silently and without holding the GIL.

    It stops with a proof, or after `time_limit` seconds, at a `gap` (0.01 is 1%), or after
    `node_limit` nodes. `memory_limit` is in MB. The result is never worse than `start`: a solution,
    a plan's file, or job names in order. `bound="pmtn"` is the plain algorithm, for teaching and
    benchmarks.

    With `first` or `last`, only sequences that start and end with those job names, in that order,
    count. The result's bound and status then hold among those, and `start` must be one of them.

    An order book with deadlines may have no plan: see `Result.status`. A `start` that breaks a
    deadline or a precedence is only a hint. It may lack jobs or have others, with a warning.

    `replan` is an earlier result or a plan's file. The new plan starts from what has happened under
    it by `now`, a date or a time from 0, and takes over its flags but for those to `forget`.
    `freeze` keeps the order of so many next jobs, or for a duration. `worth` is the saving that
    moving more orders must bring. Columns of facts need `read(..., replan=)`.

    The file `proof` gets a proof of the lower bound, for `check`. The file `checkpoint` gets the
    work so far, and a later call carries on from it. If writing either fails at the end, the
    OSError holds the solve's `result`.

    `on_progress` is called on the caller's thread, on each improvement and a few times a second.
    What it raises ends the solve and reaches the caller. Ctrl-C raises `Interrupted`, which holds
    the best result so far. Setting `cancel`, a threading.Event, returns that result instead.
    """
    keywords = dict(locals())
    del keywords["instance"]  # an option for reading has the same name
    if isinstance(start, Solution):
        keywords["start"] = start.sequence
    if isinstance(instance, Instance) and instance._replanning and forget is not None:
        raise ValueError("the instance has the plan's flags already; give forget when you read it")
    if not isinstance(instance, Instance):
        instance = Instance(instance, replan=replan, forget=forget if replan else None)
    read_for = instance._replanning
    keywords["replan"] = replan or read_for.get("replan")
    keywords["forget"] = read_for.get("forget", forget)
    request = request_from(keywords, _core.Request.of(instance._input))
    names = instance.job if on_progress else []
    sequence: list[str] = []

    def work(flag: _core.Flag, send: Callable[..., None] | None) -> Result:
        result = Result._of(instance, solving.run(flag, send))
        try:
            solving.require_written()
        except OSError as error:
            vars(error)["result"] = result
            raise
        return result

    def report(order: list[int] | None, seconds: float, best: str, bound: str, *rest: Any) -> None:
        if order is not None:
            sequence[:] = (names[job] for job in order)
        gap, nodes, cause = rest
        figures = seconds, number_from(best), number_from(bound), gap, nodes
        if on_progress is not None:
            on_progress(Progress(*figures, cause, sequence.copy()))

    with closing(_core.Solving(instance._input, request)) as solving:
        warn_of(solving.take_warnings())
        if keywords["replan"]:
            instance = Instance._wrap(solving.input(), instance.name)
        result = run(work, None if on_progress is None else report, cancel)
        warn_of(solving.take_warnings())
    return result


@checked(instance=_INSTANCE)
def heuristic(instance: Instance, rule: str = "H1", *, time_limit: float | None = None) -> Solution:
    """One of the insertion heuristics H1 to H6 of Amdouni and Ladhari, which know no order books,
    or of the dispatching rules EDD, WSPT and ATC. `broken` lists the deadlines that those miss.

    Ctrl-C raises `Interrupted`, whose result is None unless every job was placed, and the time
    limit raises TimeoutError.
    """
    if rule.upper() not in _RULES:
        raise ValueError(f"the rules are H1 to H6, EDD, WSPT and ATC, not {rule!r}")
    instance = _as_instance(instance)
    limits = request_from({"time_limit": time_limit})

    def work(cancel: _core.Flag, _: object) -> Any:
        text = _core.heuristic(instance._input, _RULES.index(rule.upper()), limits, cancel)
        return None if text is None else Solution._of(instance, text)

    solution: Solution = run(work, None)
    return solution


@checked(instance=_INSTANCE, sequence=_ORDER, against=_PLAN)
def evaluate(
    instance: Instance,
    sequence: Solution | Iterable[object],
    *,
    against: "GivenPlan | Iterable[object] | None" = None,
) -> Solution:
    """Prices job names in order, by their earliest schedule. A number stands for that name.

    If the order breaks deadlines or precedences, there is a warning, and `broken` lists them.
    `against` is another plan: a Solution, job names or a file. `changes` then says what differs.
    """
    instance = _as_instance(instance)
    names = sequence.sequence if isinstance(sequence, Solution) else list(sequence)
    request = request_from(
        {"sequence": names, "against": against}, _core.Request.of(instance._input)
    )
    text, notes = _core.evaluate(instance._input, request)
    warn_of(notes)
    solution = Solution._of(instance, text)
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
    request = request_from({"first": first, "last": last})
    return number_from(_core.lb_pmtn(_as_instance(instance)._input, request))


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
    request = request_from({"first": first, "last": last, "time_limit": time_limit})
    return run(lambda cancel, _: number_from(_core.network_bound(jobs, request, cancel)), None)


@checked(instance=_INSTANCE, result=_RESULT)
def check(
    instance: Instance,
    result: "GivenPlan",
    *,
    proof: Path | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
) -> Findings:
    """Verifies a result, its JSON as a dict, or a result's or a plan's file, without trusting the
    solver. Lags, ready times and rules that the instance was not given are taken from what the
    result records, with a warning.

    With the `proof` that `solve` wrote, that includes the lower bound. A proof that cannot be read
    raises ValueError, and a check that needs more seconds or MB than its limits, RuntimeError.
    """
    if isinstance(result, Solution):
        keys = {each.name for each in fields(result)} - {"instance", "_json"}
        result = {key: value for key, value in vars(result).items() if key in keys}
    plan = PlanFile.of(result)
    jobs = _as_instance(instance)._input
    limits = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    request = request_from({"proof": proof, **limits}, _core.Request.of(jobs))
    notes: list[str] = []

    def work(cancel: _core.Flag, _: object) -> Any:
        found = _core.check(jobs, os.fsencode(plan.name), plan.content, request, cancel)
        if found is None:
            return None
        notes.extend(found[1])
        return Findings(**load_json(found[0]))

    findings: Findings = run(work, None)
    warn_of(notes)
    return findings


def _as_instance(instance: object) -> Instance:
    return instance if isinstance(instance, Instance) else Instance(instance)
