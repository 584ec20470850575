"""Python's values as the reader's cells, by their type. NumPy and pandas are never imported."""

import struct
from collections.abc import Iterable
from datetime import time, timedelta
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any, TypeAlias

Cell: TypeAlias = tuple[int, str]
"""A kind, and text that for a number or a duration in seconds is its exact value."""

TEXT, NUMBER, DURATION, LABEL = range(4)
EMPTY: Cell = (TEXT, "")

_MISSING = {"None", "nan", "NaN", "<NA>", "NaT", "--"}
_SHORT_FLOATS = {"float32": "f", "float[pyarrow]": "f", "float16": "e"}


def cells_of(values: Iterable[object]) -> list[Cell]:
    """The cells of a list, an array or a series."""
    code = _SHORT_FLOATS.get(str(getattr(values, "dtype", "")).lower().replace(" ", ""))
    # A series widens its short floats on the way out, so that 0.1 becomes 0.10000000149.
    return [cell_of(_narrowed(v, code) if code and isinstance(v, float) else v) for v in values]


def cell_of(value: Any) -> Cell:
    if isinstance(value, str):
        return TEXT, str(value)
    if isinstance(value, bytes):
        return TEXT, value.decode(errors="replace")
    text = str(value)
    if text in _MISSING:
        return EMPTY
    if isinstance(value, time):
        return TEXT, text
    if isinstance(value, list | tuple | set) or getattr(value, "ndim", 0) == 1:
        names = (cell_of(each)[1].replace('"', '""') for each in value)
        return LABEL, ";".join(f'"{name}"' for name in names)
    if isinstance(value, timedelta):
        return DURATION, repr(value.total_seconds())
    if type(value).__name__ == "timedelta64":
        return DURATION, repr(float(value / type(value)(1, "s")))
    if isinstance(value, Fraction):
        return NUMBER, str(Decimal(value.numerator) / value.denominator)
    return NUMBER if isinstance(value, Real | Decimal) and not isinstance(
        value, bool
    ) else LABEL, text


def as_duration(value: object, cell: Cell) -> Cell:
    """Where work is meant, a time of day is the time since midnight, as spreadsheets give it."""
    if not isinstance(value, time):
        return cell
    return cell_of(
        timedelta(0, 3600 * value.hour + 60 * value.minute + value.second, value.microsecond)
    )


def _narrowed(value: float, code: str) -> float:
    """The shortest decimal that is the same short float."""
    bits = struct.pack(code, value)
    for digits in range(1, 10):
        candidate = float(f"{value:.{digits}g}")
        if abs(candidate) <= abs(value) * 1.001 and struct.pack(code, candidate) == bits:
            return candidate
    return value
