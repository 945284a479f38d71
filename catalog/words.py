"""How typed words are compared and filed. Done here, so that every database agrees."""

import re
import unicodedata

MAX_KEY_BYTES = 600  # Well inside what PostgreSQL can index.

_SAME_MARKS = str.maketrans(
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
    """One line, singly spaced and composed: the form in which a label is stored."""
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", text).split()))


def spelling(text: str) -> str:
    """The text with its case and word breaks, but one kind of dash, quote and Unicode form."""
    if text.isascii():
        return " ".join(text.replace('"', "'").replace("`", "'").split())
    return " ".join(unicodedata.normalize("NFKC", text.translate(_SAME_MARKS)).split()).translate(
        _SAME_MARKS
    )


def match_key(text: str) -> str:
    """What typed words and a label must share to match: case and spacing are gone too."""
    return spelling(text).casefold().replace(" ", "").replace("\x00", "")


def fold(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    bare = _ACCENT.sub("", unicodedata.normalize("NFKD", text).casefold())
    return unicodedata.normalize("NFC", bare).translate(_PLAIN_LETTERS)


def words(text: str) -> list[str]:
    """The folded runs of letters and digits."""
    return _WORD.findall(fold(text))


def filing_key(text: str) -> bytes:
    """Word by word, numbers by value: heat, heat-agglomeration, heating; P1, P9, P10."""
    filed = "\x01".join(words(text.replace("'", "").replace("’", ""))).encode()
    # The text itself breaks ties, so that the order never depends on which came first.
    key = _NUMBER.sub(_by_value, filed) + b"\x00" + text.encode(errors="replace")
    return key[:MAX_KEY_BYTES]


def _by_value(number: re.Match[bytes]) -> bytes:
    digits = number[0].lstrip(b"0")
    return b"\x02" + bytes([min(len(digits) + 2, 255)]) + digits


def initial(text: str) -> str:
    """The letter that the text files under; "#" for digits and signs."""
    found = _WORD.search(fold(text))
    return found[0][0].upper()[0] if found and found[0][0].isalpha() else "#"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
