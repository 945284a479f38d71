"""Reads Excel and OpenDocument workbooks into the same numbered rows as `tables` gives."""

import struct
import zipfile
import zlib
from contextlib import suppress
from datetime import datetime, time
from io import BytesIO, StringIO
from typing import Any, NamedTuple
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from catalog.errors import BadFile
from catalog.formats.tables import TableRow, has_content
from catalog.formats.workbook_size import WorkbookSize, check_packed_sheets
from catalog.limits import LARGEST_UNPACKED, MEGABYTE

_ZIP_SIGNATURE = b"PK\x03\x04"
_MAIN_PARTS = (b"xl/workbook.", b"application/vnd.oasis.opendocument.spreadsheet")
_COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0"
# What Excel 97 and Excel 5 call their part of a compound file.
_XLS_PARTS = ("Workbook\0".encode("utf-16-le"), "Book\0".encode("utf-16-le"))
_DAMAGED = "The workbook cannot be read: it is damaged, or has a password. Save it again."


class Sheet(NamedTuple):
    name: str
    rows: list[TableRow]  # None is empty. A row's line is its number in the sheet.


def is_workbook(data: bytes) -> bool:
    if data.startswith(_COMPOUND_FILE_SIGNATURE):
        is_word_file = "WordDocument".encode("utf-16-le") in data
        return not is_word_file and any(part in data for part in _XLS_PARTS)
    return data.startswith(_ZIP_SIGNATURE) and any(part in data for part in _MAIN_PARTS)


def read_workbook(data: bytes) -> list[Sheet]:
    """Return the visible sheets that are not empty."""
    if not is_workbook(data):
        raise BadFile("The file is not an XLSX, XLS or ODS workbook.")
    if data.startswith(_COMPOUND_FILE_SIGNATURE):
        return _read_xls(data)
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
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        ExpatError,
        struct.error,
    ) as error:
        raise BadFile(_DAMAGED) from error
    return sheets


def _check_size(data: bytes) -> None:
    """Refuse a workbook that would fill the memory."""
    with zipfile.ZipFile(BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > LARGEST_UNPACKED:
            raise BadFile(
                f"The workbook unpacks to more than {LARGEST_UNPACKED // MEGABYTE} MB. "
                "Save the sheet as CSV."
            )
        check_packed_sheets(archive)


def _read_xls(data: bytes) -> list[Sheet]:
    """Read Excel's older format with xlrd, which unlike calamine holds no empty rows in memory."""
    import xlrd  # Seldom needed.

    size = WorkbookSize(len(data))
    sheets = []
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=StringIO(), ragged_rows=True, on_demand=True
        )
        for index in range(book.nsheets):
            sheet = book.sheet_by_index(index)
            if not sheet.visibility and (rows := _read_xls_rows(sheet, size)):
                sheets.append(Sheet(sheet.name, rows))
            book.unload_sheet(index)
    except BadFile:
        raise
    except Exception as error:  # In a damaged file, xlrd fails with errors of every kind.
        raise BadFile(_DAMAGED) from error
    return sheets


def _read_xls_rows(sheet: Any, size: WorkbookSize) -> list[TableRow]:
    filled_rows = []
    for index in range(sheet.nrows):
        for column, value in enumerate(sheet.row_values(index), 1):
            if value != "":
                size.add_cell(index + 1, column, len(str(value)))
        if sheet.row_len(index):
            filled_rows.append(index)
    size.end_sheet()

    rows = []
    for index in filled_rows:
        cells = [_format_xls_cell(cell, sheet.book.datemode) for cell in sheet.row(index)]
        if has_content(cells):
            rows.append(TableRow(index + 1, cells + [""] * (sheet.ncols - len(cells))))
    return rows


def _format_xls_cell(cell: Any, date_mode: int) -> str:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ""
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return _format_cell(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_DATE:
        with suppress(OverflowError, ValueError):
            return _format_cell(xlrd.xldate_as_datetime(cell.value, date_mode))
    return _format_cell(cell.value)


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
