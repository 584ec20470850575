"""The flags for reading, as keyword arguments."""

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeAlias

from . import _core
from ._running import filled

ColumnChoice: TypeAlias = Mapping[str, Hashable]
"""From a field to a heading, a number from 1, or None to leave the field out."""


def read_options(
    *,
    columns: ColumnChoice | None = None,
    sheet: str | int | None = None,
    machines: Sequence[int] = (),
    **flags: object,
) -> _core.ReadOptions:
    if columns is not None and not isinstance(columns, Mapping):
        raise ValueError(f'columns must be such as {{"p1": "Saw", "p2": 4}}, not {columns!r}')
    flags["columns"] = {
        field: "none" if column is None else str(column)
        for field, column in (columns or {}).items()
    }
    flags["sheet"] = str(sheet or "")
    flags["machines"] = list(machines)
    return filled(_core.ReadOptions(), flags)
