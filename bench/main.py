"""Benchmarks of flowlag. Run nothing else on the machine meanwhile.

  quick    a few minutes: the peers on small instances, and the proofs at 100 jobs
  peers    side by side with CP-SAT, HiGHS, DIDPPy and --bound pmtn; with a plot
  targets  sizes proved and gaps reached (several hours without --limit)
  books    the same for order books, with OR-Library's in --orlib, and beside PyJobShop
  threads  two threads against one, and against the --other program
  span     work over span, and from that the gain of 16 cores
  ablation each technique switched off in turn, or each --set
  sources  what closes the gap of each hard family
  beside   the time to a proof beside the --other program
  proofs   the time to write and to check proofs, and their size
  pricing  cost and insertion_costs from Python, and a study with --known
  resumed  four runs with a checkpoint against one, and that against a shorter one
  overtaking what a shop could save without one order on both machines
  months   the gaps on a shop's months of 300 to 20,000 orders
  one-machine the public instances in --orlib, beside a SiPS that is built as --other
  few      5 to 15 jobs, and 12 free ones among many, from C++
  still    how many orders a replan moves after a small event
  middle   12 jobs in the middle of 200 ordered anew, from Python
  start    20 jobs within Python, beside DIDPPy
  small    up to 20 jobs of any numbers, on one thread
  page     flowlag.html beside the program on one thread
  kernel   vector against scalar code
  known    the known optima
  limits   time and memory limits
  scaling  reading and studies at two sizes
  text     the costliest text and JSON files within the limits
  xlsx     the costliest workbooks within the limits
  paper    carries instances/paper-*.csv on, with checked proofs (many hours without --limit)
  gaps     rewrites the tables of docs/results.md from those
  pictures draws docs/pictures anew, from the solver

Tables go to build/benchmark/. The exit status is 1 if a target is missed.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import promises
import targets
from ablation import ablation
from beside import beside
from books import books
from cores import span, threads
from families import Case
from gaps import gaps
from holding_still import holding_still
from measure import BUILD, OUT, Table
from months import months
from one_machine import one_machine
from overtaking import overtaking
from paper import paper
from peers import peers
from proofs import proofs
from research import pricing, resumed
from small import small

SETS = ("S1", "S2", "S3", "S4")


def main() -> None:
    parser = argparse.ArgumentParser(
        "bench/run", description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("suite")
    parser.add_argument("--seed", type=int, default=1000, help="the first seed; tune on others")
    parser.add_argument("--limit", type=float, help="seconds per run, at most")
    parser.add_argument("--only", default="", help="the targets or rows that match this pattern")
    parser.add_argument("--again", action="store_true", help="prove rows anew, and keep the proofs")
    parser.add_argument("--hours", type=float, help="for the open rows of paper, on all cores")
    parser.add_argument("--count", type=int, help="instances per family, at most")
    parser.add_argument(
        "--set", action="append", default=[], help="parameters, as in dolls.spacing=3"
    )
    parser.add_argument("--other", type=Path, help="another build's program")
    parser.add_argument("--orlib", type=Path, help="a folder with OR-Library's wt*.txt")
    arguments = parser.parse_args()
    seed, limit = arguments.seed, arguments.limit
    OUT.mkdir(exist_ok=True)
    match arguments.suite:
        case "quick":
            peers(
                [Case(name, 16, seed, lags) for name in SETS[:2] for lags in ("min", "exact")],
                limit or 5,
                1,
            )
            targets.targets(seed, limit or 60, "S3, 100 jobs")
        case "peers":
            peers(
                [Case(name, size, seed) for size in (20, 30, 50) for name in SETS], limit or 60, 100
            )
        case "targets":
            targets.targets(seed, limit, arguments.only, arguments.count)
        case "books":
            books(seed, limit, arguments.only, arguments.count, arguments.orlib)
        case "threads":
            threads(seed, limit or 60, arguments.count or 10, arguments.only, arguments.other)
        case "span":
            span(seed, limit or 30, arguments.count or 10, arguments.only)
        case "ablation":
            ablation(seed, limit or 40, arguments.count or 4, arguments.only, arguments.set)
        case "beside":
            beside(arguments.other or parser.error("beside needs --other"), seed, limit or 60)
        case "proofs":
            proofs(seed, limit or 60, arguments.count or 1)
        case "middle":
            from reoptimising import reoptimising

            reoptimising(seed, arguments.count or 5)
        case "start":
            from start_up import start_up

            start_up(seed, arguments.count or 5)
        case "sources":
            from sources import sources

            sources(seed, limit or 30)
        case "pricing":
            pricing(seed)
        case "resumed":
            resumed(seed, limit or 60, arguments.count or 1)
        case "overtaking":
            overtaking(seed, arguments.count or 5)
        case "months":
            months(seed, limit, arguments.count or 2, arguments.only)
        case "one-machine":
            folder = arguments.orlib or parser.error("one-machine needs --orlib")
            one_machine(folder, arguments.other, limit, arguments.count, arguments.only)
        case "few":
            Table.missed = subprocess.run([BUILD / "flowlag_few", str(seed)]).returncode != 0
        case "still":
            holding_still(seed, limit or 10, arguments.count or 2)
        case "page":
            from in_browser import in_browser

            in_browser(seed, arguments.count or 5)
        case "small":
            small(seed, arguments.count or 200)
        case "kernel":
            subprocess.run(BUILD / "flowlag_kernel", check=True)
        case "known":
            promises.known_optima(limit or 60)
        case "limits":
            promises.limits(seed)
        case "paper":
            paper(arguments.only, limit, arguments.again, arguments.hours)
        case "gaps":
            gaps()
        case "pictures":
            from pictures import pictures

            pictures()
        case "text":
            promises.texts()
        case "xlsx":
            promises.workbooks()
        case "scaling":
            promises.scaling(seed)
        case _:
            parser.error(f"there is no suite {arguments.suite}")
    sys.exit(Table.missed)


if __name__ == "__main__":
    main()
