"""Measures a workbook's sheets before they are loaded, and refuses any that would fill the memory.

A small file may unpack to gigabytes, repeat one cell or text a million times, or have one far
cell that makes its sheet as large.
"""

import struct
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from catalog.errors import BadFile
from catalog.limits import (
    LARGEST_REPEATED_TEXT,
    LARGEST_UNPACKED,
    MEGABYTE,
    MOST_CELLS,
    MOST_REPEATED_CELLS,
    MOST_SPARSE_CELLS,
)

_SPARSEST = 50  # Cells spanned for each one that is filled.
# The numbers of records in a binary (XLSB) workbook.
_BINARY_ROW = 0
_BINARY_CELLS = range(2, 12)
_BINARY_SHARED_CELL = 7
_BINARY_SHARED_TEXT = 19


class WorkbookSize:
    """Adds up a workbook's filled cells, and raises `BadFile` as soon as they pass a limit."""

    def __init__(self, stored_bytes: int) -> None:
        self._most_characters = min(LARGEST_UNPACKED, stored_bytes + LARGEST_REPEATED_TEXT)
        self._characters = 0
        self._stored_cells = 0
        self._repeated_cells = 0
        self._earlier_area = 0
        self._rows = 0
        self._columns = 0

    def add_cell(self, row: int, column: int, length: int, copies: int = 1) -> None:
        """Count a cell, or a block of copies that ends at it. Rows and columns count from 1."""
        self._rows = max(self._rows, row)
        self._columns = max(self._columns, column)
        self._stored_cells += 1
        self._repeated_cells += copies - 1
        self._characters += length * copies
        if self._repeated_cells > MOST_REPEATED_CELLS:
            raise BadFile(
                f"The workbook repeats its cells more than {MOST_REPEATED_CELLS:,} times. "
                "Delete the repeated rows and columns, or save the sheet as CSV."
            )
        if self._characters > self._most_characters:
            raise BadFile(
                f"The workbook's cells hold more than {self._most_characters // MEGABYTE} MB of "
                "text, much of it repeated. Delete the repeated cells, or divide the workbook."
            )

    def end_sheet(self) -> None:
        self._earlier_area += self._rows * self._columns
        self._rows = 0
        self._columns = 0
        most_cells = min(MOST_CELLS, max(MOST_SPARSE_CELLS, self._stored_cells * _SPARSEST))
        if self._earlier_area > most_cells:
            raise BadFile(
                f"A sheet spans more than {most_cells:,} cells. "
                "Delete its stray rows and columns, or save it as CSV."
            )


def check_packed_sheets(archive: ZipFile) -> None:
    """Raise `BadFile` if the sheets of an XLSX, XLSB or ODS workbook are too large to load."""
    parts = archive.infolist()
    size = WorkbookSize(sum(part.file_size for part in parts))
    shared_lengths: list[int] = []
    # The texts that cells refer to come first.
    parts.sort(key=lambda part: "sharedstrings" not in part.filename.lower())
    for part in parts:
        name = part.filename.lower()
        content = archive.read(part)
        if name.endswith(".bin") and ("sheets/sheet" in name or "sharedstrings" in name):
            _measure_binary_part(content, size, shared_lengths)
        elif name.endswith("content.xml"):
            _parse(content, _OpenDocumentScanner(size))
        elif content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
            scanner = _ExcelScanner(size, shared_lengths)
            try:
                _parse(content, scanner)
            except expat.ExpatError:
                if not name.endswith(".vml"):  # Excel's own drawings are not well formed.
                    raise
        size.end_sheet()


