"""Raised and lowered characters, and the HTML that publishers leave in titles and abstracts."""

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
    """After "^" or "_". Where Unicode lacks a character, the sign stays."""
    table = _RAISED if sign == "^" else _LOWERED
    if all(character in table for character in text):
        return "".join(table[character] for character in text)
    return sign + (text if text.isalnum() else f"({text})")


def strip_html(text: str) -> str:
    text = _SCRIPT.sub(
        lambda found: to_script("^" if found[1].lower() == "sup" else "_", found[2]),
        _STYLE.sub(r"\2", text),
    )
    text = _PARAGRAPH.sub("\n", _STYLE.sub(r"\2", text))
    return _ENTITY.sub(lambda found: html.unescape(found[0]), text).strip()


def remove_html(record: DocumentRecord) -> None:
    record.title = " ".join(strip_html(record.title).split())
    record.journal = " ".join(strip_html(record.journal).split())
    record.abstract = strip_html(record.abstract)
