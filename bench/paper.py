"""Carries instances/paper-*.csv on: proves open rows, and checks the proof of every row.

A run can end at any time. Each open row keeps a checkpoint in the build folder, and the tables
hold all else. A row's `time_limit` is its longest run with a proof, in seconds on one core.
"""

import csv
import json
import os
import re
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, fields

from measure import OUT, ROOT, flowlag

LIMITS = (15, 60, 240, 960, 3840)
DESIGN = OUT / "paper"


@dataclass
class Row:
    instance: str
    objective: int
    lower_bound: int
    status: str
    sequence: str
    time_limit: int
    checked: str

    @property
    def settled(self) -> bool:
        return self.status == "optimal" and self.checked == "yes"

    @property
    def difficulty(self) -> tuple[float, int]:
        """Long lags count for three times the jobs."""
        family, jobs, _ = self.instance.split("_")
        return int(jobs) * (3 if family == "S4" else 1), self.objective - self.lower_bound


class Sheet:
    def __init__(self, lags: str) -> None:
        self.lags = lags
        self.path = ROOT / "instances" / f"paper-{lags}.csv"
        self.lock = threading.Lock()
        with self.path.open() as file:
            self.rows = [
                Row(name, int(objective), int(bound), status, sequence, int(limit), checked)
                for name, objective, bound, status, sequence, limit, checked in list(
                    csv.reader(file)
                )[1:]
            ]

    def save(self) -> None:
        draft = self.path.with_suffix(".tmp")
        with draft.open("w") as file:
            writer = csv.DictWriter(file, [f.name for f in fields(Row)], lineterminator="\n")
            writer.writeheader()
            writer.writerows(map(asdict, self.rows))
        draft.replace(self.path)

    def prove(self, row: Row, limit: int, keep: bool, cores: int = 1, memory: int = 4000) -> float:
        """Returns the seconds of the solve. A proof that fails, or a value that contradicts the
        row, ends the run."""
        path = DESIGN / f"{row.instance}.csv"
        result = OUT / f"{row.instance}-{self.lags}.json"
        proof = result.with_suffix(".proof")
        start = ("--start", row.sequence, "--lags", self.lags)
        both = ("--proof", proof, "--threads", cores, "--memory-limit", memory, "--quiet")
        checkpoint = result.with_suffix(".checkpoint")
        more = ("--time-limit", limit, "--output", result, "--checkpoint", checkpoint)
        run = flowlag("solve", path, *start, *both, *more)
        check = flowlag("check", path, result, *both, "--json")
        found = json.loads(result.read_text())
        objective, bound = found["objective"], json.loads(check.output)["certified_bound"]
        if objective < row.lower_bound or bound > row.objective or bound != found["lower_bound"]:
            raise SystemExit(f"DISAGREEMENT: {result} and {proof} against {row}")
        print(
            f"{row.instance} {self.lags}: {bound} to {objective} in {run.seconds:.1f} s, checked in"
            f" {check.seconds:.1f} s, {proof.stat().st_size / 1e6:.2f} MB",
            flush=True,
        )
        with self.lock:
            if objective < row.objective:
                row.objective, row.sequence = objective, " ".join(found["sequence"])
            if bound >= row.lower_bound:
                row.lower_bound, row.checked = bound, "yes"
            row.status = "optimal" if row.objective == row.lower_bound else "feasible"
            row.time_limit = max(row.time_limit, cores * limit)
            self.save()
        if row.settled:
            checkpoint.unlink()
        if keep:
            print(f"flowlag check {path} {result} --proof {proof}")
        else:
            result.unlink()
            proof.unlink()
        return run.seconds


def spend(hours: float, rows: list[tuple[Sheet, Row]]) -> None:
    """One open row at a time gets the whole machine, for an equal share of the time that is left.
    A ledger in the build folder says which rows have had theirs."""
    ledger = OUT / "paper-hours.json"
    spent: dict[str, float] = json.loads(ledger.read_text()) if ledger.exists() else {}
    due = {f"{row.instance} {sheet.lags}": (sheet, row) for sheet, row in rows if not row.settled}
    names = sorted(due.keys() - spent.keys(), key=lambda name: (due[name][1].difficulty, name))
    megabytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") >> 20
    for done, name in enumerate(names):
        share = (3600 * hours - sum(spent.values())) / (len(names) - done)
        if share < 1:
            return
        sheet, row = due[name]
        cores = len(os.sched_getaffinity(0))
        spent[name] = sheet.prove(row, int(share), False, cores, megabytes * 3 // 4)
        ledger.write_text(json.dumps(spent))


def paper(only: str, most_seconds: float | None, again: bool, hours: float | None) -> None:
    """Gives the rows that match, as in "S4_100_7 min", ever longer runs, the easiest first."""
    flowlag("generate", "--paper", "--out", DESIGN)
    rows = [
        (sheet, row)
        for sheet in (Sheet("min"), Sheet("exact"))
        for row in sheet.rows
        if re.search(only, f"{row.instance} {sheet.lags}")
    ]
    if hours:
        return spend(hours, rows)
    if again:
        for sheet, row in rows:
            sheet.prove(row, int(most_seconds or LIMITS[-1]), keep=True)
        return
    for limit in LIMITS:
        if most_seconds and limit > most_seconds:
            break
        due = [(sheet, row) for sheet, row in rows if not row.settled and row.time_limit < limit]
        due.sort(key=lambda pair: pair[1].difficulty)
        pool = ThreadPoolExecutor(len(os.sched_getaffinity(0)))
        try:
            for run in [pool.submit(sheet.prove, row, limit, False) for sheet, row in due]:
                run.result()
        finally:
            pool.shutdown(cancel_futures=True)
