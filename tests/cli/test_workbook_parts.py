"""The forms that ECMA-376 allows a workbook, and those that it does not."""

import re

import pytest

from program import run, run_json
from workbooks import LINKS, MAIN, number, pack, parts_of, relationships, row, text

HEADER = row(text("job"), text("p1"), text("p2"))


@pytest.fixture
def convert(tmp_path):
    return lambda parts, status=0: run("convert", pack(tmp_path / "w.xlsx", parts), status=status)


def one_job():
    cells = row('<c t="s"><v>0</v></c>', number(0.5, 1), number(0.25, 1))
    return parts_of(HEADER + cells, formats=[21], strings="<si><t>A</t></si>")


def strict(parts):
    base = "http://purl.oclc.org/ooxml"
    return {
        name: xml.replace(MAIN, f"{base}/spreadsheetml/main").replace(
            LINKS, f"{base}/officeDocument/relationships"
        )
        for name, xml in parts.items()
    }


def prefixed(parts):
    return {
        name: re.sub("<(/?)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")
        for name, xml in parts.items()
    }


def indented(parts):
    return {name: xml.replace("><", ">\r\n  <") for name, xml in parts.items()}


def in_utf16(parts):
    return {name: xml.encode("utf-16") for name, xml in parts.items()}


def moved(parts):
    return {
        "_rels/.rels": relationships(("officeDocument", "/a/b/Book")),
        "a/b/book": parts["xl/workbook.xml"],
        "a/b/_rels/book.rels": relationships(
            ("worksheet", "../my%20sheet.xml"), ("styles", "/S.XML"), ("sharedStrings", "./c/t.xml")
        ),
        "a/my sheet.xml": parts["xl/sheet.xml"],
        "s.xml": parts["xl/looks.xml"],
        "a/b/c/t.xml": parts["xl/words.xml"],
        "xl/sharedStrings.xml": "<sst><si><t>a decoy</t></si></sst>",
    }


@pytest.mark.parametrize("form", [dict, strict, prefixed, indented, in_utf16, moved])
def test_every_form_of_a_package(convert, form):
    assert convert(form(one_job())).stdout.endswith("\nA,43200,0,21600\n")


@pytest.mark.parametrize(
    ("stored", "name"),
    [
        ('<r><t>A</t></r><r><t xml:space="preserve"> </t></r><r><rPr/><t>1</t></r>', "A 1"),
        ("<t>炉</t><rPh><t>ロ</t></rPh>", "炉"),
        ("<t>a_x0009_b_x000D_\nc_x000d_d</t>", "a\tb\nc\nd"),
        ("<t>_x00E9__x7089__xD83D__xDD25_</t>", "é炉🔥"),
        ("<t>_x005F_x0041_ _xD83D_ _x41_</t>", "_x0041_ _xD83D_ _x41_"),
        ("<t>a&amp;<![CDATA[<b>]]></t>", "a&<b>"),
    ],
)
def test_shared_and_inline_strings(tmp_path, stored, name):
    for cell in '<c t="s"><v>0</v></c>', f'<c t="inlineStr"><is>{stored}</is></c>':
        parts = parts_of(HEADER + row(cell, number(1), number(2)), strings=f"<si>{stored}</si>")
        assert run_json("solve", pack(tmp_path / "w.xlsx", parts))["sequence"] == [name]


def test_cells_are_where_their_addresses_say(convert):
    cells = '<c r="C7"><v>3</v></c><c r="A7" t="str"><f>X</f><v>A</v></c><c><v>2</v></c>'
    parts = parts_of(f'<row r="7">{cells}</row>' + HEADER.replace("<row>", '<row r="6">'))
    assert convert(parts).stdout.endswith("\nA,2,0,3\n")


def test_built_in_time_formats(convert):
    times = [18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 52, 53, 55, 56, 75, 76, 78, 79, 80]
    rows = (row(text(f"J{k}"), number(0.125, k), number(1.5, k)) for k in range(1, len(times) + 1))
    lines = convert(parts_of(HEADER + "".join(rows), times)).stdout.splitlines()[1:]
    assert [line.split(",", 1)[1] for line in lines] == ["10800,0,129600"] * len(times)


