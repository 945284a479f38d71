"""A title and abstract as words, and words as stems."""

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
_BRITISH = re.compile(r"[ao](?=e\w\w)|(?<=\w\wo)u(?=r(?:s|al|ed)?$)")
_BRITISH_S = re.compile(r"(?<=\w{3}[iy])s(?=e[sd]?$|ing$|ations?$)")


class Passage:
    def __init__(self, title: str, abstract: str = "") -> None:
        title = unicodedata.normalize("NFC", title)
        self.text = f"{title}\n{unicodedata.normalize('NFC', abstract)}"
        self.places = list(_WORD.finditer(self.text, 0, 20 * MOST_WORDS))[:MOST_WORDS]
        self.written = [place[0] for place in self.places]
        self.words = [word.lower() for word in self.written]
        self.title_length = len(_WORD.findall(title))

    @classmethod
    def of_line(cls, line: str) -> "Passage":
        """The title is what stands before a tab, or else the first sentence."""
        first, *rest = line.split("\t", 1) if "\t" in line else _SENTENCE_END.split(line, 1)
        opening = first.split(" ")
        title, overflow = opening[:_LONGEST_TITLE], opening[_LONGEST_TITLE:]
        return cls(" ".join(title), " ".join(overflow + rest))


def split_words(label: str) -> list[str]:
    return _WORD.findall(label)


@cache
def get_stemmer(language: str) -> Callable[[str], str]:
    """Of lower-case words. In a language that Snowball lacks, they are only folded."""
    try:
        snowball = Stemmer.Stemmer(language, 0)
    except (KeyError, UnicodeError):
        return words.fold
    one_at_a_time = threading.Lock()

    @lru_cache(maxsize=200_000)
    def stem(word: str) -> str:
        if language == "en":
            word = _BRITISH_S.sub("z", _BRITISH.sub("", word)).replace("sulph", "sulf")
        with one_at_a_time:
            return words.fold(snowball.stemWord(word))

    return stem
