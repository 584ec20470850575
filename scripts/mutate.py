#!/usr/bin/env python3
"""Breaks each pruning rule in turn, in a copy of the source, and expects a test to fail.

A broken solver's wrong proofs must also be refused by the checker, whose own rules are broken last.
With names of rules as arguments, it breaks only those.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
WORK = Path(os.environ.get("FLOWLAG_BUILD", ROOT / "build")) / "mutation"

# The rule, its file in src/, the right text, and a wrong one.
MUTATIONS = [
    ("LB_pmtn", "bounds/srpt.hpp", "waiting_.push(end - moment)", "waiting_.push(end - now)"),
    (
        "sorting bound",
        "bounds/sorting.hpp",
        "types().front().release()",
        "types().back().release()",
    ),
    (
        "memo",
        "search/memo.hpp",
        "(entry.state, state, layer)) return",
        "(entry.state, state, model_.size())) return",
    ),
    ("prices, the bend", "bounds/price_bound.cpp", "at_bend, at_last}", "at_last}"),
    ("prices, early end", "bounds/price_bound.cpp", "*std::min_element(", "*std::max_element("),
    (
        "late weight",
        "bounds/late_weight.cpp",
        "block.length > block.date",
        "block.length >= block.date",
    ),
    (
        "subsets, ends",
        "search/subsets.cpp",
        "Model::dominates_by_ends(a.state, b.state)",
        "a.state.cost <= b.state.cost",
    ),
    ("subsets, ceiling", "search/subsets.cpp", "job.setup2 + job.p2", "job.lag + job.p2"),
    ("subsets, twins", "search/subsets.cpp", "type == job.type && other < at", "other + 5 < at"),
    ("prices, arrivals", "bounds/price_bound.cpp", "arrival_ < next2 &&", "arrival_ <= start2_ &&"),
    ("prices, setups", "bounds/open_time.hpp", "arrival) - job.order->setup2)", "arrival))"),
    (
        "load",
        "bounds/book_bound.hpp",
        "return job.earliest[machine];",
        "return job.length[machine];",
    ),
    ("ties", "model/model.hpp", "b.backlog ? 0 : 1)", "b.backlog ? 0 : 0)"),
    (
        "identical jobs",
        "model/model.cpp",
        "key(slots_[slot]) != key(slots_[slot - 1])",
        "job(slots_[slot]).p1 != job(slots_[slot - 1]).p1",
    ),
    (
        "fixed jobs",
        "model/model.cpp",
        "is_free(position) ? size_ : position",
        "position < end_free_ ? size_ : position",
    ),
    ("first backlog", "model/reduction.hpp", "machine1 - common_lag_)", "machine1)"),
    (
        "grid, wide cells",
        "network/grid.cpp",
        "std::min(ahead[cell - 1], ahead[cell])",
        "ahead[cell]",
    ),
    ("grid, top cell", "network/grid.cpp", "kernels_.least(out.subspan(top_))", "out[top_]"),
    (
        "building",
        "network/building.cpp",
        "reached + way.to_go >= limit_",
        "reached + way.to_go + 1 >= limit_",
    ),
    (
        "filtering",
        "network/network_bound.cpp",
        "through(block, arc) < limit",
        "through(block, arc) + 1 < limit",
    ),
    ("deferral", "network/network_bound.hpp", "(sum_ - row[next_job(arc.type())])", "sum_"),
    ("potentials", "network/network_bound.cpp", "- own - tail_sum", "- tail_sum"),
    (
        "potentials, identical jobs",
        "network/network_bound.cpp",
        "first_slot + type.count;",
        "first_slot + 1;",
    ),
    ("splitting", "network/building.cpp", "(was_placed && next == here)", "was_placed"),
    (
        "splitting, earlier arcs",
        "network/building.cpp",
        ".first + 1 >= here->first",
        ".first + 2 >= here->first",
    ),
    (
        "splitting, later arcs",
        "network/building.cpp",
        ".last <= tail.layer",
        ".last <= tail.layer + 1",
    ),
    (
        "repricing",
        "steps/repricing.cpp",
        "network.multipliers = before;",
        "network.multipliers.total = before.total;",
    ),
    ("division", "steps/division.cpp", "> cell) !=", "> cell + above) !="),
    (
        "frontier",
        "search/frontier.hpp",
        "least_ = std::ranges::min(least);",
        "least_ = std::ranges::max(least) + 1;",
    ),
    ("slices", "search/slices.hpp", "frontier.lower_limit(slice.proved());", ""),
    ("slices, the cut", "search/frontier.hpp", ".assign(cut, part.end());", ".assign(cut, cut);"),
    ("windows", "network/windows.hpp", "path && whole && ", "path && "),
    (
        "checkpoint, other cells",
        "solver/replay.cpp",
        "cell_bits >= 0 && cell_bits != subproblem.network->cell_bits()",
        "false",
    ),
    ("scouts", "search/frontier.hpp", "limit_, lowest_limit_})", "limit_})"),
    ("exits", "search/exits.hpp", "through(heads, arc) < limit", "through(heads, arc) + 1 < limit"),
    ("merging", "search/frontier.hpp", "a.length <= b.length", "a.length >= b.length"),
    ("suffixes", "steps/enumeration.cpp", "limit_) - level_.so_far", "limit_) + 1 - level_.so_far"),
    ("prefixes, dominance", "steps/layered_prefixes.cpp", "multipliers_.scale());", "0);"),
    (
        "prefixes, overdue jobs",
        "steps/layered_prefixes.cpp",
        ".last == position)",
        ".last == position + 1)",
    ),
    (
        "prefixes, LB_pmtn",
        "steps/layered_prefixes.cpp",
        "position) >= network_.ceiling",
        "position) + 1 >= network_.ceiling",
    ),
    (
        "dolls, skips",
        "steps/doll_rules.hpp",
        "span.first < first_layer",
        "span.first + 1 < first_layer",
    ),
    ("dolls, floors", "steps/nest.cpp", "floor - so_far[node]", "floor + 1 - so_far[node]"),
    (
        "dolls, first nodes",
        "steps/doll_paths.hpp",
        "a.start == b.start && a.node == b.node && a.placed == b.placed && a.value <= b.value",
        "a.node == b.node && a.placed == b.placed",
    ),
    ("dolls, open jobs", "steps/doll_paths.hpp", " + table.unit * open;", " + 0 * open;"),
    (
        "dolls, identical jobs",
        "steps/doll_paths.hpp",
        "cap(other) > cap(job) ?",
        "!path.placed.has(other) ?",
    ),
    (
        "open subproblems",
        "solver/loop.cpp",
        "bound = std::min(bound, one.lower_bound)",
        "bound = one.lower_bound",
    ),
    (
        "tree, cutoff",
        "steps/tree.cpp",
        "(prefix.bound >= cutoff())",
        "(prefix.bound + 1 >= cutoff())",
    ),
    (
        "tree, open subtrees",
        "steps/tree.cpp",
        "std::min(bound, worker.least_open_bound)",
        "std::min(bound, worker.least_open_bound + unbounded)",
    ),
    ("books, dominance", "model/model.hpp", "a.clock <= b.clock && ", ""),
    (
        "books, precedences",
        "steps/flat_prefixes.cpp",
        "child.jobs - predecessors_[exit.type] != child.jobs",
        "false",
    ),
    ("books, Smith", "bounds/book_bound.hpp", "get<1>(b) < get<0>(b)", "get<1>(b) > get<0>(b)"),
    (
        "lattice, rounding",
        "network/lattice.cpp",
        "- work_before) / step",
        "- work_before + step - 1) / step",
    ),
    ("lattice, last end", "network/lattice.cpp", "start = std::max(start, job.release);", ""),
    ("lattice, tolls", "network/lattice.cpp", "total - row * weights.per_row", "total"),
    ("lattice, weights", "network/lattice.cpp", "!book.always_open() || !ignores", "!ignores"),
    (
        "books, price of delay",
        "steps/flat_prefixes.cpp",
        "(one, two, weight)",
        "(one, two, weight / 8)",
    ),
    (
        "flat, staying",
        "network/lattice_filter.cpp",
        "last_count += model_.types()[id].count",
        "last_count = count + 1",
    ),
    ("flat, splitting", "network/flat.cpp", "(was_placed && next == here)", "was_placed"),
    ("flat, suffixes", "steps/enumeration.cpp", "raise_from(latest);", "raise_from(0 * latest);"),
    ("neighbours", "model/model.cpp", "dominates_by_ends(swapped, kept) &&", ""),
    ("late jobs last", "model/model.hpp", "precedences_.empty() && end_free_", "end_free_"),
    ("checker, books' dominance", "check/proof/prefixes.cpp", "a.ends[0] <= b.ends[0] && ", ""),
    ("checker, price of delay", "check/proof/prefixes.cpp", "a.open_weight.value * delay", "0"),
    ("checker, weights", "check/proof/lattice.cpp", "book_.objective == Book::completion && ", ""),
    ("checker, the end", "check/proof/search.cpp", "node + (network.flat() ? 1 : 0) <", "node <"),
    ("checker, last end", "check/proof/proof.cpp", "last_end >= cost - 1", "last_end >= 0"),
    ("checker, multipliers", "check/proof/lattice.cpp", "length(cost, id) >= 0 && ", ""),
    ("checker, neighbours", "check/proof/neighbours.cpp", "swapped.ends[1] > kept.ends[1] ||", ""),
    (
        "checker, no max_lag",
        "check/proof/shop.hpp",
        "- *max_lag) : p1",
        "- *max_lag) : std::max(p1, backlog + setup2 - lag)",
    ),
    ("checker, fixed jobs", "check/proof/shop.cpp", "order.begin() + position", "order.begin()"),
    ("checker, potentials", "check/proof/network.cpp", "minima - own - ", "minima - "),
    ("checker, splitting", "check/proof/network.cpp", "placed && next == here", "placed"),
    ("checker, earlier arcs", "check/proof/network.cpp", "first + 1 >= here", "first + 2 >= here"),
    ("checker, later arcs", "check/proof/network.cpp", "second <= layer", "second <= layer + 1"),
    (
        "checker, repricing",
        "check/proof/proof.cpp",
        "network.limit = after->limit_for(before.cost_from(network.limit));",
        "",
    ),
    ("checker, division", "check/proof/proof.cpp", "> cell) != above", "> cell + above) != above"),
    ("checker, suffixes", "check/proof/search.cpp", "limit) - so_far", "limit) + 1 - so_far"),
    ("checker, dominance", "check/proof/prefixes.cpp", "advantage > risk", "advantage > 0"),
    ("checker, open jobs", "check/proof/anchored_doll.cpp", "+ unit * rest;", "+ 0 * rest;"),
    (
        "checker, identical jobs",
        "check/proof/anchored_doll.cpp",
        "row[job] > row[best]",
        "row[job] < row[best]",
    ),
    ("checker, prices", "check/proof/prices.cpp", "&& arrival < next;", "&& arrival <= place2;"),
    ("checker, subsets", "check/proof/subsets.cpp", " && a.ends[1] <= b.ends[1]", ""),
    (
        "checker, late weight",
        "check/proof/late_weight.cpp",
        "length <= last_end",
        "length < last_end",
    ),
    (
        "checker, slices",
        "check/proof/states.hpp",
        "(worse_half(next), layer + 1,",
        "(worse_half(next), end,",
    ),
    (
        "checker, merging",
        "check/proof/states.hpp",
        "if (!beats(offer.state, known.state)) continue;",
        "",
    ),
    ("checker, dolls", "check/proof/doll.cpp", "(optional && spare-- > 0)", "false"),
]


def update(source: str, target: str) -> None:
    """A copy with the original's date would leave the last run's broken object file in use."""
    if not os.path.exists(target) or Path(source).read_bytes() != Path(target).read_bytes():
        shutil.copy(source, target)


def build() -> None:
    jobs = str(os.cpu_count())
    command = ["cmake", "--build", WORK / "build", "--target", "flowlag_tests", "--parallel", jobs]
    subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)


def start(tag: str) -> "subprocess.Popen[str]":
    tests = [str(WORK / "build" / "flowlag_tests"), tag, "--abort"]
    return subprocess.Popen(tests, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def passes(tests: "subprocess.Popen[str]") -> bool:
    tests.communicate()
    return tests.returncode == 0


def verdict(name: str) -> tuple[bool, str]:
    """Whether all is well with a broken file, and why."""
    if name.startswith("check/"):
        return (False, "NOT CAUGHT") if passes(start("[forgery]")) else (True, "caught")
    tests, proofs = start("[pruning]"), start("[broken-solver]")
    caught, output = not passes(tests), proofs.communicate()[0]
    if "WRONG PROOF ACCEPTED" in output:
        return False, output
    refused = output.count("wrong proof refused")
    return caught, f"{'caught' if caught else 'NOT CAUGHT'}, {refused} wrong proofs refused"


def main() -> None:
    for folder in ("cmake", "include", "src", "tests"):
        shutil.copytree(ROOT / folder, WORK / folder, dirs_exist_ok=True, copy_function=update)
    shutil.copy2(ROOT / "CMakeLists.txt", WORK)
    options = ["-DFLOWLAG_TESTS=ON", "-DFLOWLAG_PROGRAM=OFF", "-DCMAKE_CXX_FLAGS_RELEASE=-O1"]
    options.append("-DFLOWLAG_UNITY=OFF")
    subprocess.run(["cmake", "-S", WORK, "-B", WORK / "build", *options], check=True)
    build()
    if not all(map(passes, [start("[pruning]"), start("[forgery]")])):
        sys.exit("the tests fail without a mutation")
    survivors = []
    for rule, name, right, wrong in MUTATIONS:
        if sys.argv[1:] and rule not in sys.argv[1:]:
            continue
        text = (ROOT / "src" / name).read_text()
        if text.count(right) != 1:
            sys.exit(f"{rule}: {name} must hold {right!r} once")
        (WORK / "src" / name).write_text(text.replace(right, wrong))
        try:
            build()
            well, why = verdict(name)
        finally:
            (WORK / "src" / name).write_text(text)
        survivors += [] if well else [rule]
        print(f"{rule}: {why}", flush=True)
    sys.exit(bool(survivors))


if __name__ == "__main__":
    main()
