"""Reads Excel and OpenDocument workbooks into the same numbered rows as `tables` gives."""

import re
import zipfile
import zlib
from datetime import datetime, time
from io import BytesIO
from typing import NamedTuple

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from catalog.errors import BadFile
from catalog.formats.tables import TableRow, has_content
from catalog.limits import LARGEST_UNPACKED, MEGABYTE, MOST_CELLS

_ZIP_SIGNATURE = b"PK\x03\x04"
_MAIN_PARTS = (b"xl/workbook.", b"application/vnd.oasis.opendocument.spreadsheet")
_CELL_ADDRESS = re.compile(rb"""\sr=["']([A-Za-z]{1,7})([0-9]{1,10})["']""")
_DAMAGED = "The workbook cannot be read: it is damaged, or has a password. Save it again."


class Sheet(NamedTuple):
    name: str
    rows: list[TableRow]  # None is empty. A row's line is its number in the sheet.


def is_workbook(data: bytes) -> bool:
    return data.startswith(_ZIP_SIGNATURE) and any(part in data for part in _MAIN_PARTS)


def read_workbook(data: bytes) -> list[Sheet]:
    """Return the visible sheets that are not empty."""
    if not is_workbook(data):
        raise BadFile("The file is not an XLSX or ODS workbook.")
    sheets = []
    try:
        _check_size(data)
        workbook = CalamineWorkbook.from_filelike(BytesIO(data))
        for metadata in workbook.sheets_metadata:
            if metadata.visible != SheetVisibleEnum.Visible:
                continue
            rows = _read_rows(workbook.get_sheet_by_name(metadata.name))
            if rows:
                sheets.append(Sheet(metadata.name, rows))
    except (CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise BadFile(_DAMAGED) from error
    return sheets


def _check_size(data: bytes) -> None:
    """Refuse a workbook that would fill the memory.

    A small file may unpack to gigabytes, or have one far cell that makes its sheet as large.
    """
    with zipfile.ZipFile(BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise BadFile(
                f"The workbook unpacks to more than {LARGEST_UNPACKED // MEGABYTE} MB. "
                "Save the sheet as CSV."
            )
        for part in parts:
            if _measure_area(archive.read(part)) > MOST_CELLS:
                raise BadFile(
                    f"A sheet spans more than {MOST_CELLS:,} cells. "
                    "Delete its stray rows and columns, or save it as CSV."
                )


def _measure_area(sheet: bytes) -> int:
    """Return the number of cells from A1 to the last row and column that a sheet's XML names."""
    columns = set()
    last_row = 0
    for address in _CELL_ADDRESS.finditer(sheet):
        columns.add(address[1].upper())
        last_row = max(last_row, int(address[2]))
    return last_row * max(map(_parse_column, columns), default=0)


def _parse_column(letters: bytes) -> int:
    """Return a column's number: 1 for A, 27 for AA."""
    number = 0
    for letter in letters:
        number = number * 26 + letter - ord("A") + 1
    return number


def _read_rows(sheet: CalamineSheet) -> list[TableRow]:
    first_line = sheet.start[0] + 1 if sheet.start else 1
    rows = []
    for line, values in enumerate(sheet.to_python(), first_line):
        cells = list(map(_format_cell, values))
        if has_content(cells):
            rows.append(TableRow(line, cells))
    return rows


def _format_cell(cell: object) -> str:
    """Return the value as the sheet shows it: 1967, and not 1967.0."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    elif isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return str(cell).replace("\r\n", "\n").strip()
