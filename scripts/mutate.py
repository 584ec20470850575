#!/usr/bin/env python3
"""Breaks each pruning rule in turn, in a copy of the source, and expects a test to fail."""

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
    ("sorting bound", "bounds/blend.cpp", "types().front().release()", "types().back().release()"),
    ("memo", "search/memo.cpp", "state, remaining_jobs) >= 0) return", "state, 0) >= 0) return"),
    (
        "identical jobs",
        "model/problem.cpp",
        "times != job(slots_[slot - 1])",
        "times.p1 != job(slots_[slot - 1]).p1",
    ),
    (
        "grid, wide cells",
        "bounds/grid.cpp",
        "std::min(ahead[cell - 1], ahead[cell])",
        "ahead[cell]",
    ),
    ("grid, top cell", "bounds/grid.cpp", "shifted_min_.least(out.subspan(top_))", "out[top_]"),
    ("unfolding", "bounds/unfold.cpp", "to_go(low) > room_", "to_go(low) >= room_"),
    ("arc filtering", "bounds/network.cpp", "through(arc) <= longest", "through(arc) < longest"),
    ("splitting", "bounds/split.cpp", "+ to_go[state]) <= limit_", "+ to_go[state]) < limit_"),
    ("lateness", "search/branching.cpp", "+ charge - lateness[edge.type]", "+ charge"),
    (
        "outlook filter",
        "bounds/outlook.cpp",
        "to_go[arc.head()] > longest",
        "to_go[arc.head()] >= longest",
    ),
    (
        "expiry",
        "bounds/expiry.cpp",
        "edge.length - credit[edge.type]",
        "edge.length + credit[edge.type] + 4096",
    ),
    (
        "dolls, merging",
        "bounds/doll.hpp",
        "offer.length < state.length",
        "offer.length > state.length",
    ),
    (
        "dolls, skips",
        "bounds/doll_rules.hpp",
        "span.first < first_layer",
        "span.first + 1 < first_layer",
    ),
    ("divides", "bounds/mix.cpp", "head()] > divide.cell)", "head()] > divide.cell + above)"),
    ("regions, busy", "search/regions.cpp", "unbounded : *busy_.begin()", "unbounded : unbounded"),
    ("regions, real sequences", "search/regions.cpp", "search_tree_of(last->network);", ""),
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
