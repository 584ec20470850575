"""Chromium on the built page, from a disk. Any console error or request fails the test."""

import os
from pathlib import Path

import pytest

if "FLOWLAG_PAGE" not in os.environ:  # scripts/platform page sets it
    collect_ignore_glob = ["test_*.py"]


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path="/usr/bin/chromium")


@pytest.fixture
def page(browser):
    address = Path(os.environ["FLOWLAG_PAGE"]).as_uri()
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    own = (address, "blob:")
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.goto(address)
    yield page
    page.close()
    assert not faults
