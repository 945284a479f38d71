"""Words, their stems in each language, and the numbers that stand for stems in the index.

The index stores what this module gives, so raise `DERIVED_DATA_VERSION` after any change to it.
"""

import hashlib
import re
import threading
from collections.abc import Sequence
from functools import cache

import Stemmer

from catalog import words
from catalog.search.inverted import full_text
from catalog.search.stop_words import STOP_WORDS

DEFAULT_LANGUAGE = "en"
# A key's lowest bits are zero, so that a posting can be one number: see `stem_postings.py`.
FREE_BITS = 13
KEY_SIZE = 8  # In bytes.

_MOST_CACHED_WORDS = 300_000
_FEWEST_TELLING_WORDS = 2
_ASCII_WORDS = bytes(
    ord(chr(code).lower()) if code < 128 and chr(code).isalnum() else 32 for code in range(256)
)
_BRITISH_VOWEL = re.compile(r"[ao](?=e\w\w)|(?<=\w\wo)u(?=r(?:s|al|ed)?$)")
_BRITISH_S = re.compile(r"(?<=\w{3}[iy])s(?=e[sd]?$|ing$|ations?$)")
_RUSSIAN_SHORT_I = re.compile("(?<=[аеиоыуя])и$")
# The names of languages that Snowball does not know them by.
_LANGUAGE_NAMES = {
    "deutsch": "de", "francais": "fr", "espanol": "es", "italiano": "it", "portugues": "pt",
    "nederlands": "nl", "svenska": "sv", "suomi": "fi", "dansk": "da", "norsk": "no",
    "nb": "no", "nn": "no", "nob": "no", "русскии": "ru",
}  # fmt: skip
_LANGUAGE_CODES = {
    "en": ("eng", "english"), "de": ("ger", "deu", "german"), "fr": ("fre", "fra", "french"),
    "es": ("spa", "spanish"), "it": ("ita", "italian"), "pt": ("por", "portuguese"),
    "nl": ("dut", "nld", "dutch"), "sv": ("swe", "swedish"), "fi": ("fin", "finnish"),
    "da": ("dan", "danish"), "no": ("nor", "norwegian"), "ru": ("rus", "russian"),
    "hu": ("hun", "hungarian"), "ro": ("rum", "ron", "romanian"), "tr": ("tur", "turkish"),
    "el": ("gre", "ell", "greek"), "ar": ("ara", "arabic"), "ca": ("cat", "catalan"),
    "eu": ("baq", "eus", "basque"), "et": ("est", "estonian"), "ga": ("gle", "irish"),
    "hy": ("arm", "hye", "armenian"), "id": ("ind", "indonesian"), "lt": ("lit", "lithuanian"),
    "sr": ("srp", "serbian"), "pl": ("pol", "polish"), "cs": ("cze", "ces", "czech"),
}  # fmt: skip


class StemKeys(dict[str, bytes]):
    """Gives each word of one language the key of its stem, as eight bytes."""

    def __init__(self, language: str) -> None:
        self.language = language
        self._snowball = Stemmer.Stemmer(language, 0)
        self._lock = threading.Lock()  # A Snowball stemmer must not serve two threads at once.

    def __missing__(self, word: str) -> bytes:
        if len(self) > _MOST_CACHED_WORDS:
            self.clear()
        named_stem = f"{self.language} {self.stem(word)}".encode(errors="replace")
        digest = hashlib.blake2b(named_stem, digest_size=KEY_SIZE).digest()
        number = int.from_bytes(digest, "little") >> FREE_BITS << FREE_BITS
        key = self[word] = number.to_bytes(KEY_SIZE, "little")
        return key

    def stem(self, word: str) -> str:
        if self.language == "en":
            word = americanize(word)
        elif self.language == "ru":
            word = _RUSSIAN_SHORT_I.sub("й", word)  # Folding took it for an accented и.
        with self._lock:
            return words.fold(self._snowball.stemWord(word))

    def get_number(self, word: str) -> int:
        return int.from_bytes(self[word], "little")

    def encode(self, text_words: Sequence[str]) -> bytes:
        return b"".join(map(self.__getitem__, text_words))


@cache
def get_stem_keys(language: str) -> StemKeys:
    return StemKeys(language)


def split_words(text: str) -> list[str]:
    """Return the same words as the full-text index takes, several times as fast for ASCII."""
    if text.isascii():
        return text.encode().translate(_ASCII_WORDS).decode().split()
    return full_text.split_words(text)


def americanize(word: str) -> str:
    """Return one spelling for oesophagus and esophagus, tumour and tumor, analyse and analyze."""
    word = _BRITISH_VOWEL.sub("", word)
    word = _BRITISH_S.sub("z", word)
    return word.replace("sulph", "sulf")


def choose_language(recorded: str, text_words: Sequence[str] = ()) -> str:
    """Return the language in which to stem a record's words.

    That is the recorded one, unless the words are plainly in another, as in the English abstract
    of a German article. With neither to go by it is English.
    """
    named = find_language(recorded)
    opening = set(text_words[:60])
    expected_count = len(opening & STOP_WORDS.get(named or DEFAULT_LANGUAGE, frozenset()))
    language = named or DEFAULT_LANGUAGE
    if expected_count > _FEWEST_TELLING_WORDS:
        return language
    best_count = max(_FEWEST_TELLING_WORDS - 1, 2 * expected_count)
    if named and named not in STOP_WORDS:
        best_count = 2 * _FEWEST_TELLING_WORDS
    for other, stop_words in STOP_WORDS.items():
        count = sum(len(word) > 1 for word in opening & stop_words)
        if count > best_count:
            language = other
            best_count = count
    return language


def find_language(name: str) -> str:
    """Return the two-letter code for a language's tag, code or name, or "" if it has no stemmer."""
    name_words = split_words(name)
    if not name_words:
        return ""
    return _list_languages().get(name_words[0], "")


def list_language_names(name: str) -> list[str]:
    """Return the codes and English name that records may have for this language."""
    code = find_language(name)
    return [code, *_LANGUAGE_CODES[code]] if code else [name]


@cache
def _list_languages() -> dict[str, str]:
    codes = dict(_LANGUAGE_NAMES)
    for code, names in _LANGUAGE_CODES.items():
        if names[-1] in Stemmer.algorithms():
            codes.update(dict.fromkeys((code, *names), code))
    return codes
