"""What each argument of the public functions must be, and the check that says so."""

import functools
import inspect
import io
import operator
import os
import re
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from dataclasses import dataclass
from datetime import time, timedelta
from typing import Any, ParamSpec, TypeVar

from . import _core

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")

OPTIONS = {option.key: option for option in _core.options()}


class ArgumentError(TypeError, ValueError):
    """An argument of the wrong kind. Callers catch it as either."""


@dataclass(frozen=True)
class Kind:
    """The values that an argument takes, in words and as a test."""

    words: str
    admits: Callable[[Any], object]

    def or_none(self) -> "Kind":
        return Kind(self.words, lambda value: value is None or self.admits(value))


def is_list(value: Any, admits: Callable[[Any], object] | None = None) -> bool:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return False
    return getattr(value, "ndim", 1) > 0 and (admits is None or all(map(admits, value)))


def listed(value: Any) -> list[Any]:
    """For an argument that takes one value or several."""
    return list(value) if is_list(value) else [value]


def is_path(value: object) -> bool:
    return isinstance(value, str | bytes | os.PathLike)


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_number(value: Any) -> bool:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return False
    return not isinstance(value, str | bytes)


def _is_whole(value: Any, low: int = -(2**63), end: int = 2**64) -> bool:
    try:
        return low <= operator.index(value) < end
    except TypeError:
        return False


def _is_size(value: object) -> bool:
    return _is_whole(value, -(2**31), 2**31)


def _is_pair(value: Any, low: int) -> bool:
    return is_list(value, lambda end: _is_whole(end, low, 2**63)) and len(list(value)) == 2


def _names_methods(value: object) -> bool:
    if not isinstance(value, Mapping):
        return isinstance(value, list | tuple) and not value
    return all(_is_text(name) and (is_path(own) or callable(own)) for name, own in value.items())


def _is_chain(value: Any) -> bool:
    return is_list(value) and not isinstance(value, set | frozenset | Mapping)


def _are_closures(value: Any) -> bool:
    def is_closure(each: Any) -> bool:
        if is_list(each):
            return isinstance(each, Sized) and len(each) == 2 and _is_chain(each)
        return not _is_number(each) or _is_date(each)

    return _is_text(value) or (is_list(value, is_closure) and not isinstance(value, Mapping))


def _is_date(value: object) -> bool:
    return bool(re.match(r"\d{4}-\d\d-\d\d", str(value)))


def is_time(value: object) -> bool:
    """A number, a duration, a date or text for one."""
    if isinstance(value, bool) or is_list(value):
        return False
    is_duration = isinstance(value, timedelta | time) or type(value).__name__ == "timedelta64"
    return _is_text(value) or is_duration or _is_number(value) or _is_date(value)


def is_plan(value: object) -> bool:
    return is_path(value) or isinstance(value, Mapping) or hasattr(value, "schedule")


def _one_of(words: str) -> Kind:
    """Only the type is tested here: the choices are known where they are used."""
    return Kind(words, _is_text)


PATH = Kind("a path", is_path)
WHOLE = Kind("a whole number", _is_whole)
RANGE = Kind("two whole numbers, such as (1, 50)", lambda value: _is_pair(value, -(2**63)))
MACHINES = Kind("a list of whole numbers, such as [1, 3]", lambda value: is_list(value, _is_whole))
_BOOL = Kind("True or False", lambda value: isinstance(value, bool))
_PER_JOB = Kind(
    "a list or an array, with one value per job, or one time for all",
    lambda value: is_list(value) or (is_time(value) and not _is_text(value)),
)
_NAMES = Kind(
    "a list of job names, in order", lambda v: is_list(v) and not isinstance(v, set | frozenset)
)

_CLOSURES = Kind("a list of closures, such as [(480, 960)]", _are_closures)
_SHIFTS = Kind(
    'text such as "Mon-Fri 06:00-22:00", or a list of it',
    lambda value: _is_text(value) or is_list(value, _is_text),
)

_BY_SORT = {
    "switch": _BOOL,
    "yes-no": _BOOL,
    "count": WHOLE,
    "counts": MACHINES,
    "number": Kind("a number", _is_number).or_none(),
    "path": PATH,
    "plan": Kind("a Solution, a dict or a path", is_plan),
    "text": Kind("text", _is_text),
    "texts": Kind("text, or a list of it", lambda value: _is_text(value) or is_list(value)),
    "mapping": Kind("a dict", lambda value: isinstance(value, Mapping)),
    "chains": Kind(
        'a list of pairs of job names, such as [("A", "B")]', lambda v: is_list(v, _is_chain)
    ),
}


def _kind_of(option: _core.Option) -> Kind:
    if option.choices and option.sort == "text":
        return _one_of(" or ".join(f'"{choice}"' for choice in option.choices))
    return _BY_SORT[option.sort]