def _parse(content: bytes, scanner: "_ExcelScanner | _OpenDocumentScanner") -> None:
    def refuse_entity(*_: Any) -> None:
        raise expat.ExpatError("A workbook declares no entities.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = scanner.open_element
    parser.EndElementHandler = scanner.close_element
    parser.CharacterDataHandler = scanner.add_text
    parser.EntityDeclHandler = refuse_entity
    parser.Parse(content, True)


class _ExcelScanner:
    """Follows the XML of a sheet, or of the texts that sheets share."""

    def __init__(self, size: WorkbookSize, shared_lengths: list[int]) -> None:
        self._size = size
        self._shared_lengths = shared_lengths
        self._row = 0
        self._column = 0
        self._is_shared = False
        self._texts: list[str] = []

    def open_element(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if name == "c":
            self._texts = []
            self._is_shared = attributes.get("t") == "s"
            self._move_to(attributes.get("r", ""))
        elif name == "row":
            self._row = _read_count(attributes.get("r", ""), self._row + 1)
            self._column = 0
        elif name == "si":
            self._texts = []

    def add_text(self, text: str) -> None:
        self._texts.append(text)

    def close_element(self, name: str) -> None:
        name = name.rpartition(":")[2]
        if name == "si":
            self._shared_lengths.append(sum(map(len, self._texts)))
        elif name == "c" and self._texts:
            text = "".join(self._texts)
            length = len(text)
            if self._is_shared:
                length = _get_length(self._shared_lengths, _read_count(text, 0))
            self._size.add_cell(self._row, self._column, length)

    def _move_to(self, address: str) -> None:
        """Go to the cell with an address such as AA12, or without one to the next cell."""
        letters = address.rstrip("0123456789")
        if not letters:
            self._column += 1
            return
        self._row = _read_count(address[len(letters) :], self._row)
        self._column = 0
        for letter in letters[:10].upper():
            self._column = self._column * 26 + ord(letter) - ord("A") + 1


class _OpenDocumentScanner:
    """Follows the XML of an ODS workbook, where a row, a cell or a space has a number of copies."""

    _CELLS = ("table-cell", "covered-table-cell")

    def __init__(self, size: WorkbookSize) -> None:
        self._size = size
        self._row = 0
        self._column = 0
        self._row_copies = 1
        self._cell_copies = 1
        self._length = 0

    def open_element(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if name == "table-row":
            self._row_copies = _read_count(given.get("number-rows-repeated", ""), 1) or 1
            self._row += self._row_copies
            self._column = 0
        elif name in self._CELLS:
            self._cell_copies = _read_count(given.get("number-columns-repeated", ""), 1) or 1
            self._column += self._cell_copies
            self._length = sum(len(value) for key, value in given.items() if "value" in key)
        elif name == "s":
            self._length += _read_count(given.get("c", ""), 1)

    def add_text(self, text: str) -> None:
        self._length += len(text.strip())

    def close_element(self, name: str) -> None:
        name = name.rpartition(":")[2]
        if name in self._CELLS and self._length:
            copies = self._row_copies * self._cell_copies
            self._size.add_cell(self._row, self._column, self._length, copies)
        elif name == "table":
            self._size.end_sheet()
            self._row = 0


def _measure_binary_part(content: bytes, size: WorkbookSize, shared_lengths: list[int]) -> None:
    row = 0
    for kind, body in _split_binary_records(content):
        if kind == _BINARY_SHARED_TEXT:
            shared_lengths.append(len(body) // 2)
        elif kind == _BINARY_ROW:
            (row,) = struct.unpack_from("<I", body)
        elif kind in _BINARY_CELLS:
            (column,) = struct.unpack_from("<I", body)
            length = len(body) // 2
            if kind == _BINARY_SHARED_CELL:
                length = _get_length(shared_lengths, struct.unpack_from("<I", body, 8)[0])
            size.add_cell(row + 1, column + 1, length)


def _split_binary_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    position = 0
    while position < len(content):
        kind, position = _read_binary_number(content, position)
        length, position = _read_binary_number(content, position)
        yield kind, content[position : position + length]
        position += length


def _read_binary_number(content: bytes, start: int) -> tuple[int, int]:
    """Return a number written seven bits to a byte, and the position after it."""
    number = 0
    for index, byte in enumerate(content[start : start + 4]):
        number |= (byte & 0x7F) << (7 * index)
        if byte < 0x80:
            return number, start + index + 1
    raise struct.error("A number has no end.")


def _get_length(shared_lengths: list[int], index: int) -> int:
    if index < len(shared_lengths):
        return shared_lengths[index]
    return 0


def _read_count(text: str, default: int) -> int:
    digits = text.strip().removeprefix("+")
    if not (digits.isascii() and digits.isdigit()):
        return default
    return int(digits.lstrip("0")[:20] or 0)
