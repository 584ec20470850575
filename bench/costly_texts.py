"""Text and JSON files that fill the limit of 64 MB with whatever costs a reader most."""

from collections.abc import Callable, Iterator
from pathlib import Path

ROOM = 63 << 20
JOBS = 250_000
HEADER = "job,p1,lag,p2\n"


def filled(piece: str) -> str:
    return piece * (ROOM // len(piece.encode()))


def lines(count: int, line: Callable[[int], str]) -> str:
    return "".join(map(line, range(1, count + 1)))


def records(count: int, members: str) -> str:
    return "[" + ",".join(f'{{"job":"J{job}",{members}}}' for job in range(count)) + "]"


def column(machine: int) -> str:
    return f'"M{machine}":[{",".join(["1234567.123456"] * JOBS)}]'


def numbers(count: int, separator: str) -> str:
    return separator.join(["1234.56"] * count) + "\n"


TEXTS: dict[str, Callable[[], str]] = {
    "empty lines": lambda: filled("\n"),
    "empty lines among jobs": lambda: HEADER + filled("\r\n") + "a,1,2,3\n",
    "lines of one space": lambda: filled(" \n"),
    "lines of separators": lambda: filled(",;|\t\n"),
    "empty cells": lambda: HEADER + filled("," * 2_000_000 + "\n"),
    "empty quoted cells": lambda: HEADER + filled('"",' * 600_000 + "\n"),
    "spaces that do not break": lambda: filled("\u00a0\n"),
    "words": lambda: filled("machine " * 200_000 + "\n"),
    "words in cells": lambda: filled("transport," * 30 + "\n"),
    "one open quote": lambda: HEADER + '"' + filled("a\n"),
    "jobs with many columns": lambda: (
        "job,p1,lag,p2" + ",x" * 27 + "\n" + lines(JOBS, lambda job: f"{job}," + numbers(30, ","))
    ),
    "jobs with long names": lambda: HEADER + lines(JOBS, lambda job: f"{job:x>240},1.5,2,3\n"),
    "numbers alone": lambda: numbers(31, " ") * JOBS,
    "numbers with units": lambda: ("12 min," * 31 + "\n") * JOBS,
    "durations": lambda: ("1:30:00," * 31 + "\n") * JOBS,
    "jobs across": lambda: lines(31, lambda machine: f"M{machine} " + numbers(JOBS, " ")),
    "a matrix by jobs": lambda: f"{JOBS} 31\n" + numbers(31, " ") * JOBS,
    "a matrix by machines": lambda: f"{JOBS} 31\n" + numbers(JOBS, " ") * 31,
    "a matrix of many machines": lambda: f"31 {JOBS}\n" + numbers(31, " ") * JOBS,
    "pairs": lambda: f"{JOBS} 15\n" + (lines(15, "{} 1234.56 ".format) + "\n") * JOBS,
    "small instances": lambda: "3 2\n1 2 3\n4 5 6\n" * 160_000,
    "operations": lambda: (
        "job,machine,time"
        + ",x" * 12
        + "\n"
        + lines(2 * JOBS - 2, lambda row: f"J{(row + 1) // 2},{2 - row % 2}," + numbers(13, ","))
    ),
    "JSON records": lambda: records(JOBS, '"p1":1.5,"p2":2.5' + lines(11, ',"key {}":1.5'.format)),
    "JSON columns": lambda: "{" + ",".join(map(column, range(15))) + "}",
    "JSON keys": lambda: "[{" + lines(3_900_000, '"key{}":1,'.format) + '"p1":1}]',
    "JSON lists": lambda: "[" + "[1.5,2.5,3.5,4.5,5.5,6.5,7.5]," * 499_000 + "[1]]",
    "JSON with empty lines": lambda: "[{" + filled("\n") + "x",
    "a JSON string": lambda: '["' + filled("a"),
}


def costly_texts(folder: Path) -> Iterator[tuple[str, Path]]:
    path = folder / "costly.txt"
    for name, text in TEXTS.items():
        path.write_text(text(), newline="")
        yield name, path
    path.unlink()
