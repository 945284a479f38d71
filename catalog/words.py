"""Normalising, matching and filing of text. It is done in Python so that every database agrees."""

import re
import unicodedata

MAX_KEY_BYTES = 600  # Well inside what PostgreSQL can index.

_PLAIN_PUNCTUATION = str.maketrans(
    dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys('‘’‚‛′ʼ`´"“”„‟«»″', "'")
    | dict.fromkeys("\u00ad\u200b\u200c\u200d\u2060\ufeff")
)
# Letters that Unicode does not take apart into a base and an accent.
_PLAIN_LETTERS = str.maketrans(
    {"æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i"}
)
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1b\x7f\ufeff\ud800-\udfff]")
_WORD = re.compile(r"[^\W_]+")
_NUMBER = re.compile(rb"[0-9]+")
_ACCENT = re.compile("[\u0300-\u036f]")


def tidy(text: str) -> str:
    """Return the text as a label is stored: on one line, singly spaced and in NFC."""
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", text).split()))


def normalize_spelling(text: str) -> str:
    """Return the text with one kind of dash, quote and Unicode form. Case and word breaks stay."""
    if text.isascii():
        return " ".join(text.replace('"', "'").replace("`", "'").split())
    text = unicodedata.normalize("NFKC", text.translate(_PLAIN_PUNCTUATION))
    # Normalising can itself produce dashes and quotes.
    return " ".join(text.split()).translate(_PLAIN_PUNCTUATION)


def match_key(text: str) -> str:
    """Return the key that typed words must share with a label. It has no case or spacing."""
    return normalize_spelling(text).casefold().replace(" ", "").replace("\x00", "")


def fold(text: str) -> str:
    """Return the text in lower case, without accents."""
    if text.isascii():
        return text.lower()
    unaccented = _ACCENT.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", unaccented).translate(_PLAIN_LETTERS)


def split_words(text: str) -> list[str]:
    """Return the runs of letters and digits, in lower case and without accents."""
    return _WORD.findall(fold(text))


def filing_key(text: str) -> bytes:
    """Return the key that files text word by word, with numbers by value.

    For example: heat, heat-agglomeration, heating; P1, P9, P10.
    """
    without_apostrophes = text.replace("'", "").replace("’", "")
    key = "\x01".join(split_words(without_apostrophes)).encode()
    key = _NUMBER.sub(_encode_number, key)
    # The text itself breaks ties, so that the order never depends on which came first.
    key += b"\x00" + text.encode(errors="replace")
    return key[:MAX_KEY_BYTES]


def _encode_number(number: re.Match[bytes]) -> bytes:
    """Return the digits with their count in front, so that bytes sort by the number's value."""
    digits = number[0].lstrip(b"0")
    return b"\x02" + bytes([min(len(digits) + 2, 255)]) + digits


def get_initial(text: str) -> str:
    """Return the letter that the text files under, or "#" for digits and signs."""
    first_word = _WORD.search(fold(text))
    if not first_word:
        return "#"
    character = first_word[0][0]
    if not character.isalpha():
        return "#"
    return character.upper()[0]  # A capital can be two letters.


def format_count(number: int, noun: str) -> str:
    """Return a number with its noun, such as "1 term" or "1,200 terms"."""
    if number == 1:
        return f"{number:,} {noun}"
    return f"{number:,} {noun}s"
