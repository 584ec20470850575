from program import read_csv, run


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
