"""How many orders a replan moves after a small event."""

import json
import random
from collections.abc import Iterator
from datetime import timedelta
from statistics import median

from books import Book, write_rows
from measure import OUT, Table, flowlag

MOST_MOVED = 0.1
KINDS = (("lots", "tardiness"), ("S2", "shifts"), ("kiln", "weights"))
MINUTES_GONE = 240


def moved_shares(book: Book, limit: float) -> Iterator[tuple[str, float]]:
    """Of the orders that had not started."""
    *rows, new = book.rows()
    plan, jobs = OUT / "still.json", OUT / "still.csv"
    common = ("--json", "--quiet", "--time-limit", limit)
    flowlag("solve", write_rows(jobs, rows), *book.flags(), *common, "--output", plan)

    def moment(minutes: int) -> str:
        dated = "--clock" in book.flags()
        return (
            f"{book.clock + timedelta(minutes=minutes):%Y-%m-%d %H:%M}" if dated else str(minutes)
        )

    machine = random.Random(book.name).randint(1, 2)
    breakdown = (f"--closed{machine}", f"{moment(MINUTES_GONE)}..{moment(MINUTES_GONE + 90)}")
    for event, today, flags in (
        ("nothing", rows, ()),
        ("a new order", [*rows, new], ()),
        ("a breakdown of 90 min", rows, breakdown),
    ):
        replan = ("--replan", plan, "--now", moment(MINUTES_GONE), *flags)
        result = json.loads(flowlag("solve", write_rows(jobs, today), *replan, *common).output)
        waiting = len(rows) - len(result["replan"]["started"])
        yield event, len(result["changes"]["moved"]) / waiting


def holding_still(seed: int, limit: float, count: int) -> None:
    table = Table("holding-still", "Orders", "Event", "Moved in the median", "At most", "")
    for size in (300, 1000):
        shares: dict[str, list[float]] = {}
        for shop, model in KINDS:
            for index in range(count):
                for event, share in moved_shares(Book(shop, model, size + 1, seed + index), limit):
                    shares.setdefault(event, []).append(share)
        for event, own in shares.items():
            table.judge(
                median(own) < MOST_MOVED, size, event, f"{median(own):.1%}", f"{max(own):.1%}"
            )
