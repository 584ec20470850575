"""Data frames and arrays as a container of cells, which the reader then treats like any file's."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any

from . import _core
from ._arguments import is_list
from ._cells import EMPTY, TEXT, Cell, cell_of, cells_of
from ._flags import ColumnChoice
from ._options import request_from

Column = tuple[str, list[Cell]]


def is_table(value: object) -> bool:
    if isinstance(value, Mapping):
        return any(map(is_list, value.values()))
    if isinstance(value, list | tuple):
        return _are_records(value) or all(
            isinstance(row, list | tuple) or getattr(row, "ndim", 0) == 1 for row in value
        )
    is_array = getattr(value, "ndim", 0) == 2 or _field_names(value)
    return bool(is_array) or hasattr(value, "get_columns")


def read_table(table: Any, flags: Mapping[str, Any]) -> _core.Input:
    labels, choice = None, flags.get("columns")
    if isinstance(table, Mapping):
        labels, columns = _dict_columns(table)
    elif _are_records(table):
        keys = dict.fromkeys(key for record in table for key in record)
        columns = [(str(key), cells_of(record.get(key) for record in table)) for key in keys]
    elif hasattr(table, "iloc"):
        labels, columns = _pandas_columns(table)
        choice = _without_tuples(choice, list(table.columns), len(columns) - table.shape[1])
    elif hasattr(table, "get_columns"):
        columns = [(series.name, cells_of(series)) for series in table.get_columns()]
        if all(name == f"column_{number}" for number, (name, _) in enumerate(columns)):
            columns = [(name.removeprefix("column_"), cells) for name, cells in columns]
    elif names := _field_names(table):
        columns = [(name, cells_of(table[name])) for name in names]
    else:
        rows = [cells_of(row) for row in getattr(table, "A", table)]
        return _core.read_cells(rows, False, False, request_from(flags))

    body = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
    header = [(TEXT, heading) for heading, _ in columns]
    if labels is not None:
        header.insert(0, (TEXT, labels[0]))
        for row, label in zip(body, labels[1], strict=True):
            if label[0] == TEXT or any(cell != EMPTY for cell in row):
                row.insert(0, label)
    keyed = any(cell != EMPTY for cell in header)
    request = request_from({**flags, "columns": choice})
    return _core.read_cells([header, *body], keyed, labels is not None, request)


def _are_records(value: object) -> bool:
    if not isinstance(value, list | tuple) or not value:
        return False
    return all(isinstance(record, Mapping) for record in value)


def _dict_columns(table: Mapping[Any, Any]) -> tuple[Column | None, list[Column]]:
    """As pandas takes a dict: dicts and series are joined by their labels, and one value fills its
    column."""
    by_label = {key: own for key, own in table.items() if hasattr(own, "items")}
    indexes = [[label for label, _ in own.items()] for own in by_label.values()]
    joined = any(index != indexes[0] for index in indexes)
    if joined and any(len(set(index)) < len(index) for index in indexes):
        raise ValueError("columns with different labels cannot be joined if a label is there twice")
    labels = list(dict.fromkeys(label for index in indexes for label in index))
    labels = labels if joined or not indexes else indexes[0]
    size = len(labels) if indexes else next(len(own) for own in table.values() if is_list(own))
    columns = []
    for key, own in table.items():
        if key not in by_label:
            cells = cells_of(own if is_list(own) else [own] * size)
        else:
            cells = cells_of(own.values() if isinstance(own, Mapping) else own)
        if key in by_label and joined:
            cell_at = dict(zip((label for label, _ in own.items()), cells, strict=True))
            cells = [cell_at.get(label, EMPTY) for label in labels]
        if len(cells) != size:
            raise ValueError(f"{key} has length {len(cells)}, but there are {size} jobs")
        columns.append((str(key), cells))
    named = indexes and labels != list(range(size))
    return ("", cells_of(labels)) if named else None, columns


def _field_names(array: object) -> Sequence[str]:
    return getattr(getattr(array, "dtype", None), "names", None) or ()


def _pandas_columns(frame: Any) -> tuple[Column | None, list[Column]]:
    """The labels of the rows, if the index has any, and the columns."""
    headings = _headings(list(frame.columns), frame.columns.name)
    columns = [(heading, cells_of(frame.iloc[:, at])) for at, heading in enumerate(headings)]
    index = frame.index
    if index.nlevels == 1:
        counts_rows = list(index) == list(range(len(index))) or (
            not index.is_unique and index.inferred_type == "integer"
        )
        if index.name is None and counts_rows:
            return None, columns
        return (str(index.name or ""), cells_of(index)), columns

    levels = [
        (str(name or ""), cells_of(index.get_level_values(at)))
        for at, name in enumerate(index.names)
    ]
    for name, cells in levels:
        meaning = _core.meaning(name)
        if meaning in ("time", "operation") or (meaning == "job" and len(set(cells)) == len(cells)):
            return None, levels + columns
    return ("", [(TEXT, _joined(label)) for label in index]), columns


def _headings(labels: list[Hashable], axis_name: Hashable) -> list[str]:
    """One heading for each label, which in a MultiIndex has a part from each level."""
    headings = []
    for label in labels:
        if not isinstance(label, tuple):
            numbered = axis_name is not None and isinstance(label, Integral)
            headings.append(
                f"{axis_name} {label}"
                if numbered and _core.meaning(f"{axis_name} 1") == "time"
                else str(label)
            )
            continue
        parts = [
            text for _, text in map(cell_of, label) if text and not text.startswith("Unnamed: ")
        ]
        unit = [parts.pop()] if len(parts) > 1 and _core.meaning(parts[-1]) == "unit" else []
        forms = [" ".join(parts), *reversed(parts)]
        known = [form for form in forms if _core.meaning(form) in ("job", "time")]
        alone = sum(isinstance(other, tuple) and other[-1] == label[-1] for other in labels) == 1
        fallback = parts[-1] if alone and parts else forms[0]
        headings.append(
            " ".join([known[0] if known else fallback, *(f"({word})" for word in unit)])
        )
    return headings


def _without_tuples(
    choice: ColumnChoice | None, labels: list[Hashable], before: int
) -> ColumnChoice | None:
    """A label of a MultiIndex becomes the number of its column."""
    if not isinstance(choice, dict):
        return choice
    return {
        field: before + labels.index(label) + 1
        if isinstance(label, tuple) and label in labels
        else label
        for field, label in choice.items()
    }


def _joined(label: tuple[object, ...]) -> str:
    return " ".join(text for _, text in map(cell_of, label) if text)
