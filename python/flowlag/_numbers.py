"""Times between Python and the solver, which takes and gives them as decimal text."""

import json
from decimal import Decimal
from typing import Any, TypeAlias

Number: TypeAlias = int | float | Decimal

PlanFigure: TypeAlias = Number | Any
"""None only for some order books. With Any, type checkers ask no other code to test for that."""


def number_from(text: str) -> Number:
    """An int if whole; a float if that keeps every digit; otherwise a Decimal."""
    if text.lstrip("-").isdigit():
        return int(text)
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else Decimal(text)


def load_json(text: str) -> dict[str, Any]:
    members: dict[str, Any] = json.loads(text, parse_float=number_from)
    return members
