"""Each link between the pages leads to a file, and to a heading if it names one."""

import re
from collections import Counter
from pathlib import Path

import pytest

from program import ROOT

PAGES = [ROOT / "README.md", ROOT / "instances/README.md", *sorted(ROOT.glob("docs/*.md"))]


def prose(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page: Path) -> set[str]:
    """As GitHub makes them from the headings, with a number for each repetition."""
    headings = re.findall(r"^#+ (.+)", re.sub(r"\]\([^)]*\)", "", prose(page)), re.M)
    names = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    return {f"{name}-{n}" if n else name for name, count in names.items() for n in range(count)}


def broken_links(page: Path) -> list[str]:
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page: Path) -> None:
    assert broken_links(page) == []


def test_broken_links_are_found(tmp_path: Path) -> None:
    page = tmp_path / "a.md"
    page.write_text(
        "# C++ and `--flags`\n## Twice\n## Twice\n```sh\n# comment\n```\n"
        "[](#c-and---flags) [](a.md#twice-1) [](#twice-2) [](a.md#comment) [](b.md)\n"
    )
    assert broken_links(page) == ["#twice-2", "a.md#comment", "b.md"]
