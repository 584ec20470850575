"""Runs the console and Python examples of the docs. In shown output, ... stands for anything."""

import json
import os
import re
import subprocess
import sys

import pytest

from program import BUILD, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page, "(?:console|python)")],
    ids=lambda page: page.name,
)
def test_examples(page, tmp_path):
    (tmp_path / "instances").symlink_to(ROOT / "instances")
    options = {
        "cwd": tmp_path,
        "env": os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"},
        "stdout": subprocess.PIPE,
        "stderr": subprocess.STDOUT,
        "text": True,
    }
    for command, shown in re.findall(
        r"^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks(page, "console")), re.M
    ):
        done = subprocess.run(command, shell=True, **options)
        assert done.returncode == 0, done.stdout
        assert re.fullmatch(re.escape(shown).replace(r"\.\.\.", ".*"), done.stdout, re.S), command
    for code in blocks(page, "python"):
        done = subprocess.run([sys.executable, "-c", code], **options)
        assert done.returncode == 0, done.stdout


@pytest.mark.filterwarnings("error::UserWarning")
def test_the_notebook(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "svg")
    names = {}
    for cell in json.loads((ROOT / "examples/tour.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert names["plan"]._repr_svg_().startswith("<svg")
    assert len(names["rows"]) == 20
    assert min(row["shortest first"] for row in names["rows"]) >= 0
