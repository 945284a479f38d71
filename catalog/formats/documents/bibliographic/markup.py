"""Writes raised and lowered characters, and strips the HTML that publishers leave in text."""

import html
import re

from catalog.formats.documents.record import DocumentRecord

_RAISED = dict(
    zip(
        "0123456789+-−=()abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVWβγδ∘°′*†®™",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟ°°′*†®™",
        strict=True,
    )
)
_LOWERED = dict(
    zip("0123456789+-−=()aehijklmnoprstuvxβγ", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧ", strict=True)
)
_SCRIPT = re.compile(r"<(sup|sub|inf)>([^<]*)</\1>", re.IGNORECASE)
_STYLE = re.compile(r"<(i|b|em|strong|scp|italic|bold)>([^<]*)</\1>", re.IGNORECASE)
_PARAGRAPH = re.compile(r"\s*(?:</?(?:jats:)?p>\s*|<br ?/?>\s*)+")
_ENTITY = re.compile(r"&(?:[A-Za-z]{2,8}|#[0-9]{1,6}|#x[0-9A-Fa-f]{1,5});")


def to_script(sign: str, text: str) -> str:
    """Raise the text for "^", or lower it for "_". If Unicode lacks a character, the sign stays."""
    table = _RAISED if sign == "^" else _LOWERED
    if all(character in table for character in text):
        return "".join(table[character] for character in text)
    if text.isalnum():
        return sign + text
    return f"{sign}({text})"


def strip_html(text: str) -> str:
    text = _STYLE.sub(r"\2", text)
    text = _SCRIPT.sub(_convert_script_element, text)
    text = _STYLE.sub(r"\2", text)  # A style may have enclosed another element.
    text = _PARAGRAPH.sub("\n", text)
    return _ENTITY.sub(lambda match: html.unescape(match[0]), text).strip()


def _convert_script_element(match: re.Match[str]) -> str:
    element, text = match.groups()
    sign = "^" if element.lower() == "sup" else "_"
    return to_script(sign, text)


def remove_html(record: DocumentRecord) -> None:
    """Strip the HTML from the record's title, journal and abstract."""
    record.title = " ".join(strip_html(record.title).split())
    record.journal = " ".join(strip_html(record.journal).split())
    record.abstract = strip_html(record.abstract)
