"""Jobs from one list per field."""

from collections.abc import Iterable, Mapping, Sized
from typing import Any

from . import _core
from ._arguments import is_list
from ._cells import DURATION, NUMBER, Cell, as_duration, cells_of
from ._options import CLOSED, request_from, time_texts

TIMES = ("p1", "lag", "p2", "max_lag", "setup1", "setup2")
DATES = ("release", "due", "deadline")
BOOK_FIELDS = ("weight", *DATES)
FIELDS = ("job", *TIMES, *BOOK_FIELDS)

_NO_MAXIMUM = {"None", "nan", "inf", "Infinity", "<NA>", "NaT", ""}


def read_columns(columns: Mapping[str, Any], flags: Mapping[str, Any]) -> _core.Input:
    lengths = [(field, len(values)) for field, values in columns.items() if _has_length(values)]
    if not lengths:
        raise ValueError("give a list for at least one field, with one value per job")
    first, size = next((each for each in lengths if each[0] == "p1"), lengths[0])
    columns = {field: per_job(field, values, size, first) for field, values in columns.items()}
    cells = {field: cells_for(field, values) for field, values in columns.items()}
    timed = _are_durations(cells)
    unit = flags.get("unit")
    flags_have_times = any(flags.get(name) is not None for name in (*CLOSED, "ready"))
    if timed and unit not in (None, "s") and not flags_have_times:
        raise ValueError(f"durations are counted in s, so unit cannot be {unit!r}")
    texts = {
        field: [text for _, text in cells[field]] for field in ("job", *TIMES) if field in cells
    }
    texts.setdefault("job", [str(number + 1) for number in range(size)])
    lags = "window" if "max_lag" in texts else "min"
    contents = _core.Contents(texts, lags, "s" if timed else unit or "", timed)
    book = {field: time_texts(columns[field]) for field in BOOK_FIELDS if field in columns}
    return contents.read(book, request_from(flags))


def per_job(field: str, values: Any, size: int, like: str) -> Iterable[object]:
    """One value stands for all jobs. `like` is what has that size."""
    if isinstance(values, Mapping | set):
        raise ValueError(f"{field} must be a list or an array, with one value per job")
    if not is_list(values):
        return [values] * size
    listed: Any = values if _has_length(values) else list(values)
    if len(listed) != size:
        raise ValueError(f"{field} has length {len(listed)}, but {like} {size}")
    result: Iterable[object] = listed
    return result


def cells_for(field: str, values: Iterable[object]) -> list[Cell]:
    cells = cells_of(values)
    if field not in (*DATES, "job"):
        cells = [as_duration(value, cell) for value, cell in zip(values, cells, strict=True)]
    if field == "max_lag":
        cells = [(kind, "" if text in _NO_MAXIMUM else text) for kind, text in cells]
    return cells


def _has_length(values: object) -> bool:
    return is_list(values) and isinstance(values, Sized)


def _are_durations(cells: Mapping[str, list[Cell]]) -> bool:
    """Raises ValueError if only some of the times are."""
    kinds = {  # of the times other than 0, each with a field that has one
        kind: field
        for field in cells
        for kind, text in cells[field]
        if field not in ("job", "weight")
        and text.strip("-0.")
        and text not in _NO_MAXIMUM
        and not (kind == DURATION and field in DATES)  # the unit converts those
    }
    if DURATION in kinds and NUMBER in kinds:
        raise ValueError(
            f"{kinds[DURATION]} holds durations, but the unit of the numbers in {kinds[NUMBER]} is "
            "unknown; give all times as timedelta, or all as numbers in one unit"
        )
    return DURATION in kinds
