"""An instance as a data frame, whose attrs hold what no column can."""

from collections.abc import Mapping
from typing import Any

from . import _core
from ._attributes import Attributes
from ._columns import DATES

_KEY = "flowlag"
_DEFAULTS = {"weight": 1, "release": 0, "due": None, "deadline": None}


def frame_of(jobs: Attributes) -> Any:
    import pandas

    state = jobs._state
    fields = ["job", "p1", "lag", *(["max_lag"] if jobs.lags == "window" else []), "p2"]
    if any(jobs.setup1 + jobs.setup2):
        fields += ["setup1", "setup2"]
    fields += [key for key, none in _DEFAULTS.items() if set(jobs._column(key)) != {none}]
    frame = pandas.DataFrame({field: jobs._column(field) for field in fields})
    flags = dict(jobs._shop)
    dated = [field for field in DATES if field in fields]
    for field in dated if jobs.clock else ():
        times = [time or None for time in state.columns[field]]
        frame[field] = pandas.to_datetime(_core.moments(jobs._input, times))
    if dated:
        flags |= {"midnight": "start"} if jobs.clock else {"dates": ["durations"]}
    if state.before:
        earlier: dict[str, list[str]] = {name: [] for name in jobs.job}
        for first, second in state.before:
            earlier[second].append(first)
        frame["after"] = list(earlier.values())
    kept = [(heading, cells) for heading, cells in state.kept if heading not in frame]
    for heading, cells in kept:
        frame[heading] = cells
    flags |= {"keep": [heading for heading, _ in kept], "unit": jobs.unit}
    flags |= {"ready": jobs.ready if any(jobs.ready) else None}
    flags |= {"lags": jobs.lags if state.lags_given else None}
    frame.attrs[_KEY] = {key: value for key, value in flags.items() if value not in (None, [])}
    return frame


def flags_in(table: Any) -> Mapping[str, Any]:
    """Those of the instance that the table came from, if it did."""
    flags = dict(getattr(table, "attrs", {}).get(_KEY, {}))
    if "keep" in flags:
        flags["keep"] = [heading for heading in flags["keep"] if heading in table]
    return flags