# The table's options, and then what Python takes beyond them or can say more clearly.
_BY_NAME = {
    **{key: _kind_of(option) for key, option in OPTIONS.items()},
    **dict.fromkeys(("p1", "lag", "p2", "max_lag", "setup1", "setup2"), _PER_JOB),
    **dict.fromkeys(("weight", "release", "due", "deadline"), _PER_JOB),
    **dict.fromkeys(("closed", "closed1", "closed2"), _CLOSURES),
    **dict.fromkeys(("shifts", "shifts1", "shifts2"), _SHIFTS),
    **dict.fromkeys(("release_percent", "due_percent"), RANGE),
    **dict.fromkeys(
        ("tardiness_factor", "due_range"),
        Kind("a number, or a list of them", lambda v: is_list(v, _is_number) or _is_number(v)),
    ),
    **dict.fromkeys(("path", "out"), PATH),
    **dict.fromkeys(("paper", "proofs", "checkpoints"), _BOOL),
    **dict.fromkeys(("first", "last"), _NAMES),
    "by": _one_of('"machine" or "job"'),
    "cancel": Kind("a threading.Event", lambda value: callable(getattr(value, "is_set", None))),
    "clock": Kind(
        'a date, or text such as "2026-03-02 06:00"',
        lambda value: _is_text(value) or _is_date(value),
    ),
    "columns": Kind('a dict such as {"p1": "Saw", "p2": 4}', lambda v: isinstance(v, Mapping)),
    "compare": Kind(
        'a dict of names and files or functions, such as {"FIFO": "fifo.csv"}',
        _names_methods,
    ),
    "count": WHOLE,
    "freeze": Kind("a number of jobs, or a duration", is_time),
    "gap": Kind("a number from 0 to 1", _is_number).or_none(),
    "job": Kind("a list or an array, with one name per job", is_list),
    "jobs": Kind(
        "a whole number, or a list of them", lambda v: is_list(v, _is_size) or _is_size(v)
    ),
    "known": Kind(
        "True, or the path of a table or a list of them",
        lambda value: isinstance(value, bool) or is_path(value) or is_list(value, is_path),
    ),
    "lags": _one_of('"min", "exact" or "window"'),
    "memory_limit": Kind("a number of MB", _is_number),
    "name": Kind("text", _is_text),
    "now": Kind("a date, or a time like those of the jobs", is_time),
    "objective": _one_of('"completion", "tardiness", "late-jobs" or "makespan"'),
    "on_progress": Kind("a function", callable),
    "ready": Kind("a time for each machine, such as (0, 45)", is_list),
    "rule": _one_of('one of "H1" to "H6", "EDD", "WSPT" or "ATC"'),
    "seed": WHOLE.or_none(),
    "seeds": Kind(
        "a number of runs, or a list of seeds", lambda v: _is_size(v) or is_list(v, _is_whole)
    ),
    "set": Kind(
        'a name such as "S1", or a list of them', lambda v: _is_text(v) or is_list(v, _is_text)
    ),
    "shard": Kind("two whole numbers from 0, such as (3, 20)", lambda value: _is_pair(value, 0)),
    "sheet": Kind("a name or a number", lambda value: _is_text(value) or _is_number(value)),
    "time_zone": Kind(
        'a name such as "Europe/Berlin", or a ZoneInfo', lambda v: _is_text(v) or hasattr(v, "key")
    ),
    "ignore": Kind('a heading or a list of them, or "all"', lambda v: _is_text(v) or is_list(v)),
    "column_unit": Kind('a dict such as {"lag": "8h"}', lambda v: isinstance(v, Mapping)),
    "dates": Kind(
        'text such as "dmy", or a list of it', lambda v: _is_text(v) or is_list(v, _is_text)
    ),
    "empty": Kind("a date or a list of them", lambda v: _is_text(v) or _is_date(v) or is_list(v)),
    "encoding": Kind('a name such as "windows-1251"', _is_text),
    "time_limit": Kind("a number of seconds", _is_number).or_none(),
    "unit": Kind('text such as "min"', _is_text),
    "weights": Kind(
        "a dict such as {1: 10, 2: 3} (weight= takes one per job)",
        lambda v: isinstance(v, Mapping) or (_is_text(v) and "=" in v),
    ),
    "worth": Kind('a share such as 0.01 or "1%"', lambda v: _is_text(v) or _is_number(v)),
}


def require(name: str, value: object, kind: Kind) -> None:
    if not kind.admits(value):
        raise ArgumentError(f"{name} must be {kind.words}, not {_shown(value)}")


def checked(
    flags: type | None = None, /, **own: Kind
) -> Callable[[Callable[Arguments, Value]], Callable[Arguments, Value]]:
    """Makes a function test its arguments, each by the kind given here or else by that of its name.

    None passes where it is the default. An argument without a kind fails the import. `flags` is the
    TypedDict of the function's further keywords, which its signature then shows.
    """

    def decorate(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
        signature = _with_flags(inspect.signature(function), flags)
        parameters = signature.parameters
        kinds = {name: own.get(name) or _BY_NAME[name] for name in parameters if name != "self"}
        positional = [name for name, its in parameters.items() if its.kind != its.KEYWORD_ONLY]

        @functools.wraps(function)
        def call(*values: Any, **named: Any) -> Value:
            values = tuple(map(_settled, values))
            named = {name: _settled(value) for name, value in named.items()}
            for name, value in (*zip(positional, values, strict=False), *named.items()):
                if name not in parameters:
                    words = f"got an unexpected keyword argument {name!r}"
                    raise TypeError(f"{function.__qualname__}() {words}")
                if name in kinds and (value is not None or parameters[name].default is not None):
                    require(name, value, kinds[name])
            return function(*values, **named)

        vars(call)["__signature__"] = signature
        return call

    return decorate


def _with_flags(signature: inspect.Signature, flags: type | None) -> inspect.Signature:
    own = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
    further = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=hint)
        for name, hint in (flags.__annotations__ if flags else {}).items()
    ]
    return signature.replace(parameters=own + further)


def _settled(value: object) -> object:
    """Testing the items of an iterator would use them up."""
    return (
        list(value) if isinstance(value, Iterator) and not isinstance(value, io.IOBase) else value
    )


def _shown(value: object) -> str:
    brief = reprlib.Repr()
    brief.maxother = brief.maxstring = 60
    return type(value).__name__ if "\n" in (text := brief.repr(value)) else text
