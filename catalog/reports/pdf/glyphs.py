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
_UNSEEN = ("Cc", "Cf", "Zl", "Zp")
_JOINERS = "\u200c\u200d"  # Unseen, but part of the spelling in Persian and in Indic scripts.
_UNKNOWN_WIDTH = 1.0  # In ems, of a glyph from one of the machine's own fonts.


class _Fonts(NamedTuple):
    fixed: frozenset[int]
    fallback: dict[int, float]  # The width of each, in ems.


def is_in_font(text: str) -> bool:
    """Whether each character is one plain cell of the fixed-width font."""
    return bool(_SURELY_IN_FONT.fullmatch(text))


def render_in_cells(text: str) -> str:
    """As HTML. A run from another font is boxed in the cells that were counted for it."""
    if is_in_font(text):
        return escape(text)
    seen = "".join(map(_seen, unicodedata.normalize("NFC", text)))
    runs = ((is_foreign, "".join(run)) for is_foreign, run in groupby(seen, _is_foreign))
    html = ""
    for is_foreign, run in _phrases(list(runs)):
        html += _boxed(run) if is_foreign else escape(run)
    return html


def _seen(character: str) -> str:
    """A control character would break the line, or turn its direction."""
    if character == MARK:
        return "_"
    if unicodedata.category(character) in _UNSEEN and character not in _JOINERS:
        return " " * measure_width(character)
    return character


def _phrases(runs: list[tuple[bool, str]]) -> list[tuple[bool, str]]:
    """Foreign words a space apart share a box, and so keep their order from right to left."""
    joined: list[tuple[bool, str]] = []
    for is_foreign, run in runs:
        if is_foreign and len(joined) > 1 and joined[-1] == (False, " "):
            joined[-2:] = [(True, f"{joined[-2][1]} {run}")]
        else:
            joined.append((is_foreign, run))
    return joined


@cache
def _is_foreign(character: str) -> bool:
    is_turned = unicodedata.bidirectional(character) in _RIGHT_TO_LEFT
    return is_turned or measure_width(character) > 1 or ord(character) not in _fonts().fixed


def _boxed(run: str) -> str:
    room = measure_width(run) * CHARACTER_WIDTH
    widths = _fonts().fallback
    needed = sum(widths.get(ord(each), _UNKNOWN_WIDTH) for each in run if measure_width(each))
    squeeze = f"; transform: scaleX({room / needed:.3f})" if needed > room else ""
    return f'<span class="foreign" style="width: {room:.4f}em{squeeze}">{escape(run)}</span>'


@cache
def _fonts() -> _Fonts:
    from fontTools.ttLib import TTFont  # Slow to load, and seldom needed.

    with (
        TTFont(ASSETS / "DejaVuSansMono.ttf") as regular,
        TTFont(ASSETS / "DejaVuSansMono-Bold.ttf") as bold,
        TTFont(ASSETS / "DejaVuSans.ttf") as sans,
    ):
        em, metrics = sans["head"].unitsPerEm, sans["hmtx"]
        widths = {code: metrics[name][0] / em for code, name in sans.getBestCmap().items()}
        return _Fonts(frozenset(regular.getBestCmap().keys() & bold.getBestCmap().keys()), widths)
