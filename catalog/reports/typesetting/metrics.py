"""The width of text in the text face, in ems."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from catalog.errors import Refusal
from catalog.reports.pdf.typesetter import ASSETS, measure_shaped_text
from catalog.reports.typesetting.spans import Face, Span, make_printable

FONT_FILES = {
    Face.ROMAN: "LinLibertine_R.otf",
    Face.BOLD: "LinLibertine_RB.otf",
    Face.ITALIC: "LinLibertine_RI.otf",
}
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₙ"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
SCRIPT_ENLARGEMENT = 1.4  # As the font draws them, they are too small to read in an index.
_FIRST_PICTOGRAPH = "\u2300"
_ESTIMATED_WIDTH = 0.7  # Of any character, where there is no Pango to measure it.
_WORD_OR_SPACE = re.compile(r"[^ ]+ ?| ")  # A space takes the font of the word before it.
_IDEOGRAPH_OR_OTHERS = re.compile(r"[\u3000-\u9fff]|[^\u3000-\u9fff]+")


def measure_text(text: str, face: Face = Face.ROMAN) -> float:
    """Return the width of the text. Kerning, which takes a trifle off, is not counted."""
    try:
        return sum(map(_load_widths(face).__getitem__, text))
    except KeyError:
        words = _WORD_OR_SPACE.findall(make_printable(text))
        return sum(_measure_word(word, face) for word in words)


def measure_spans(spans: Iterable[Span]) -> float:
    return sum(measure_text(span.text, span.face) for span in spans)


def measure_widest(texts: Iterable[str], maximum: float, face: Face = Face.ROMAN) -> float:
    """Return the width of the widest text, or the maximum if that is less."""
    widest = max((measure_text(text, face) for text in set(texts)), default=0)
    return min(widest, maximum)


def is_simple(text: str, face: Face) -> bool:
    """Return whether the face has every character, each a glyph that runs from left to right."""
    return _list_simple_characters(face).issuperset(text)


@lru_cache(maxsize=50_000)
def _measure_word(word: str, face: Face) -> float:
    if is_simple(word, face):
        return measure_text(word, face)
    parts = _IDEOGRAPH_OR_OTHERS.findall(word)
    if len(parts) > 1:  # Ideographs do not change one another's shape.
        return sum(_measure_word(part, face) for part in parts)
    try:
        return measure_shaped_text(word, face)
    except Refusal:
        return len(word) * _ESTIMATED_WIDTH


@cache
def _list_simple_characters(face: Face) -> frozenset[str]:
    return frozenset(_load_widths(face))


@cache
def _load_widths(face: Face) -> dict[str, float]:
    from fontTools.ttLib import TTFont  # Slow to load, and only a PDF needs it.

    widths = {}
    with TTFont(ASSETS / FONT_FILES[face]) as font:
        em = font["head"].unitsPerEm
        metrics = font["hmtx"]
        for code, glyph in font.getBestCmap().items():
            if _stands_alone(chr(code)):
                widths[chr(code)] = metrics[glyph][0] / em
    for character in widths.keys() & set(SUBSCRIPTS + SUPERSCRIPTS):
        widths[character] *= SCRIPT_ENLARGEMENT
    return widths


def _stands_alone(character: str) -> bool:
    if character == " ":
        return True
    category = unicodedata.category(character)
    if category[0] in "MCZ":
        return False
    if category == "So" and character >= _FIRST_PICTOGRAPH:  # Pango may prefer an emoji font.
        return False
    return unicodedata.bidirectional(character) not in ("R", "AL", "AN")
