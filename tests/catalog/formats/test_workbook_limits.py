import struct
import zipfile
from datetime import date
from io import BytesIO

import pytest
import xlwt

from catalog.errors import BadFile
from catalog.formats.workbooks import read_workbook
from tests.builders import shared_file
from tests.workbooks import workbook

FILLED = '<table:table-cell {} office:value-type="string"><text:p>x</text:p></table:table-cell>'


def make_zip(parts):
    data = BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return data.getvalue()


def make_ods(*rows):
    xml = ""
    for copies, cells in rows:
        xml += f'<table:table-row table:number-rows-repeated="{copies}">{cells}</table:table-row>'
    content = (
        "<office:document-content><office:body><office:spreadsheet>"
        f'<table:table table:name="S">{xml}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return make_zip({"mimetype": mimetype, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def make_xls(cells):
    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    for (row, column), value in cells.items():
        style = "YYYY-MM-DD" if isinstance(value, date) else "General"
        sheet.write(row, column, value, xlwt.easyxf(num_format_str=style))
    data = BytesIO()
    book.save(data)
    return data.getvalue()


def test_an_xls_workbook_is_read_as_it_is_shown():
    cells = {(1, 0): "Seals", (1, 1): 1967, (1, 2): date(1967, 8, 31), (3, 0): "Belts"}
    (sheet,) = read_workbook(make_xls(cells))
    assert [(row.line, row.cells) for row in sheet.rows] == [
        (2, ["Seals", "1967", "1967-08-31"]),
        (4, ["Belts", "", ""]),
    ]


def test_a_damaged_xls_workbook_is_refused():
    with pytest.raises(BadFile, match="damaged"):
        read_workbook(make_xls({(0, 0): "Seals"})[:600] + "Workbook\0".encode("utf-16-le"))


def test_one_far_cell_is_refused_in_every_kind_of_workbook():
    gap = '<table:table-cell table:number-columns-repeated="19"/>'
    binary_sheet = struct.pack("<BBI", 0, 4, 999_999) + struct.pack("<BB3I", 2, 12, 18, 0, 0)
    for data in (
        workbook(S={"A1": "title", "S999999": "x"}),
        make_xls({(0, 0): "title", (65_000, 250): "x"}),
        make_ods((1, FILLED.format("")), (900_000, gap), (1, gap + FILLED.format(""))),
        make_zip({"xl/workbook.bin": "", "xl/worksheets/sheet1.bin": binary_sheet}),
    ):
        with pytest.raises(BadFile, match="stray rows"):
            read_workbook(data)


def test_empty_rows_after_the_last_cell_do_no_harm():
    empty = '<table:table-cell table:number-columns-repeated="1024"/>'
    (sheet,) = read_workbook(make_ods((2, FILLED.format("") + empty), (1_048_000, empty)))
    assert [row.cells for row in sheet.rows] == [["x"], ["x"]]


def test_repeated_cells_and_texts_are_refused():
    with pytest.raises(BadFile, match="repeats its cells"):
        read_workbook(make_ods((9000, FILLED.format('table:number-columns-repeated="1000"'))))
    parts = {
        "xl/workbook.xml": "<workbook/>",
        "xl/worksheets/sheet1.xml": "<s>" + '<row><c t="s"><v>0</v></c></row>' * 2000 + "</s>",
        "xl/sharedStrings.xml": f"<sst><si><t>{'x' * 32_000}</t></si></sst>",
    }
    with pytest.raises(BadFile, match="MB of text"):
        read_workbook(make_zip(parts))


@pytest.mark.parametrize("name", ["far-cell.ods", "repeated.ods", "shared-string.xlsx"])
def test_the_known_oversized_workbooks_are_refused(name):
    with pytest.raises(BadFile, match=r"spans|repeat"):
        read_workbook(shared_file(f"cases/limits/{name}").read_bytes())
