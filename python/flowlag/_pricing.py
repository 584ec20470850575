"""Prices of orders of job indices, fast enough for the inner loop of a heuristic.

The arguments are looked at only once the core has refused them.
"""

from collections.abc import Iterable
from typing import Any

from ._arguments import WHOLE, Kind, is_list, require
from ._instance import Instance

_INSTANCE = Kind("an Instance", lambda value: isinstance(value, Instance))


def _is_index(value: Any) -> bool:
    return not isinstance(value, bool) and bool(WHOLE.admits(value) and value < 2**63)


def cost(instance: Instance, order: Iterable[Any]) -> Any:
    """The objective of these jobs alone, given by their indices from 0, as a list or an array.

    A 2-D array gives an array with the cost of each row, and a list of orders a list. A cost is an
    int, or a float if the instance has decimals. Deadlines and precedences are ignored; `evaluate`
    names those that an order breaks. Raises ValueError for an index that is no job's, or is there
    twice.
    """
    try:
        return instance._pricer.cost(order)
    except (TypeError, AttributeError):
        pass
    require("instance", instance, _INSTANCE)
    items = _listed(order)
    if items and all(map(is_list, items)):
        return [instance._pricer.cost(_order(row)) for row in items]
    return instance._pricer.cost(_order(order if items is None else items))


def insertion_costs(instance: Instance, order: Iterable[Any], job: int) -> Any:
    """The `cost` of the order with `job` at each position, from 0 to the order's length.

    An array gives an array, and any other order a list.
    """
    try:
        return instance._pricer.insertion_costs(order, job)
    except (TypeError, AttributeError):
        pass
    require("instance", instance, _INSTANCE)
    require("job", job, Kind("a job index, from 0", _is_index))
    return instance._pricer.insertion_costs(_order(order), job)


def _listed(order: Any) -> list[Any] | None:
    return list(order) if is_list(order) and not isinstance(order, set | frozenset | dict) else None


def _order(order: Any) -> list[int]:
    items = _listed(order)
    words = "a list or an array of job indices, from 0"
    require("order", order, Kind(words, lambda _: items is not None and all(map(_is_index, items))))
    return [int(item) for item in items or ()]
