"""Cleans a file's text, and cuts it into pieces that a database can index."""

import re
import unicodedata
from collections.abc import Iterator

LONGEST_PIECE = 20_000

_UNSTORABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LIGATURES = {code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)}
# TeX's older fonts set an accent as a character of its own, before its letter.
_ACCENTS = {"¨": "\u0308", "´": "\u0301", "ˆ": "\u0302", "˜": "\u0303", "ˇ": "\u030c"}
_LOOSE_ACCENT = re.compile("([¨´ˆ˜])([aeiouyAEIOUYı])|(ˇ)([cszreCSZR])|(˜)([nN])")
_UP_TO_SPACE = re.compile(r".*\s", re.DOTALL)
_UP_TO_PUNCTUATION = re.compile(r".*[^\w\u00ad\u0300-\u036f]", re.DOTALL)


def clean_text(text: str) -> str:
    """Return the text in NFC, with plain line ends and no character that cannot be stored."""
    text = _UNSTORABLE.sub(" ", text.replace("\r\n", "\n"))
    if text.isascii():
        return text
    text = _LOOSE_ACCENT.sub(_place_accent, text.translate(_LIGATURES))
    return unicodedata.normalize("NFC", text)


def cut_text(text: str) -> Iterator[str]:
    """Yield the text in pieces of at most `LONGEST_PIECE` characters, cut between words."""
    start = 0
    while start < len(text):
        end = start + LONGEST_PIECE
        if end < len(text):
            whole_words = _UP_TO_SPACE.match(text, start, end)
            whole_words = whole_words or _UP_TO_PUNCTUATION.match(text, start, end)
            if whole_words:
                end = whole_words.end()
        if piece := text[start:end].strip():
            yield piece
        start = end


def _place_accent(match: re.Match[str]) -> str:
    accent, letter = match[0][0], match[0][1]
    return letter.replace("ı", "i") + _ACCENTS[accent]
