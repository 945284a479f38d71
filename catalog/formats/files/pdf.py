"""Reads a PDF's pages with PDFium. Call this only in the reading process: a file can crash it."""

import io
import math
import re
import subprocess
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import pypdfium2 as pdfium
from pypdfium2 import raw

from catalog.formats.files import ocr
from catalog.formats.files.contents import SOFT_HYPHEN, Outcome, Page, Unreadable

LOCKED = "This is a PDF that is locked with a password, so its text cannot be read."
DAMAGED = "This is a PDF, but it is damaged, so its text cannot be read."

_DOTS_PER_INCH = 300
_MOST_PIXELS = 35_000_000
# A scan may bear a stamp or a running head as real text.
_LONGEST_STAMP = 300
_FEWEST_OUTLINES = 50  # Letters that were turned into drawings.
_LINE_END_HYPHEN = re.compile("[\x02\ufffe](?:\r?\n)?")
_DIVIDED_WORD = re.compile(r"(?<=[^\W\d_])[-\u2010\u00ad]\r?\n(?=[^\W\d_])")


def open_pdf(path: Path) -> pdfium.PdfDocument:
    try:
        return pdfium.PdfDocument(path)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise Unreadable(Outcome.LOCKED, LOCKED) from error
        raise Unreadable(Outcome.DAMAGED, DAMAGED) from error


def read_pages(pdf: pdfium.PdfDocument, numbers: range, with_ocr: bool) -> Iterator[Page]:
    """Yield a `Page` for each of these numbers, even for one that cannot be read."""
    for number in numbers:
        try:
            with closing(pdf[number - 1]) as page:
                yield _read_page(page, number, with_ocr)
        except pdfium.PdfiumError:
            yield Page(number=number, has_failed=True)


def _read_page(page: pdfium.PdfPage, number: int, with_ocr: bool) -> Page:
    # What was typed into a form or written on the page is no part of its text until this is done.
    raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    with closing(page.pdf[number - 1]) as flattened, closing(flattened.get_textpage()) as text_page:
        text = _mark_divided_words(text_page.get_text_range())
    if not _is_scan(page, text):
        return Page(text, number)
    if not with_ocr:
        return Page(text, number, is_unread_scan=True)
    try:
        recognised = _mark_divided_words(_recognise_page(page))
    except (subprocess.SubprocessError, OSError):
        return Page(text, number, has_ocr_failed=True)
    return Page(f"{recognised}\n{text}", number, is_read_by_ocr=True)


def _mark_divided_words(text: str) -> str:
    text = _LINE_END_HYPHEN.sub(SOFT_HYPHEN, text)
    return _DIVIDED_WORD.sub(SOFT_HYPHEN, text)


def _is_scan(page: pdfium.PdfPage, text: str) -> bool:
    """Return whether the page may show words that are not in its text."""
    if len(text.strip()) > _LONGEST_STAMP:
        return False
    picture_area = 0.0
    outline_count = 0
    for part in page.get_objects():
        if part.type == raw.FPDF_PAGEOBJ_IMAGE:
            picture_area += _measure_area(part)
        elif part.type == raw.FPDF_PAGEOBJ_PATH:
            outline_count += raw.FPDFPath_CountSegments(part) // 10
        elif part.type == raw.FPDF_PAGEOBJ_TEXT and _is_invisible(part) and text.strip():
            return False  # The scanner has read it already.
    if not text.strip():
        return picture_area > 0 or outline_count >= _FEWEST_OUTLINES
    width, height = page.get_size()
    return picture_area > width * height / 2


def _measure_area(part: pdfium.PdfObject) -> float:
    """Return the area that a picture covers on the page, through all the forms that hold it."""
    area = 1.0
    while part is not None:
        matrix = part.get_matrix()
        area *= abs(matrix.a * matrix.d - matrix.b * matrix.c)
        part = part.container
    return area


def _is_invisible(part: pdfium.PdfObject) -> bool:
    return raw.FPDFTextObj_GetTextRenderMode(part) == raw.FPDF_TEXTRENDERMODE_INVISIBLE


def _recognise_page(page: pdfium.PdfPage) -> str:
    width, height = page.get_size()
    scale = min(_DOTS_PER_INCH / 72, math.sqrt(_MOST_PIXELS / max(width * height, 1)))
    picture = io.BytesIO()
    page.render(scale=scale, grayscale=True).to_pil().save(picture, "PPM")
    return ocr.recognise_text(picture.getvalue(), max(round(scale * 72), 70))
