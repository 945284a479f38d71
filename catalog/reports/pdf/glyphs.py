"""Keeping the columns in line where the fixed-width font lacks a character."""

import re
import unicodedata
from functools import cache
from html import escape
from itertools import groupby
from typing import NamedTuple

from catalog.reports.fixed_width import measure_width
from catalog.reports.pdf.joined_lines import MARK
from catalog.reports.pdf.paper import CHARACTER_WIDTH
from catalog.reports.pdf.typesetter import ASSETS

_SURELY_IN_FONT = re.compile(r"[ -~\xa1-\xac\xae-\u017fΑ-ΡΣ-ωА-я₀-₉⁰⁴-⁻–—…‘’“”′]*")
_RIGHT_TO_LEFT = ("R", "AL", "AN")
_INVISIBLE_CATEGORIES = ("Cc", "Cf", "Zl", "Zp")
_JOINERS = "\u200c\u200d"  # Invisible, but part of the spelling in Persian and in Indic scripts.
_UNKNOWN_WIDTH = 1.0  # In ems, of a glyph from one of the machine's own fonts.


class _Fonts(NamedTuple):
    fixed: frozenset[int]
    fallback: dict[int, float]  # The width of each, in ems.


def is_in_font(text: str) -> bool:
    """Return whether each character is one plain cell of the fixed-width font."""
    return bool(_SURELY_IN_FONT.fullmatch(text))


def render_in_cells(text: str) -> str:
    """Return the text as HTML, with any run from another font boxed in its number of cells."""
    if is_in_font(text):
        return escape(text)
    printable = "".join(map(_make_printable, unicodedata.normalize("NFC", text)))
    html = ""
    for is_foreign, run in _split_into_runs(printable):
        if is_foreign:
            html += _render_box(run)
        else:
            html += escape(run)
    return html


def _make_printable(character: str) -> str:
    """Replace the mark, and control characters that would break or turn the line."""
    if character == MARK:
        return "_"
    if unicodedata.category(character) in _INVISIBLE_CATEGORIES and character not in _JOINERS:
        return " " * measure_width(character)
    return character


def _split_into_runs(text: str) -> list[tuple[bool, str]]:
    """Split the text into runs, each with whether it needs another font.

    Foreign words a space apart are one run, and so keep their order from right to left.
    """
    runs: list[tuple[bool, str]] = []
    for is_foreign, characters in groupby(text, _is_foreign):
        run = "".join(characters)
        if is_foreign and len(runs) > 1 and runs[-1] == (False, " "):
            runs.pop()
            _, previous_run = runs.pop()
            run = f"{previous_run} {run}"
        runs.append((is_foreign, run))
    return runs


@cache
def _is_foreign(character: str) -> bool:
    if unicodedata.bidirectional(character) in _RIGHT_TO_LEFT:
        return True
    return measure_width(character) > 1 or ord(character) not in _load_fonts().fixed


def _render_box(run: str) -> str:
    """Return the run in a box as wide as its cells, squeezed if it needs more room."""
    room = measure_width(run) * CHARACTER_WIDTH
    widths = _load_fonts().fallback
    characters = filter(measure_width, run)  # Combining marks take no room.
    needed = sum(widths.get(ord(character), _UNKNOWN_WIDTH) for character in characters)
    style = f"width: {room:.4f}em"
    if needed > room:
        style += f"; transform: scaleX({room / needed:.3f})"
    return f'<span class="foreign" style="{style}">{escape(run)}</span>'


@cache
def _load_fonts() -> _Fonts:
    from fontTools.ttLib import TTFont  # Slow to load, and seldom needed.

    with (
        TTFont(ASSETS / "DejaVuSansMono.ttf") as regular,
        TTFont(ASSETS / "DejaVuSansMono-Bold.ttf") as bold,
        TTFont(ASSETS / "DejaVuSans.ttf") as sans,
    ):
        em = sans["head"].unitsPerEm
        metrics = sans["hmtx"]
        widths = {code: metrics[name][0] / em for code, name in sans.getBestCmap().items()}
        fixed_codes = regular.getBestCmap().keys() & bold.getBestCmap().keys()
        return _Fonts(frozenset(fixed_codes), widths)
