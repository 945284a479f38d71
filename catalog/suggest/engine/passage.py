"""Splits a title and abstract into words, and reduces words to stems."""

import re
import threading
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache

import Stemmer

from catalog import words

MOST_WORDS = 3000
_LONGEST_TITLE = 40
# In scripts that are written without spaces, each character stands as a word.
_WORD = re.compile(r"[\u3040-\u30ff\u3400-\u9fff]|[^\W_\u3040-\u30ff\u3400-\u9fff]+")
_SENTENCE_END = re.compile(r"(?:(?<=\w\w[.?!])|(?<=[.?!][\])]|[\])][.?!]))\s+(?=[^a-z])")
_BRITISH_VOWEL = re.compile(r"[ao](?=e\w\w)|(?<=\w\wo)u(?=r(?:s|al|ed)?$)")
_BRITISH_S = re.compile(r"(?<=\w{3}[iy])s(?=e[sd]?$|ing$|ations?$)")


class Passage:
    """The words of a title and abstract. `places` holds each word's match in `text`."""

    def __init__(self, title: str, abstract: str = "") -> None:
        title = unicodedata.normalize("NFC", title)
        self.text = f"{title}\n{unicodedata.normalize('NFC', abstract)}"
        self.places = list(_WORD.finditer(self.text, 0, 20 * MOST_WORDS))[:MOST_WORDS]
        self.written = [match[0] for match in self.places]
        self.words = [word.lower() for word in self.written]
        self.title_length = len(_WORD.findall(title))

    @classmethod
    def of_line(cls, line: str) -> "Passage":
        """Return the passage whose title is what stands before a tab, or the first sentence."""
        if "\t" in line:
            opening, *rest = line.split("\t", maxsplit=1)
        else:
            opening, *rest = _SENTENCE_END.split(line, maxsplit=1)
        opening_words = opening.split(" ")
        title = " ".join(opening_words[:_LONGEST_TITLE])
        abstract = " ".join(opening_words[_LONGEST_TITLE:] + rest)
        return cls(title, abstract)


def split_words(label: str) -> list[str]:
    return _WORD.findall(label)


@cache
def get_stemmer(language: str) -> Callable[[str], str]:
    """Return a function that stems lower-case words, or only folds them if Snowball cannot."""
    try:
        snowball = Stemmer.Stemmer(language, 0)
    except (KeyError, UnicodeError):
        return words.fold
    lock = threading.Lock()  # A Snowball stemmer must not be used by two threads at once.

    @lru_cache(maxsize=200_000)
    def stem(word: str) -> str:
        if language == "en":
            word = _americanize(word)
        with lock:
            return words.fold(snowball.stemWord(word))

    return stem


def _americanize(word: str) -> str:
    word = _BRITISH_VOWEL.sub("", word)
    word = _BRITISH_S.sub("z", word)
    return word.replace("sulph", "sulf")
