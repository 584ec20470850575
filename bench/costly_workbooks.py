"""Workbooks that fill the limit of 64 MB with whatever costs a reader most."""

import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

ROOM = 63 << 20
HEADER = "".join(f'<c t="inlineStr"><is><t>{name}</t></is></c>' for name in ("p1", "lag", "p2"))
NUMBER = "<c><v>1</v></c>"
DECIMAL = '<c r="{}1"><v>1.5</v></c>'
FULL_ROW = f"<row>{''.join(map(DECIMAL.format, 'ABCDEFGHIJKLMNOPQRST'))}</row>"

Parts = dict[str, str]


def filled(piece: str) -> str:
    return piece * (ROOM // len(piece))


def numbered(piece: Callable[[int], str]) -> str:
    return "".join(map(piece, range(1, ROOM // len(piece(9_999_999)))))


def sheet(rows: str, after: str = "") -> Parts:
    data = f"<sheetData><row>{HEADER}</row>{rows}</sheetData>"
    return {"xl/sheet.xml": f"<worksheet>{data}{after}</worksheet>"}


def styled(code: str) -> Parts:
    formats = f'<numFmts><numFmt numFmtId="164" formatCode="{code}"/></numFmts>'
    styles = f'<styleSheet>{formats}<cellXfs><xf numFmtId="164"/></cellXfs></styleSheet>'
    return sheet(filled(FULL_ROW)) | {"xl/styles.xml": styles}


def merges(ranges: str) -> str:
    return f"<mergeCells>{ranges}</mergeCells>"


def book(sheets: int) -> Parts:
    listed = '<sheet name="S" id="1"/>' * sheets
    return {"xl/workbook.xml": f"<workbook><sheets>{listed}</sheets></workbook>"}


SHAPES: dict[str, Callable[[], Parts]] = {
    "250,000 jobs": lambda: sheet(f"<row>{NUMBER * 3}</row>" * 250_000),
    "empty cells": lambda: sheet(filled(f"<row>{'<c/>' * 16_000}</row>")),
    "empty rows": lambda: sheet(filled("<row/>")),
    "wide rows": lambda: sheet(filled(f"<row>{NUMBER * 16_000}</row>")),
    "long rows": lambda: sheet(f"<row>{NUMBER * 11}</row>" * 250_000),
    "decimals": lambda: styled("#,##0.00"),
    "far cells": lambda: sheet('<row><c r="XFD1"><v>1</v></c></row>' * 499_000),
    "times": lambda: styled("[h]:mm:ss"),
    "dates": lambda: styled("d.m.yyyy"),
    "a long format": lambda: styled("#" * 250),
    "empty strings": lambda: sheet("") | {"xl/sharedStrings.xml": f"<sst>{filled('<si/>')}</sst>"},
    "styles": lambda: sheet("") | {"xl/styles.xml": f"<cellXfs>{filled('<xf/>')}</cellXfs>"},
    "tag names": lambda: sheet(numbered(lambda k: f"<a{k}/>")),
    "long tags": lambda: sheet(filled(f'<row a="{"x" * 1_500_000}"/>')),
    "merged ranges": lambda: sheet("", merges(numbered(lambda k: f'<mergeCell ref="A{k}:B{k}"/>'))),
    "one large merge": lambda: sheet(
        f"<row>{NUMBER * 16_000}</row>" + f"<row>{NUMBER}</row>" * 499_000,
        merges('<mergeCell ref="B2:XFD500000"/>'),
    ),
    "sheets": lambda: book(5000) | {"xl/sheet.xml": f"<a>{'<b/>' * 3000}</a>"},
}


def costly_workbooks(folder: Path) -> Iterator[tuple[str, Path]]:
    link = '<Relationships><Relationship Id="1" Target="sheet.xml"/></Relationships>'
    for name, shape in SHAPES.items():
        parts = book(1) | {"xl/_rels/workbook.xml.rels": link} | shape()
        with zipfile.ZipFile(folder / "costly.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
            for part, content in parts.items():
                archive.writestr(part, content)
        yield name, folder / "costly.xlsx"
