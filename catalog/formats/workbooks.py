"""Excel and OpenDocument workbooks, to the numbered rows of text that `tables` gives."""

import re
import zipfile
import zlib
from datetime import datetime, time
from io import BytesIO
from typing import NamedTuple

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from catalog.errors import BadFile
from catalog.formats.tables import Row, has_content
from catalog.limits import LARGEST_UNPACKED, MEGABYTE, MOST_CELLS

_ZIP = b"PK\x03\x04"
_MAIN_PARTS = (b"xl/workbook.", b"application/vnd.oasis.opendocument.spreadsheet")
_CELL_ADDRESS = re.compile(rb"""\sr=["']([A-Za-z]{1,7})([0-9]{1,10})["']""")
_DAMAGED = "The workbook cannot be read: it is damaged, or has a password. Save it again."


class Sheet(NamedTuple):
    name: str
    rows: list[Row]  # None is empty. A row's line is its number in the sheet.


def is_workbook(data: bytes) -> bool:
    return data.startswith(_ZIP) and any(part in data for part in _MAIN_PARTS)


def read_workbook(data: bytes) -> list[Sheet]:
    """The visible sheets that have something in them."""
    if not is_workbook(data):
        raise BadFile("The file is not an XLSX or ODS workbook.")
    try:
        _check_size(data)
        workbook = CalamineWorkbook.from_filelike(BytesIO(data))
        sheets = [
            Sheet(each.name, _rows(workbook.get_sheet_by_name(each.name)))
            for each in workbook.sheets_metadata
            if each.visible == SheetVisibleEnum.Visible
        ]
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise BadFile(_DAMAGED) from error
    return [sheet for sheet in sheets if sheet.rows]


def _check_size(data: bytes) -> None:
    """A small file may unpack to gigabytes, or have one far cell that makes its sheet as large."""
    with zipfile.ZipFile(BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise BadFile(
                f"The workbook unpacks to more than {LARGEST_UNPACKED // MEGABYTE} MB. "
                "Save the sheet as CSV."
            )
        for part in parts:
            if _area(archive.read(part)) > MOST_CELLS:
                raise BadFile(
                    f"A sheet spans more than {MOST_CELLS:,} cells. "
                    "Delete its stray rows and columns, or save it as CSV."
                )


def _area(sheet: bytes) -> int:
    columns, last_row = set(), 0
    for address in _CELL_ADDRESS.finditer(sheet):
        columns.add(address[1].upper())
        last_row = max(last_row, int(address[2]))
    return last_row * max(map(_column_number, columns), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))


def _rows(sheet: CalamineSheet) -> list[Row]:
    first_line = sheet.start[0] + 1 if sheet.start else 1
    rows = (
        Row(line, list(map(_text, cells)))
        for line, cells in enumerate(sheet.to_python(), first_line)
    )
    return [row for row in rows if has_content(row.cells)]


def _text(cell: object) -> str:
    """As the sheet shows it: 1967, and not 1967.0."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    elif isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return str(cell).replace("\r\n", "\n").strip()
