"""Files text by a language's own alphabet, with ICU.

A language whose order is the common one, such as English, German or French, files by
`words.filing_key`. Those keys do not change with ICU's version, and interfile with chemical ones.
"""

import re
import unicodedata
from functools import lru_cache

import icu

from catalog import words
from catalog.languages import is_valid_tag, normalize_tag

ICU_VERSION: str = icu.ICU_VERSION
MAX_LETTER_LENGTH = 4  # Hungarian has DZS.

_APOSTROPHES = re.compile("['’]")
_NOT_A_LETTER = re.compile(r"[\W_]")


class Alphabet:
    """The letters of one language, and the order of its words."""

    def __init__(self, locale: icu.Locale) -> None:
        self._collator = icu.Collator.createInstance(locale)
        self._collator.setAttribute(
            icu.UCollAttribute.NUMERIC_COLLATION, icu.UCollAttributeValue.ON
        )
        # Thai would otherwise file letter by letter.
        self._collator.setAttribute(
            icu.UCollAttribute.ALTERNATE_HANDLING, icu.UCollAttributeValue.NON_IGNORABLE
        )
        self._index = icu.AlphabeticIndex(locale).buildImmutableIndex()
        self._letters: dict[int, str] = {}  # By the number of ICU's bucket.
        for number, (label, label_type) in enumerate(self._index):
            if label_type == icu.UAlphabeticIndexLabelType.NORMAL:
                self._letters[number] = label[:MAX_LETTER_LENGTH]

    @property
    def letters(self) -> list[str]:
        return list(self._letters.values())

    def make_key(self, text: str) -> bytes:
        """Return the key that files text word by word, with numbers by value."""
        key: bytes = self._collator.getSortKey(_keep_words(text))
        # The text itself breaks ties, so that the order never depends on which came first.
        return (key + text.encode(errors="replace"))[: words.MAX_KEY_BYTES]

    def get_initial(self, text: str) -> str:
        """Return the letter that the text files under. A foreign script keeps its own letters."""
        number = self._index.getBucketIndex(_keep_words(text))
        return self._letters.get(number) or words.get_initial(text)


@lru_cache(maxsize=200)
def find_alphabet(language: str) -> Alphabet | None:
    """Return the language's alphabet, or None if it files in the common order."""
    if not is_valid_tag(language):
        return None
    locale = icu.Locale(normalize_tag(language))
    if not icu.Collator.createInstance(locale).getRules():
        return None
    return Alphabet(locale)


def _keep_words(text: str) -> str:
    """Return the words with single spaces between them, and no punctuation."""
    spaced = _NOT_A_LETTER.sub(_blank_unless_mark, _APOSTROPHES.sub("", text))
    return " ".join(spaced.split()).encode(errors="replace").decode()


def _blank_unless_mark(character: re.Match[str]) -> str:
    """Keep the vowel signs and accents that are written as characters of their own."""
    if unicodedata.category(character[0]).startswith("M"):
        return character[0]
    return " "
