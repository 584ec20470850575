"""From keyword arguments to a request, by the table of options."""

import json
import os
import pathlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from . import _core
from ._arguments import OPTIONS, is_list, is_path, listed
from ._cells import DURATION, cells_of
from ._flags import Closures

CLOSED = ("closed", "closed1", "closed2")


@dataclass(frozen=True)
class PlanFile:
    """A result or a plan as its file holds it."""

    name: str
    content: bytes

    @classmethod
    def of(cls, plan: Any) -> "PlanFile":
        """From a path, a Solution, or a result's JSON as a dict."""
        if isinstance(plan, PlanFile):
            return plan
        if is_path(plan):
            return cls(os.fsdecode(plan), pathlib.Path(os.fsdecode(plan)).read_bytes())
        text = _as_json(plan) if isinstance(plan, Mapping) else plan.to_json()
        return cls("the result", text.encode())


def request_from(keywords: Mapping[str, Any], base: _core.Request | None = None) -> _core.Request:
    """Adds those of the keywords that are options, and not None."""
    request = base or _core.Request()
    given = {key: value for key, value in keywords.items() if key in OPTIONS and value is not None}
    zone = getattr(given.get("clock"), "tzinfo", None)
    if name := getattr(zone, "key", None) or getattr(zone, "zone", None):
        given["time_zone"] = given.get("time_zone") or name
    for key, value in given.items():
        _set(request, OPTIONS[key], value)
    return request


def time_texts(times: Iterable[object]) -> list[str]:
    """Numbers, durations and dates, as flags and cells spell them."""
    return [f"{text} s" if kind == DURATION else text for kind, text in cells_of(times)]


def clock_text(clock: str | date | None) -> str:
    return "" if clock is None else str(clock)


def _set(request: _core.Request, option: _core.Option, value: Any) -> None:
    """A value goes through its flag's text, unless that could not hold it."""
    key = option.key
    if option.sort == "plan" and is_list(value) and not isinstance(value, Mapping):
        request.set_plan(key, key.encode(), None, [str(job) for job in value])
    elif option.sort == "plan":
        plan = PlanFile.of(value)
        request.set_plan(key, os.fsencode(plan.name), plan.content, None)
    elif option.sort == "path":
        request.set(key, os.fsencode(value))
    elif option.sort == "mapping":
        choices = {str(field): "none" if own is None else str(own) for field, own in value.items()}
        request.set_mapping(key, choices)
    elif option.sort == "chains":
        for chain in value:
            request.add_chain(key, [str(job) for job in chain])
    else:
        for text in _texts(option, value):
            request.set(key, text.encode())


def _texts(option: _core.Option, value: Any) -> list[str]:
    if option.key in CLOSED:
        return _closures(option.key, value)
    if option.key == "ready":
        return [_joined(_ready_texts(value))]
    if option.key in ("now", "freeze"):
        return time_texts([value])
    if option.sort == "yes-no":
        return ["yes" if value else "no"]
    if option.sort == "number":
        return [repr(float(value))]
    if option.sort == "count":
        return [str(int(value))]
    if isinstance(value, bool) or (isinstance(value, str) and not value):
        return [""] if value else []
    if isinstance(value, Mapping):
        return [",".join(f"{key}={own}" for key, own in value.items())] if value else []
    # A heading may hold a comma, and a word of a few choices does not.
    if option.splits and not option.choices:
        return [_joined([str(each)]) for each in listed(value)]
    return [str(each) for each in listed(value)]


def _joined(items: Iterable[str]) -> str:
    return ",".join('"{}"'.format(item.replace('"', '""')) for item in items)


def _ready_texts(ready: Any) -> list[str]:
    texts = [] if isinstance(ready, Mapping | set) else time_texts(ready)
    if len(texts) != 2:
        raise ValueError(f"ready must be a time for each machine, such as (0, 45), not {ready!r}")
    return texts


def _closures(name: str, closed: Closures) -> list[str]:
    texts = ["..".join(time_texts(each if is_list(each) else [each])) for each in listed(closed)]
    # Two dates could be two days, or the span between them.
    if isinstance(closed, tuple) and len(texts) == 2 and not any(".." in text for text in texts):
        raise ValueError(f"{name} takes a list of closures, such as [(480, 960)], not one pair")
    return texts


def _as_json(value: object) -> str:
    """Unlike json.dumps, this writes a Decimal as a number."""
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{json.dumps(k)}:{_as_json(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_as_json, value)) + "]"
    return json.dumps(value) if isinstance(value, str | bool | None) else str(value)
