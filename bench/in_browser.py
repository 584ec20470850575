"""The page in Chromium, beside the program on one thread."""

import json
import time
from pathlib import Path
from statistics import geometric_mean

from playwright.sync_api import Page, expect, sync_playwright

from families import Case
from measure import BUILD, OUT, ROOT, Table, flowlag

PAGE = BUILD / "flowlag.html"
MEMORY = 1024
"""The page's own limit, in MB."""


def opened(page: Page) -> float:
    started = time.perf_counter()
    page.goto(PAGE.as_uri())
    page.locator("#examples button").first.click()
    page.locator("#jobs tbody").wait_for()
    return time.perf_counter() - started


def ratio(page: Page, path: Path) -> float:
    """Of the solves' own times. Both write a proof, and the page is new each time."""
    flags = ["--threads", 1, "--memory-limit", MEMORY, "--proof", OUT / "page.proof"]
    native = json.loads(flowlag("solve", path, "--json", "--quiet", *flags).output)
    opened(page)
    page.locator("#file").set_input_files(path)
    expect(page.locator("#read-summary")).to_contain_text(path.name)
    page.locator("#solve").click()
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name="JSON").click(timeout=90_000)
    own = json.loads(download.value.path().read_text())
    if (own["status"], own["objective"]) != ("optimal", native["objective"]):
        raise SystemExit(f"DISAGREEMENT on {path}, or no proof within the page's minute")
    return float(own["seconds"] / native["seconds"])


def picture(page: Page) -> None:
    """For the docs: the week's example, from the solve down to the top of its chart."""
    page.goto(PAGE.as_uri())
    page.get_by_role("button", name="A week").click()
    page.locator("#solve").click()
    page.locator("#chart svg").wait_for()
    page.evaluate("document.getElementById('solving').scrollIntoView()")
    page.screenshot(path=ROOT / "docs" / "pictures" / "page.png")


def in_browser(seed: int, count: int) -> None:
    table = Table("page", "What", "Target", "Measured", "")
    size = PAGE.stat().st_size / 1e6
    table.judge(size <= 6, "Size", "6 MB", f"{size:.1f} MB")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path="/usr/bin/chromium")
        page = browser.new_page(viewport={"width": 1200, "height": 1000})
        picture(page)
        seconds = opened(page)
        table.judge(seconds <= 2, "Open, and read an example", "2 s", f"{seconds:.2f} s")
        for family, jobs in ("S2", 100), ("S4", 50):
            ratios = [ratio(page, Case(family, jobs, seed + at).write(OUT)) for at in range(count)]
            mean = geometric_mean(ratios)
            measured = f"{mean:.2f}, of " + ", ".join(f"{each:.2f}" for each in ratios)
            table.judge(mean <= 2.5, f"{family}, {jobs} jobs", "2.5 times", measured)
