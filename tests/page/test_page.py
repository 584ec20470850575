import json
import re
import shlex
import subprocess
from datetime import datetime

import openpyxl
import pytest
from playwright.sync_api import expect

from program import EXAMPLE, HOSTILE, KNOWN, PROGRAM, ROOT, read_csv, run, run_json, write_csv

expect.set_options(timeout=60_000)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def bring(page, path):
    page.locator("#file").set_input_files(path)
    expect(page.locator("#read-summary")).to_contain_text(path.name)


def solve(page, verdict="best possible plan"):
    page.locator("#verdict").evaluate("verdict => verdict.replaceChildren()")
    button(page, "Solve").click()
    expect(page.locator("#verdict")).to_contain_text(verdict)


def save(page, kind, folder):
    with page.expect_download() as download:
        page.get_by_role("link", name=kind, exact=True).click()
    download.value.save_as(folder / download.value.suggested_filename)
    return folder / download.value.suggested_filename


def order(page):
    return page.locator("#order td:nth-child(2)").all_text_contents()


def workbook(name, folder):
    """The export as a planner's own workbook, with cells of numbers and dates."""
    head, *rows = (ROOT / f"instances/week/{name}.csv").read_text().splitlines()
    book = openpyxl.Workbook()
    book.active.append(head.split(";"))
    for *cells, due in (row.split(";") for row in rows):
        cells = [int(cell) if cell.isdigit() else cell for cell in cells]
        book.active.append([*cells, datetime.strptime(due, "%d.%m.%Y %H:%M")])
    book.save(folder / f"{name}.xlsx")
    return folder / f"{name}.xlsx"


def test_a_planners_week(page, tmp_path):
    monday, thursday = workbook("monday", tmp_path), workbook("thursday", tmp_path)
    page.locator("#file").set_input_files(monday)
    expect(page.locator("#columns .error").first).to_contain_text("no column is named p1")
    page.get_by_label("Time on machine 1").select_option(label="Paint (min)")
    page.get_by_label("Time on machine 2").select_option(label="Assembly (min)")
    expect(page.locator("#more-columns .error")).to_contain_text("line 3: job 4701: the name is")
    page.get_by_label("Line of the order").select_option(label="Line")
    expect(page.get_by_label("The plan starts")).to_have_attribute("aria-invalid", "true")
    page.get_by_label("The plan starts").fill("2026-03-02T06:00")
    page.get_by_label("Working days").select_option("Mon-Fri")
    page.get_by_label("Weight or priority").select_option(label="Priority")
    page.get_by_label("Weights of priorities").fill("1=10,2=3,3=1")
    page.keyboard.press("Tab")
    expect(page.locator("#jobs tbody tr").first).to_have_text("4701/1080908032026-03-03 16:00")
    expect(page.locator("#read-warnings")).to_contain_text('not used: "Customer"')
    page.get_by_role("link", name="--columns quantity").click()
    expect(page.get_by_label("Pieces, for times per piece")).to_be_focused()

    solve(page)
    expect(page.locator("#verdict")).to_contain_text("weighted tardiness is 0")
    expect(page.locator("#order thead")).to_contain_text("Paint: start")
    narrow = page.locator("#chart svg").bounding_box()["width"]
    page.get_by_label("Zoom").fill("3")
    assert page.locator("#chart svg").bounding_box()["width"] > 2.9 * narrow
    kinds = ["Workbook", "CSV", "JSON", "Chart", "Proof"]
    book, table, result, chart, proof = (save(page, kind, tmp_path) for kind in kinds)
    assert run_json("check", monday, result, "--proof", proof)["certified_bound"] == 0
    run("check", monday, book)
    assert [row["job"] for row in read_csv(table)] == order(page)
    assert "proved optimal" in chart.read_text()
    assert b"%PDF" in page.pdf()

    bring(page, thursday)
    expect(page.locator("#outdated")).to_be_visible()
    page.get_by_text("Replan from an earlier plan").click()
    page.get_by_label("The earlier plan").set_input_files(book)
    page.get_by_label("It is now").fill("2026-03-05T11:00")
    page.get_by_label("Also keep the next").fill("2h")
    solve(page, "best possible plan, given what has started")
    expect(page.locator("#figures")).to_contain_text("2026-03-05 11:00, with")
    result, proof = save(page, "JSON", tmp_path), save(page, "Proof", tmp_path)
    value = run_json("check", thursday, result, "--proof", proof)["certified_bound"]
    _, *command = shlex.split(page.locator("#command").text_content())
    assert run_json(*command, cwd=tmp_path)["objective"] == value

    page.locator("#order tbody tr").last.click()
    page.keyboard.press("Alt+Home")
    expect(page.locator("#cost")).to_contain_text(f"more than the optimum of {value}")
    expect(page.locator("#late li").first).to_contain_text("is late by")
    run("check", thursday, save(page, "JSON", tmp_path))


