"""Runs a program and measures it from outside."""

import json
import os
import subprocess
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("FLOWLAG_BUILD", ROOT / "build"))
OUT = BUILD / "benchmark"
PROGRAM = BUILD / "flowlag"


@dataclass(frozen=True)
class Measured:
    output: str
    seconds: float
    megabytes: float
    errors: str


@dataclass(frozen=True)
class Run:
    objective: int
    lower_bound: int
    seconds: float
    megabytes: float = 0

    @property
    def proved(self) -> bool:
        return self.objective == self.lower_bound

    @property
    def gap_percent(self) -> float:
        return 100 * (1 - self.lower_bound / self.objective)

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" if self.proved else f"{self.gap_percent:.3f}%"


def flowlag(*arguments: object, status: int | None = 0, program: Path = PROGRAM) -> Measured:
    """The time includes the start and the end of the process. A `status` of None allows any."""
    # A child of Python would inherit the peak of Python's own memory.
    command = ["/usr/bin/time", "-f", "%M", program, *arguments]
    started = time.perf_counter()
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    seconds = time.perf_counter() - started
    if status not in (None, done.returncode):
        raise SystemExit(f"{command} ended with {done.returncode}: {done.stderr}")
    return Measured(done.stdout, seconds, int(done.stderr.split()[-1]) / 1024, done.stderr)


def solve(
    path: Path,
    lags: str,
    limit: float,
    *flags: object,
    threads: int = 2,
    memory: float = 4000,
    program: Path = PROGRAM,
) -> Run:
    done = flowlag(
        "solve",
        path,
        "--json",
        "--quiet",
        "--lags",
        lags,
        "--time-limit",
        limit,
        "--threads",
        threads,
        "--memory-limit",
        memory,
        *flags,
        program=program,
    )
    result: dict[str, Any] = json.loads(done.output)
    return Run(result["objective"], result["lower_bound"], done.seconds, done.megabytes)


class Table:
    """Markdown, printed as it grows and kept in a file. A missed target sets the exit status."""

    missed = False

    def __init__(self, name: str, *header: str) -> None:
        self.path = OUT / f"{name}.md"
        self.path.write_text("")
        self.add(*header)
        self.add(*("---" for _ in header))

    def add(self, *cells: object) -> None:
        line = "| " + " | ".join(map(str, cells)) + " |"
        print(line, flush=True)
        with self.path.open("a") as file:
            file.write(line + "\n")

    def judge(self, met: bool, *cells: object) -> None:
        Table.missed |= not met
        self.add(*cells, "met" if met else "MISSED")


def listed(runs: Iterable[Run]) -> str:
    return ", ".join(map(str, runs))
