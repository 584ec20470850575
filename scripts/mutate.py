#!/usr/bin/env python3
"""Breaks each pruning rule in turn, in a copy of the source, and expects a test to fail.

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
    ("LB_pmtn", "bounds/srpt.cpp", "waiting_.push(end - moment)", "waiting_.push(end - now)"),
    (
        "sorting bound",
        "bounds/sorting.cpp",
        "types().front().release()",
        "types().back().release()",
    ),
    ("memo", "search/memo.cpp", "state, remaining_jobs)) return", "state, 0)) return"),
    ("ties", "model/recurrence.hpp", "b.backlog ? 0 : 1)", "b.backlog ? 0 : 0)"),
    (
        "identical jobs",
        "model/problem.cpp",
        "times != job(slots_[slot - 1])",
        "times.p1 != job(slots_[slot - 1]).p1",
    ),
    (
        "grid, wide cells",
        "network/grid.cpp",
        "std::min(ahead[cell - 1], ahead[cell])",
        "ahead[cell]",
    ),
    ("grid, top cell", "network/grid.cpp", "shifted_min_.least(out.subspan(top_))", "out[top_]"),
    ("unfolding", "network/unfold.cpp", "to_go(low) > room_", "to_go(low) >= room_"),
    ("arc filtering", "network/network.cpp", "through(arc) <= longest", "through(arc) < longest"),
    ("deferral", "search/branching.cpp", "+ charge - deferral[edge.type]", "+ charge"),
    ("potentials", "decomposition/reduced_network.cpp", "- own - tail_sum", "- tail_sum"),
    (
        "potentials, identical jobs",
        "decomposition/reduced_network.cpp",
        "first_slot + type.count;",
        "first_slot + 1;",
    ),
    ("potentials, filter", "decomposition/reduced_network.cpp", "<= longest ? 1", "< longest ? 1"),
    ("splitting", "decomposition/splitting.cpp", "copy == 1 && here == before", "copy == 1"),
    ("division", "decomposition/division.cpp", "> division.cell)", "> division.cell + above)"),
    (
        "frontier",
        "enumeration/frontier.hpp",
        "least_ = std::ranges::min(least);",
        "least_ = std::ranges::max(least) + 1;",
    ),
    ("exits", "enumeration/exits.cpp", "through(index) < limit", "through(index) + 1 < limit"),
    ("suffixes, merging", "enumeration/suffixes.cpp", "a.length < b.length", "a.length > b.length"),
    (
        "suffixes, labels",
        "enumeration/suffixes.cpp",
        "floor - level.so_far[node]",
        "floor + 1 - level.so_far[node]",
    ),
    (
        "prefixes, dominance",
        "enumeration/prefixes.cpp",
        "(problem_.size() - position - 1) *",
        "0 *",
    ),
    (
        "last positions",
        "enumeration/dolls/last_positions.cpp",
        "edge.length - credit[edge.type]",
        "edge.length + credit[edge.type] + 4096",
    ),
    ("dolls, merging", "enumeration/dolls/doll.hpp", "a.length < b.length", "a.length > b.length"),
    (
        "dolls, skips",
        "enumeration/dolls/doll_rules.hpp",
        "span.first < first_layer",
        "span.first + 1 < first_layer",
    ),
    (
        "open subproblems",
        "solver/loop.cpp",
        "bound = std::min(bound, subproblem.bound)",
        "bound = subproblem.bound",
    ),
    (
        "tree, cutoff",
        "search/tree_search.cpp",
        "(prefix.bound >= cutoff())",
        "(prefix.bound + 1 >= cutoff())",
    ),
    (
        "tree, open subtrees",
        "search/tree_search.cpp",
        "std::min(least_open_bound, cutoff())",
        "cutoff()",
    ),
]


def passes() -> bool:
    jobs = str(os.cpu_count())
    build = ["cmake", "--build", WORK / "build", "--target", "flowlag_tests", "--parallel", jobs]
    subprocess.run(list(map(str, build)), check=True, stdout=subprocess.DEVNULL)
    tests = [str(WORK / "build" / "flowlag_tests"), "[pruning]", "--abort"]
    return subprocess.run(tests, capture_output=True).returncode == 0


def main() -> None:
    for folder in ("cmake", "include", "src", "tests"):
        shutil.copytree(ROOT / folder, WORK / folder, dirs_exist_ok=True)
    shutil.copy2(ROOT / "CMakeLists.txt", WORK)
    options = ["-DFLOWLAG_TESTS=ON", "-DFLOWLAG_PROGRAM=OFF", "-DCMAKE_CXX_FLAGS_RELEASE=-O1"]
    subprocess.run(["cmake", "-S", WORK, "-B", WORK / "build", *options], check=True)
    if not passes():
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
            survivors += [rule] if passes() else []
        finally:
            (WORK / "src" / name).write_text(text)
        print(f"{rule}: {'NOT CAUGHT' if rule in survivors else 'caught'}", flush=True)
    sys.exit(bool(survivors))


if __name__ == "__main__":
    main()