def test_moving_and_fixing_by_mouse(page, tmp_path):
    page.get_by_label("Or paste cells").fill(EXAMPLE.read_text().replace(",", "\t"))
    solve(page)
    assert order(page) == list("35124")
    rows = page.locator("#order tbody tr")
    rows.nth(4).drag_to(rows.nth(0))
    own = run_json("schedule", EXAMPLE, "--sequence", "4,3,5,1,2")["objective"]
    expect(page.locator("#cost")).to_contain_text(f"{own - 674} more than the optimum of 674")
    assert run_json("check", EXAMPLE, save(page, "JSON", tmp_path))["objective"] == own
    button(page, "Fix down to here, and solve the rest").click()
    fixed = run_json("solve", EXAMPLE, "--first", 4)["objective"]
    expect(page.locator("#verdict")).to_contain_text(
        f"1 fixed job. Its total completion time is {fixed}"
    )
    expect(rows.first).to_contain_text("1 fixed")
    button(page, "Back to the solver's plan").click()
    assert order(page) == list("35124")


def test_by_keyboard_alone(page):
    def reach(text):
        for _ in range(80):
            page.keyboard.press("Tab")
            if page.locator(":focus").filter(has_text=re.compile(text)).count():
                return
        raise AssertionError(text)

    reach("^5 jobs")
    page.keyboard.press("Enter")
    expect(page.locator("#jobs tbody tr")).to_have_count(5)
    reach("^Solve$")
    page.keyboard.press("Enter")
    expect(page.locator("#result-title")).to_be_focused()
    reach("^13")
    for key in "ArrowDown", "Alt+ArrowDown", "Alt+ArrowDown":
        page.keyboard.press(key)
    expect(page.locator("#order td:nth-child(2)")).to_have_text(list("31254"))
    reach("^Workbook")
    with page.expect_download():
        page.keyboard.press("Enter")


def test_stop_keeps_the_best_plan_and_its_bound(page, hard, tmp_path):
    bring(page, hard)
    button(page, "Solve").click()
    expect(page.locator("#progress")).to_contain_text(re.compile(r"^[2-9]\.\d s"))
    shown = [int(text.split()[-1]) for text in page.locator("#plot text").all_text_contents()[2:]]
    button(page, "Stop and keep the best").click()
    expect(page.locator("#verdict")).to_contain_text("You stopped the search")
    path = save(page, "JSON", tmp_path)
    result = json.loads(path.read_text())
    expect(page.locator("#verdict")).to_contain_text(f"completion time is {result['objective']}")
    assert shown[1] <= result["lower_bound"] < result["objective"] <= shown[0]
    assert result["stop_reason"] == "interrupted"
    run("check", hard, path)


def test_running_out_of_memory_keeps_the_best_plan(page, hard, tmp_path):
    bring(page, hard)
    for worker in page.workers:
        worker.evaluate("""() => {
            const grow = WebAssembly.Memory.prototype.grow;
            WebAssembly.Memory.prototype.grow = function (pages) {
                if (this.buffer.byteLength + 65536 * pages > 48e6) throw new RangeError();
                return grow.call(this, pages);
            };
        }""")
    solve(page, "The memory ran out")
    path = save(page, "JSON", tmp_path)
    assert (
        run_json("check", hard, path)["objective"] < run_json("heuristic", hard)["H1"]["objective"]
    )


def test_bad_input_loses_no_setting(page):
    page.get_by_label("Or paste cells").fill("job,p1,lag,p2\nA,1,2,3")
    page.get_by_label("The wait is").select_option("exact")
    page.get_by_label("Or paste cells").fill("job,p1,lag,p2\nA,1,2,3\nB,x,2,3")
    expect(page.locator("#source .error")).to_contain_text("pasted.csv: line 3: job B: p1")
    page.get_by_label("Or paste cells").fill("job,p1,lag,p2\nA,1,2,3\nB,4,2,3")
    expect(page.locator("#read-summary")).to_contain_text("2 jobs, exact lags")
    expect(page.locator(".error")).to_have_count(0)


def test_no_plan(page, tmp_path):
    jobs = write_csv(tmp_path / "a.csv", [["p1", "p2", "deadline"], [3, 2, 6], [4, 2, 7]])
    bring(page, jobs)
    page.get_by_label("Aim").select_option("completion")
    solve(page, "No plan meets every deadline")
    files = save(page, "JSON", tmp_path), "--proof", save(page, "Proof", tmp_path)
    assert run_json("check", jobs, *files)["infeasible"]


