"""A user's heuristic as a function, run for a study. Each run is on disk as soon as it ends."""

import hashlib
import inspect
import json
import pathlib
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, TypeAlias
from urllib.parse import quote

from . import _core
from ._arguments import is_list
from ._instance import Instance
from ._options import request_from
from ._pricing import cost
from ._results import Solution

Method: TypeAlias = Callable[[Instance, int], Any]


@dataclass(frozen=True)
class Run:
    """One line of a method's file. The format is in docs/study.md."""

    instance: str
    fingerprint: str
    seed: int
    seconds: float
    sequence: list[str]
    code: str


def runs_of(
    name: str,
    method: Method,
    instances: Sequence[Instance],
    seeds: Sequence[int],
    out: pathlib.Path,
    notes: list[str],
) -> Iterator[Run]:
    """Calls the method for the runs that its file lacks."""
    path = out / "methods" / f"{quote(name, safe=' ')}.jsonl"
    path.parent.mkdir(parents=True, exist_ok=True)
    stored = {(run.instance, run.fingerprint, run.seed): run for run in _read(path)}
    code = _code_of(method)
    older = 0
    for instance in instances:
        key = str(instance.name), _core.fingerprint(instance._input)
        for seed in seeds:
            run = stored.get((*key, seed))
            if run is None:
                started = time.perf_counter()
                order = method(instance, seed)
                seconds = time.perf_counter() - started
                run = Run(*key, seed, seconds, _names_in(order, instance, name), code)
                # The break in front ends a line that was cut short.
                with path.open("ab", buffering=0) as file:
                    file.write(b"\n" + json.dumps(asdict(run)).encode())
            older += run.code != code
            yield run
    if older:
        notes.append(
            f"{older} runs of {name} are from before its code changed; delete {path} to run it anew"
        )


def _read(path: pathlib.Path) -> Iterator[Run]:
    for line in path.read_bytes().splitlines() if path.exists() else ():
        try:
            yield Run(**json.loads(line))
        except (ValueError, TypeError):
            continue


def _code_of(method: Method) -> str:
    try:
        return hashlib.sha256(inspect.getsource(method).encode()).hexdigest()[:16]
    except (OSError, TypeError):
        return ""


def _names_in(order: Any, instance: Instance, method: str) -> list[str]:
    """Whole numbers are indices from 0, as for `cost`."""
    names = instance.job
    try:
        if isinstance(order, Solution):
            order = order.sequence
        if not is_list(order):
            raise ValueError("it must return job indices from 0, job names or a Solution")
        order = list(order)
        if not all(isinstance(job, str) for job in order):
            cost(instance, order)
            order = [names[index] for index in order]
        _core.evaluate(instance._input, request_from({"sequence": order}))
    except (TypeError, ValueError) as error:
        raise ValueError(f"{method} gave no order for {instance.name}: {error}") from None
    return [str(job) for job in order]
