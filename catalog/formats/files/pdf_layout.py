"""Reads the lines of a PDF's page with the size of their type, and the PDF's own properties."""

import ctypes
import math
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

import pikepdf
import pypdfium2 as pdfium
from pypdfium2 import raw

from catalog.formats.files.contents import SOFT_HYPHEN
from catalog.formats.files.title_page import Properties, TextLine

_MOST_CHARACTERS = 20_000


class _Character(NamedTuple):
    text: str
    size: float
    left: float
    right: float
    baseline: float
    follows_space: bool


def read_lines(pdf: pdfium.PdfDocument, number: int) -> list[TextLine]:
    """Return the lines of a page, without any that are stamped sideways in its margin."""
    lines: list[list[_Character]] = []
    largest = None  # Of the current line. Its baseline is the line's.
    with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text_page:
        for character in _read_characters(text_page):
            if largest is None or _begins_line(character, largest):
                lines.append([])
                largest = character
            elif character.size > largest.size:
                largest = character
            lines[-1].append(character)
    return [_make_line(characters) for characters in lines]


def read_properties(pdf: pdfium.PdfDocument, path: Path) -> Properties:
    """Return the properties from the PDF's information dictionary and its XMP packet."""
    given = pdf.get_metadata_dict()
    properties = Properties(given["Title"], [given["Author"]], given["Keywords"], given["Subject"])
    # The properties are only hints, so a damaged packet costs nothing else.
    with suppress(pikepdf.PdfError, ValueError, TypeError), pikepdf.open(path) as opened:
        if "/Metadata" in opened.Root:
            packet = opened.open_metadata()
            properties.title = properties.title or str(packet.get("dc:title") or "")
            creators = packet.get("dc:creator")
            if isinstance(creators, list) and (len(creators) > 1 or not given["Author"]):
                properties.authors = [str(creator) for creator in creators]
            for name in packet:
                if name.lower().endswith(("}doi", "1.1/}identifier")):
                    properties.identifiers += f" {packet.get(name)}"
        properties.identifiers += f" {opened.docinfo.get('/doi', opened.docinfo.get('/DOI', ''))}"
    return properties


def _read_characters(text_page: pdfium.PdfTextPage) -> list[_Character]:
    characters = []
    matrix = raw.FS_MATRIX()
    x, y = ctypes.c_double(), ctypes.c_double()
    follows_space = False
    for index in range(min(text_page.count_chars(), _MOST_CHARACTERS)):
        code = raw.FPDFText_GetUnicode(text_page, index)
        text = SOFT_HYPHEN if code in (0x02, 0xFFFE) else chr(min(code, 0x10FFFF))
        if text.isspace() or code == 0:
            follows_space = True
            continue
        raw.FPDFText_GetMatrix(text_page, index, matrix)
        if abs(matrix.b) > abs(matrix.a) / 4:
            continue
        raw.FPDFText_GetCharOrigin(text_page, index, x, y)
        size = abs(raw.FPDFText_GetFontSize(text_page, index)) * math.hypot(matrix.c, matrix.d)
        right = text_page.get_charbox(index)[2]
        characters.append(_Character(text, round(size, 1), x.value, right, y.value, follows_space))
        follows_space = False
    return characters


def _begins_line(character: _Character, largest: _Character) -> bool:
    return abs(character.baseline - largest.baseline) > 0.6 * max(character.size, largest.size)


def _make_line(characters: list[_Character]) -> TextLine:
    letters = [character for character in characters if character.text.isalpha()] or characters
    counts = Counter((letter.size, round(letter.baseline)) for letter in letters)
    size, baseline = counts.most_common(1)[0][0]
    text = ""
    unmarked = ""
    right = characters[0].left
    for character in characters:
        gap = " " if character.follows_space else ""
        if character.left - right > 1.5 * size:
            gap = "\t"
        right = character.right
        is_raised = character.size < 0.9 * size and character.baseline > baseline + 0.2 * size
        text += gap + character.text
        unmarked += gap + ("\t" if is_raised else character.text)
    return TextLine(text.strip(), unmarked.strip(), size, baseline)
