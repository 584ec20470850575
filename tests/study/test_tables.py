"""Names in any script, in the tables of a study."""

import codecs
import shutil
import subprocess

import pytest

from program import EXAMPLE, read_csv, run

NAMES = ["Größe", "炉1", "Łąka", "Печь", "🔥", 'a--b"c', "[x]*#$~^{"]


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("names")
    for name in [*NAMES, *(f"set{number}" for number in range(60))]:
        shutil.copy(EXAMPLE, folder / f"{name}_5_0.csv")
    run("study", folder, "--out", folder / "out")
    return folder / "out"


@pytest.mark.parametrize("table", ["instances.csv", "summary.csv"])
def test_a_byte_order_mark_stands_where_names_need_one(out, tmp_path, table):
    assert (out / table).read_bytes().startswith(codecs.BOM_UTF8)
    assert set(NAMES) < {row["set"] for row in read_csv(out / table)}
    shutil.copy(EXAMPLE, tmp_path)
    run("study", tmp_path, "--out", tmp_path / "out")
    assert (tmp_path / "out" / table).read_bytes().isascii()


def test_latex_gets_no_bare_character_that_it_may_lack(out):
    source = (out / "summary.tex").read_text()
    assert r"\flowlagchar{炉}{7089}1 & min" in source
    assert r"\providecommand\flowlagchar" in source


@pytest.mark.parametrize(
    ("engine", "preamble"),
    [
        ("pdflatex", ""),
        ("pdflatex", r"\usepackage[T1]{fontenc}\usepackage{lmodern}"),
        ("xelatex", ""),
        ("lualatex", ""),
    ],
)
def test_the_tables_compile(out, tmp_path, engine, preamble):
    if not (shutil.which(engine) and shutil.which("pdftotext")):
        pytest.skip(f"needs {engine} and pdftotext")
    shutil.copy(out / "summary.tex", tmp_path)
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}{preamble}"
        r"\begin{document}\input{summary}\end{document}"
    )
    subprocess.run([engine, "-interaction=nonstopmode", "paper"], cwd=tmp_path, check=True)
    text = subprocess.check_output(["pdftotext", "paper.pdf", "-"], cwd=tmp_path, text=True)
    assert [text.count(name) for name in ("ße", "[U+7089]1", 'a--b"c', "set9")] == [5] * 4
