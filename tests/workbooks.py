"""Small XLSX files for tests."""

import zipfile
from io import BytesIO
from xml.sax.saxutils import escape

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def workbook(**sheets):
    """Each sheet is a list of rows, or a dictionary of cells by address."""
    numbered = list(enumerate(sheets, 1))
    listed = "".join(f'<sheet name="{name}" sheetId="{n}" r:id="r{n}"/>' for n, name in numbered)
    data = BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", _links("officeDocument", ["xl/workbook.xml"]))
        archive.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}"><sheets>{listed}</sheets></workbook>',
        )
        parts = [f"worksheets/sheet{n}.xml" for n, _ in numbered]
        archive.writestr("xl/_rels/workbook.xml.rels", _links("worksheet", parts))
        for part, cells in zip(parts, sheets.values(), strict=True):
            archive.writestr(f"xl/{part}", _sheet(cells))
    return data.getvalue()


def _links(kind, targets):
    links = "".join(
        f'<Relationship Id="r{n}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
        for n, target in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}">{links}</Relationships>'


def _sheet(cells):
    if isinstance(cells, list):
        cells = {
            f"{chr(ord('A') + column)}{line}": value
            for line, row in enumerate(cells, 1)
            for column, value in enumerate(row)
        }
    xml = "".join(
        f'<c r="{address}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
        if isinstance(value, str)
        else f'<c r="{address}"><v>{value}</v></c>'
        for address, value in cells.items()
    )
    return f'<worksheet xmlns="{_MAIN}"><sheetData><row>{xml}</row></sheetData></worksheet>'
