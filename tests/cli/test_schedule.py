"""The command schedule, and the sheets that a plan takes to the shop floor."""

from datetime import datetime

import openpyxl
import pytest

import flowlag
from program import EXAMPLE, HOSTILE, read_csv, run, run_json, write_csv

EXPORT = [
    ["Order", "Line", "Customer", "Qty", "Paint (min)", "Drying (min)", "Pack (min)", "Due date"],
    ["7", "10", HOSTILE[0], "12", "300", "60", "200", "2026-03-02 14:00"],
    ["7", "20", HOSTILE[1], "007", "700", "60", "100", "2026-03-04 12:00"],
    ["8", "10", HOSTILE[4], "", "90", "30", "45", ""],
]
COLUMNS = "job=Order,p1=Paint,p2=Pack"
FLAGS = ["--objective", "tardiness", "--clock", "2026-03-02 06:00", "--shifts", "06:00-22:00"]


@pytest.fixture
def export(tmp_path):
    return write_csv(tmp_path / "export.csv", EXPORT)


def test_an_order_is_timed_as_it_is_and_compared(tmp_path):
    best, own = tmp_path / "best.json", tmp_path / "own.json"
    run("solve", EXAMPLE, "--output", best)
    flags = ["--sequence", "3,5,2,1,4", "--against", best]
    text = run("schedule", EXAMPLE, *flags, "--output", own, "--gantt", tmp_path / "own.svg").stdout
    result = run_json("schedule", EXAMPLE, *flags)
    instance = flowlag.read(EXAMPLE)
    same = flowlag.evaluate(instance, [3, 5, 2, 1, 4], against=flowlag.solve(instance))
    assert result["objective"] == same.objective > 674
    assert result["changes"] == same.changes
    assert (result["changes"]["other_objective"], len(result["changes"]["moved"])) == (674, 1)
    assert f"Other plan  674; this one costs {same.objective - 674} more" in text
    assert "optimal" not in text + own.read_text() + (tmp_path / "own.svg").read_text()
    assert run_json("check", EXAMPLE, own)["objective"] == same.objective


def test_each_broken_rule_is_named(tmp_path):
    (tmp_path / "jobs.csv").write_text("job,p1,p2,deadline,after\nA,3,2,6,\nB,4,5,,A\n")
    flags = ["--objective", "completion", "--sequence", "B,A"]
    lines = run("schedule", tmp_path / "jobs.csv", *flags).stdout.splitlines()
    breaks = [line for line in lines if line.startswith("Breaks")]
    assert len(breaks) == 2
    assert "Breaks  job A: it misses its deadline" in breaks


def test_rows_that_were_moved_in_a_plan_give_the_order(tmp_path):
    run("solve", EXAMPLE, "--output", tmp_path / "plan.csv")
    head, *rows = (tmp_path / "plan.csv").read_text().splitlines()
    (tmp_path / "plan.csv").write_text("\n".join([head, *reversed(rows)]))
    assert run_json("schedule", EXAMPLE, "--sequence", tmp_path / "plan.csv")["sequence"] == list(
        "42153"
    )


def test_the_lines_of_an_order_need_a_flag(export):
    assert (
        "p1=Paint (min),lag=Drying (min),p2=Pack (min)" in run("convert", export, status=2).stderr
    )
    refusal = run("convert", export, "--columns", COLUMNS, status=2).stderr
    assert "line 3: job 7: the name is used twice" in refusal
    for line, names in ("Line", ["7/10", "7/20", "8/10"]), ("row", ["7/1", "7/2", "8"]):
        rows = run(
            "convert", export, *FLAGS, "--columns", f"{COLUMNS},line={line}"
        ).stdout.splitlines()
        assert [row.split(",")[0] for row in rows[1:]] == names


@pytest.mark.parametrize("keep", ["Customer,Qty", "all"])
def test_the_sheets_for_the_floor(export, tmp_path, keep):
    table, book = tmp_path / "plan.csv", tmp_path / "plan.xlsx"
    flags = [*FLAGS, "--columns", f"{COLUMNS},line=Line", "--sequence", "7/10,7/20,8/10"]
    run("schedule", export, *flags, "--keep", keep, "--output", table, "--output", book)
    assert [row["Customer"] for row in read_csv(table)] == ["'=SUM(A1)", HOSTILE[1], HOSTILE[4]]
    assert read_csv(table)[0]["lateness"] == "80"
    sheets = openpyxl.load_workbook(book)
    assert sheets.sheetnames == ["Schedule", "Summary", "Paint", "Pack"]
    assert dict(sheets["Summary"].values)["Late: 7/10"].startswith("by 80 min")
    paint = sheets["Paint"]
    assert (paint.page_setup.paperSize, paint.print_title_rows) == (9, "$1:$2")
    _, head, *rows = paint.values
    assert [rows[0][0], rows[3][0]] == ["Monday 2026-03-02", "Tuesday 2026-03-03"]
    first, second = (dict(zip(head, row, strict=True)) for row in rows[1:3])
    assert (first["Customer"], first["Qty"], first["Late by (min)"]) == (HOSTILE[0], 12, 80)
    assert (second["Qty"], second["End"]) == ("007", datetime(2026, 3, 3, 6, 40))
    assert all(cell.data_type != "f" for sheet in sheets for row in sheet for cell in row)
    run("check", export, book)


def test_a_column_to_keep_must_be_there(export):
    flags = ["--columns", f"{COLUMNS},line=Line", "--keep", "Client"]
    assert "--keep Client: there is no such" in run("solve", export, *flags, status=2).stderr


def test_the_chart_labels_every_job_and_the_machines(tmp_path):
    rows = [[f"Order {4700 + at}", 20 + at % 7, 100, 22] for at in range(45)]
    jobs = write_csv(tmp_path / "jobs.csv", [["job", "Paint", "lag", "Pack"], *rows])
    run(
        "solve",
        jobs,
        "--columns",
        "p1=Paint,p2=Pack",
        "--time-limit",
        0,
        "--gantt",
        tmp_path / "a.svg",
    )
    chart = (tmp_path / "a.svg").read_text()
    assert all(f"{name}</text>" in chart for name in ["Paint", "Pack", *range(4700, 4745)])


@pytest.mark.parametrize(
    "names", [("Печь", "ПЕЧЬ"), ("🔥" * 30, "🔥" * 31), ("Summary", "summary")]
)
def test_floor_sheets_get_names_that_a_spreadsheet_takes(tmp_path, names):
    jobs = write_csv(tmp_path / "jobs.csv", [[*names, "due"], [60, 30, "11.01.2027"]])
    flags = ["--columns", "p1=1,p2=2", "--unit", "min", "--clock", "2027-01-11 06:00"]
    run("solve", jobs, *flags, "--output", tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert len({name.casefold() for name in book.sheetnames}) == 4
    assert max(len(name.encode("utf-16-le")) for name in book.sheetnames) <= 2 * 31
    assert datetime(2027, 1, 11) in list(book.worksheets[2].values)[-1]