def test_names_stay_text(page, tmp_path):
    names = [*HOSTILE, "<img src=x onerror=alert(1)>", "-x", "a.json"]
    rows = [[name, 1 + at, 2, 1 + at, name] for at, name in enumerate(names)]
    bring(page, write_csv(tmp_path / "<b>.csv", [["job", "p1", "lag", "p2", "<i>"], *rows]))
    solve(page)
    assert order(page) == names
    page.locator("#order tbody tr").last.click()
    button(page, "Move up").click()
    expect(page.locator("#cost")).to_contain_text("more than")
    expect(page.locator("main img, main script, main b, main i")).to_have_count(0)


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests/io/inputs").iterdir()), ids=lambda path: path.name
)
def test_a_file_is_read_as_the_program_reads_it(page, path):
    done = subprocess.run(
        [PROGRAM, "convert", path.name], cwd=path.parent, capture_output=True, text=True
    )
    page.locator("#file").set_input_files(path)
    if done.returncode == 0:
        expect(page.locator("#jobs tr")).to_have_count(len(done.stdout.splitlines()))
        cells = page.locator("#jobs tr").last.locator("td").all_text_contents()
        assert done.stdout.splitlines()[-1].endswith(",".join(cells[1:]))
    else:
        for problem in re.findall("error: (.*)", done.stderr):
            expect(page.get_by_role("alert").filter(has_text=problem)).to_be_visible()


def test_the_known_optima(page):
    rows = [row for row in read_csv(KNOWN / "optima.csv") if int(row["jobs"]) <= 50]
    assert len(rows) > 90
    for row in rows:
        bring(page, KNOWN / f"{row['instance']}.csv")
        page.get_by_label("The wait is").select_option(row["lags"])
        solve(page)
        value = int(re.findall(r"is (\d+)", page.locator("#verdict").text_content())[0])
        assert int(row["lower_bound"]) <= value <= int(row["best"]), row


def test_costs_beyond_a_double(page, tmp_path):
    rows = [
        [999_999_937 - 7919 * at**4, 13 * at, 987_654_321 - at, 100_003 + 50_001 * at]
        for at in range(12)
    ]
    jobs = write_csv(tmp_path / "huge.csv", [["p1", "lag", "p2", "weight"], *rows])
    best = run_json("solve", jobs, "--objective", "completion")
    assert float(best["objective"]) != best["objective"] > 2**53
    bring(page, jobs)
    page.get_by_label("Aim").select_option("completion")
    solve(page, f"is {best['objective']},")
    files = save(page, "JSON", tmp_path), "--proof", save(page, "Proof", tmp_path)
    assert run_json("check", jobs, *files)["certified_bound"] == best["objective"]
    button(page, "Move down").click()
    expect(page.locator("#cost")).to_contain_text("more")
    own = run_json("check", jobs, save(page, "JSON", tmp_path))["objective"]
    expect(page.locator("#cost")).to_contain_text(f"costs {own - best['objective']} more")


def test_the_likeliest_reading_and_the_settings_of_an_earlier_plan(page, tmp_path):
    jobs = tmp_path / "jobs.csv"
    jobs.write_bytes(
        "job,p1 (h),lag (shifts),p2 (h),Order date,due\n"
        "Корпус насоса,1,1,1,2026-03-01,2026-03-29 07:00\n"
        "Крышка верхняя,2,0,1,2026-03-02,2026-03-30 07:00\n".encode("cp1251")
    )
    page.locator("#file").set_input_files(jobs)
    page.get_by_label("The plan starts").fill("2026-03-28T21:00")
    page.get_by_text("Holidays, busy machines").click()
    page.get_by_label("Time zone").fill("Europe/Berlin")
    page.get_by_label("Aim").select_option("late-jobs")
    expect(page.locator(".error", has_text="Order date")).to_be_visible()
    expect(page.locator(".error", has_text="shifts")).to_be_visible()
    button(page, "Solve").click()
    button(page, "Take the likeliest reading").click()
    expect(page.get_by_label("Units of columns")).to_have_value("lag=8h")
    expect(page.locator("#result")).to_be_hidden()
    solve(page)
    expect(page.locator("#late")).to_contain_text("Корпус насоса is late by 3 h")
    expect(page.locator("#order thead")).not_to_contain_text("flowlag")
    plan = save(page, "CSV", tmp_path)

    page.reload()
    page.locator("#file").set_input_files(jobs)
    page.get_by_text("Replan from an earlier plan").click()
    page.get_by_label("The earlier plan").set_input_files(plan)
    aim = page.locator("[name='--objective'] option:checked")
    expect(aim).to_have_text("Fewest late jobs (earlier plan)")
    expect(page.locator(".recorded", has_text="2026-03-28 21:00")).to_be_visible()


def test_the_clock_has_the_zone_of_the_browser(page, tmp_path):
    page.get_by_label("Or paste cells").fill("p1 (h)\tp2 (h)\n1\t1")
    page.get_by_label("The plan starts").fill("2026-03-28T21:00")
    solve(page)
    zone = page.evaluate("Intl.DateTimeFormat().resolvedOptions().timeZone")
    assert zone in save(page, "JSON", tmp_path).read_text()
