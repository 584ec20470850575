"""An instance as plain values, which pickles hold and copies change."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from . import _core
from ._arguments import OPTIONS
from ._cells import DURATION
from ._columns import BOOK_FIELDS, DATES, FIELDS, TIMES, cells_for, per_job
from ._options import CLOSED, request_from, time_texts

_VERSION = 3
_DATE_ORDERS = ("dmy", "mdy", "ymd")
_PLAIN_NUMBER = re.compile(r"(?:^|(?<=[,;])|(?<=\.\.))\s*(-?\d+(?:\.\d+)?)\s*(?=$|[,;]|\.\.)")


@dataclass(frozen=True)
class State:
    """Pickles hold these fields, so they must keep their meaning."""

    columns: dict[str, list[str]]
    """The weights are mapped already, and dates are times from 0."""
    lags: str
    unit: str = ""
    ready: Sequence[str] = ("0", "0")
    before: Sequence[Sequence[str]] = ()
    """From the column after too."""
    flags: dict[str, Any] = field(default_factory=dict)
    """As they were given, since results record them for checking against the file."""
    lags_given: bool = True
    book: bool = False
    converted: bool = False
    machines: Sequence[str] = ("", "")
    kept: Sequence[tuple[str, list[str]]] = ()
    facts: Sequence[tuple[list[str], int, str]] = ()

    @classmethod
    def of(cls, core: _core.Input) -> "State":
        same = ("lags", "unit", "ready", "before", "lags_given", "book", "converted", "machines")
        members = {name: getattr(core, name) for name in (*same, "kept", "facts")}
        return cls(core.columns(), flags=json.loads(core.record), **members)

    def pickled(self) -> dict[str, Any]:
        return vars(self) | {"version": _VERSION}

    @classmethod
    def unpickled(cls, members: dict[str, Any]) -> "State":
        version = members.pop("version", 1)
        if version > _VERSION:
            raise ValueError("this instance was pickled by a later flowlag")
        return cls(**(members if version == _VERSION else _migrated(members, version)))

    def read(self, cells: Mapping[str, Sequence[str]] | None = None, **flags: Any) -> _core.Input:
        """`cells` and `flags` are further ones, as a user gave them."""
        contents = _core.Contents(self.columns, self.lags, self.unit, self.converted)
        contents.before, contents.book, contents.machines = self.before, self.book, self.machines
        contents.set_extras(self.kept, self.facts)
        ready = [f"{time} {self.unit}".strip() for time in self.ready]
        own = {
            "lags": self.lags if self.lags_given else None,
            "ready": None if tuple(self.ready) == ("0", "0") else ready,
        }
        recorded = _core.Request.of_record(json.dumps(self.flags))
        return contents.read(cells or {}, request_from(own | flags, recorded))

    def shop_flags(self) -> dict[str, Any]:
        """Those that hold for a copy, which is no longer what a file held. `before` has its own
        field."""
        flags = {
            key: value
            for key, value in self.flags.items()
            if key in OPTIONS and OPTIONS[key].of_shop and key not in ("before", "read_as")
        }
        if order := [form for form in self.flags.get("dates", ()) if form in _DATE_ORDERS]:
            flags["dates"] = order
        # The plain numbers of closures may be in another unit than the jobs' times.
        if self.converted and flags.get("unit", self.unit) != self.unit:
            for key in flags.keys() & CLOSED:
                flags[key] = [_PLAIN_NUMBER.sub(rf"\1 {flags['unit']}", own) for own in flags[key]]
        # So may those of facts, which are still text.
        if self.converted and not any(texts for texts, _, _ in self.facts):
            flags["unit"] = self.unit
        return flags

    def subset(self, places: Sequence[int]) -> "State":
        def chosen(values: Sequence[Any]) -> list[Any]:
            return [values[place] for place in places] if values else []

        columns = {key: chosen(values) for key, values in self.columns.items()}
        return replace(
            self,
            columns=columns,
            flags=self.shop_flags(),
            before=_pairs_among(self.before, set(columns["job"])),
            kept=[(heading, chosen(cells)) for heading, cells in self.kept],
            facts=chosen(self.facts),
        )


def replaced(core: _core.Input, changes: Mapping[str, Any]) -> _core.Input:
    """With other values for fields and flags. None is the default of either."""
    state = State.of(core)
    flags = {key: value for key, value in changes.items() if key not in FIELDS}
    columns, cells = _changed_columns(state, changes)
    old_flags = {key: value for key, value in state.shop_flags().items() if key not in flags}
    if "clock" in flags and flags["clock"] is None:
        old_flags.pop("time_zone", None)
    elif core.clock and flags.keys() & {"clock", "time_zone"}:
        _require_moments(state, old_flags, changes)
        if "clock" in old_flags:
            old_flags["clock"] = core.clock  # without an offset of the old zone
        cells |= {key: _moments(core, columns[key], key) for key in DATES if key not in changes}
        columns = {key: texts for key, texts in columns.items() if key not in cells}
    if state.unit and flags.get("unit") not in (None, state.unit):
        raise ValueError(f"the times are in {state.unit}, and unit cannot convert them")
    renamed = dict(zip(state.columns["job"], columns["job"], strict=True))
    before = [[renamed[name] for name in pair] for pair in state.before]
    state = replace(state, columns=columns, flags=old_flags, book=False)
    changes_windows = changes.get("max_lag") is not None or state.lags == "window"
    if "lags" in flags or ("max_lag" in changes and changes_windows):
        windows = any(columns.get("max_lag", ()))
        state = replace(state, lags="window" if windows else "min", lags_given=False)
    if "ready" in flags:
        state = replace(state, ready=("0", "0"))
    return replace(state, before=() if "before" in flags else before).read(cells, **flags)


def _changed_columns(
    state: State, changes: Mapping[str, Any]
) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """The columns that hold numbers, and the weights and dates that have yet to be read."""
    size = len(state.columns["job"])
    columns = {key: texts for key, texts in state.columns.items() if key not in changes}
    cells = {}
    for key in FIELDS:
        if changes.get(key) is None:
            continue
        values = per_job(key, changes[key], size, "the instance")
        if key in BOOK_FIELDS:
            cells[key] = time_texts(values)
        else:
            columns[key] = [
                f"{text} s" if kind == DURATION else text for kind, text in cells_for(key, values)
            ]
    if not columns.keys() >= {"p1", "p2"}:
        raise ValueError("p1 and p2 cannot be None")
    columns.setdefault("job", [str(number + 1) for number in range(size)])
    return columns, cells


def _moments(core: _core.Input, times: Sequence[str], key: str) -> list[str]:
    """A day that ends at midnight is written as that day, which needs no flag."""
    given = [None if not time or (key, time) == ("release", "0") else time for time in times]
    return [moment or "" for moment in _core.date_cells(core, given, key != "release")]


def _require_moments(state: State, flags: Mapping[str, Any], changes: Mapping[str, Any]) -> None:
    """Times from 0 would be other moments under another clock."""
    counted = [key for key in CLOSED if not all(map(_is_dated, flags.get(key, ())))]
    if tuple(state.ready) != ("0", "0") and "ready" not in changes:
        counted.append("ready")
    if counted:
        raise ValueError(f"{counted[0]} counts from the old clock; replace that too")


def _is_dated(closures: str) -> bool:
    starts = (closure.split("..")[0] for closure in re.split("[,;]", closures))
    return all(re.search(r"\d{4}[-/.年]\d|\d[-/. ]+\d{4}|[a-z] \d{4}", start) for start in starts)


def _pairs_among(pairs: Sequence[Sequence[str]], names: set[str]) -> list[list[str]]:
    """With those that hold through jobs which are left out."""
    successors: dict[str, list[str]] = {}
    for earlier, later in pairs:
        successors.setdefault(earlier, []).append(later)
    kept = []
    for earlier in (name for name in successors if name in names):
        reached, waiting = set(), [earlier]
        while waiting:
            fresh = [later for later in successors.get(waiting.pop(), ()) if later not in reached]
            reached.update(fresh)
            kept += [[earlier, later] for later in fresh if later in names]
            waiting += [later for later in fresh if later not in names]
    return kept


def _migrated(members: dict[str, Any], version: int) -> dict[str, Any]:
    """Earlier pickles have a row per job, the first of them without setups."""
    rows = [(*row, "0", "0")[:7] for row in members.pop("rows")]
    columns = {key: [row[at] or "" for row in rows] for at, key in enumerate(("job", *TIMES))}
    book = members.get("book") or {}
    flags = dict(members.get("flags") or {})
    if version == 1 and (flags or book):
        flags |= {"read_as": "0.1"} | ({"time_zone": "none"} if "clock" in flags else {})
    converted = flags.get("unit", members["unit"]) != members["unit"]
    return members | {
        "columns": columns | book,
        "book": bool(book),
        "flags": flags,
        "converted": converted,
    }
