import pytest

import flowlag
from program import read_csv, run

DESIGN = ["--set", "S2", "--jobs", 8, "--weight", "1..10"]


def splitmix(state):
    while True:
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        mixed = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB % 2**64
        yield mixed ^ mixed >> 31


def test_files_follow_the_specification(tmp_path):
    run("generate", "--set", "S4", "--jobs", 7, "--count", 3, "--seed", 99, "--out", tmp_path)
    state = 99
    for value in [1, 20, 1, 100, 1, 20, 7, 2]:
        state = next(splitmix(state)) ^ value
    numbers = splitmix(state)
    expected = [[1 + next(numbers) % high for high in (20, 100, 20)] for _ in range(7)]
    rows = read_csv(tmp_path / "S4_7_2.csv")
    assert [[int(row[field]) for field in ("p1", "lag", "p2")] for row in rows] == expected


def test_own_ranges(tmp_path):
    run(
        "generate",
        "--p1",
        "5..6",
        "--lag",
        9,
        "--window",
        "0..2",
        "--name",
        "own",
        "--jobs",
        60,
        "--out",
        tmp_path,
    )
    rows = read_csv(tmp_path / "own_60_0.csv")
    assert {row["p1"] for row in rows} == {"5", "6"}
    assert {row["max_lag"] for row in rows} == {"9", "10", "11"}
    assert (
        "must rise"
        in run("generate", "--p1", "6..5", "--jobs", 5, "--out", tmp_path, status=2).stderr
    )


def test_other_files_are_not_overwritten(tmp_path):
    command = ["generate", "--set", "S1", "--jobs", 5, "--out", tmp_path]
    run(*command)
    run(*command)
    assert "exists and differs" in run(*command, "--seed", 1, status=2).stderr


def test_order_books_follow_the_specification(tmp_path):
    asked = ["--weight", "1..10", "--release-percent", "0..50", "--due-percent", "10..30"]
    run("generate", "--set", "S3,S4", "--jobs", 7, *asked, "--out", tmp_path)
    state = 0
    for value in [1, 20, 1, 100, 1, 20, 7, 0]:
        state = next(splitmix(state)) ^ value
    numbers = splitmix(state)

    def draw(low, high):
        return low + next(numbers) % (high - low + 1)

    jobs = [[draw(1, high) for high in (20, 100, 20)] for _ in range(7)]
    work = max(sum(job[machine] for job in jobs) for machine in (0, 2))
    for job in jobs:
        weight, release = draw(1, 10), draw(0, work // 2)
        job += [weight, release, release + sum(job) + draw(work // 10, 3 * work // 10)]
    fields = ("p1", "lag", "p2", "weight", "release", "due")
    rows = read_csv(tmp_path / "S4_7_0.csv")
    assert [[int(row[field]) for field in fields] for row in rows] == jobs


def test_the_ranges_of_a_book_are_checked(tmp_path):
    command = ["generate", "--jobs", 5, "--out", tmp_path / "out"]
    assert "must rise" in run(*command, "--set", "S1", "--weight", "3..1", status=2).stderr
    assert "0..1000" in run(*command, "--set", "S1", "--due-percent", "1001", status=2).stderr
    huge = ["--p1", 10**9, "--release-percent", "0..50"]
    assert "above the limit" in run(*command, *huge, status=2).stderr
    assert not (tmp_path / "out").exists()


def test_due_dates_follow_the_specification(tmp_path):
    settings = ["--tardiness-factor", "0.2,0.85", "--due-range", 0.6]
    run("generate", *DESIGN, *settings, "--out", tmp_path)
    names = ["S2-TF0.2-RDD0.6_8_0.csv", "S2-TF0.85-RDD0.6_8_0.csv"]
    assert sorted(path.name for path in tmp_path.iterdir()) == names
    state = 0
    for value in [1, 100, 1, 100, 1, 100, 8, 0, 85, 60]:
        state = next(splitmix(state)) ^ value
    numbers = splitmix(state)
    times = [[1 + next(numbers) % 100 for _ in range(3)] for _ in range(8)]
    weights = [[1 + next(numbers) % 10, next(numbers), next(numbers)][0] for _ in range(8)]
    span = max(
        sum(p1 for p1, _, _ in times) + min(lag + p2 for _, lag, p2 in times),
        sum(p2 for _, _, p2 in times) + min(p1 + lag for p1, lag, _ in times),
        *map(sum, times),
    )
    low, high = int(span * -15 / 100), int(span * 45 / 100)
    dues = [max(0, low + next(numbers) % (high - low + 1)) for _ in range(8)]
    rows = read_csv(tmp_path / names[1])
    assert [[int(row[field]) for field in ("p1", "lag", "p2")] for row in rows] == times
    assert [int(row["weight"]) for row in rows] == weights
    assert [int(row["due"]) for row in rows] == dues
    (same,) = flowlag.generate("S2", 8, weight=(1, 10), tardiness_factor=0.85, due_range=[0.6])
    assert (list(same.due), same.objective) == (dues, "tardiness")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--tardiness-factor", 0.2], "go together"),
        (["--tardiness-factor", 20, "--due-range", 0.2], "from 0 to 1"),
        (["--tardiness-factor", 0.2, "--due-range", 0.123], "two decimals"),
        (["--tardiness-factor", "x", "--due-range", 1], "not a number"),
        (["--tardiness-factor", 0.2, "--due-range", 1, "--due-percent", "1..9"], "in place of"),
    ],
)
def test_a_design_that_makes_no_sense_is_refused(tmp_path, flags, cause):
    assert cause in run("generate", *DESIGN, *flags, "--out", tmp_path, status=2).stderr
    assert not list(tmp_path.iterdir())