def test_built_in_date_formats(convert):
    dates = [14, *range(27, 32), 34, 35, 36, *range(50, 59), 71, 81]
    rows = (row(number(45352 + k, k + 1), number(1), number(2)) for k in range(len(dates)))
    lines = convert(parts_of(HEADER + "".join(rows), dates)).stdout.splitlines()[1:]
    assert lines == [f"2024-03-{k + 1:02},1,0,2" for k in range(len(dates))]
    as_time = parts_of(HEADER + row(text("A"), number(3, 1), number(2)), [57])
    assert 'p1 is not a number: "1900-01-03"' in convert(as_time, status=2).stderr


@pytest.mark.parametrize(
    ("stored", "style", "seconds"),
    [
        ("PT1H30M", 0, "5400"),
        ("P1DT0.5S", 1, "86400.5"),
        ("P0Y0M0DT255H10M", 1, "918600"),
        ("01:30:15.250", 2, "5415.25"),
        ("T01:30:00Z", 0, "5400"),
        ("1899-12-30T01:30:00", 1, "5400"),
        ("1899-12-31T01:30:00", 2, "5400"),
        ("1899-12-31T01:30:00", 1, None),
        ("2024-03-01T01:30:00", 2, None),
        ("2024-03-01", 0, None),
        ("P1M", 1, None),
    ],
)
def test_cells_in_iso_8601(convert, stored, style, seconds):
    cell = f'<c t="d" s="{style}"><v>{stored}</v></c>'
    done = convert(parts_of(HEADER + row(text("A"), cell, cell), [46, 21]), 0 if seconds else 2)
    assert f"A,{seconds},0,{seconds}" in done.stdout or "p1 is not a number" in done.stderr


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', 'p1 is not a number: "#DIV/0!"'),
        ('<c t="b"><v>1</v></c>', 'p1 is not a number: "TRUE"'),
        ('<c t="str"><f>B1</f></c>', "never calculated"),
        ('<c t="s"><v>7</v></c>', 'no shared string "7"'),
        ('<c r="A2"><v>1</v></c>', "A2 is there twice"),
        ('<c r="XFE2"><v>1</v></c>', "no cell of a sheet"),
        ("<c><v>1</c>", "mismatched tag"),
        ("<a>" * 100, "nested too deeply"),
        (f'<c x="{"x" * 20_000_000}"/>', "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_faulty_cells(convert, cell, message):
    assert message in convert(parts_of(HEADER + row(text("A"), cell, number(1))), status=2).stderr


def test_faulty_packages(convert, tmp_path):
    for part in "xl/looks.xml", "xl/words.xml", "xl/sheet.xml":
        parts = one_job()
        del parts[part]
        assert "damaged" in convert(parts, status=2).stderr
    entities = one_job() | {"xl/words.xml": '<!DOCTYPE a [<!ENTITY b "c">]><sst/>'}
    assert "document type" in convert(entities, status=2).stderr
    assert "limit of 64 MB" in convert({"xl/workbook.xml": b" " * (65 << 20)}, status=2).stderr
    assert "save the table as .xlsx" in convert({"content.xml": "<a/>"}, status=2).stderr
    book = pack(tmp_path / "cut.xlsx", one_job())
    book.write_bytes(book.read_bytes()[:-100])
    assert "damaged" in run("convert", book, status=2).stderr


def test_a_small_file_cannot_fill_the_memory(convert):
    strings = f"<si><t>{'x' * 1_000_000}</t></si>"
    repeated = parts_of(row('<c t="s"><v>0</v></c>') * 100, strings=strings)
    assert "above the limit" in convert(repeated, status=2).stderr
    rows = row(text("x" * 1_000_000)) + row("<c/>", number(1)) * 100
    merged = parts_of(rows, after='<mergeCells><mergeCell ref="A1:A101"/></mergeCells>')
    assert "above the limit" in convert(merged, status=2).stderr
