"""The words of a title, also in scripts that put no spaces between them."""

import re
from collections.abc import Iterator

# Accents, vowel points and Indic vowel signs are parts of words, though not letters to `\w`.
_MARKS = (
    r"\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670"
    r"\u0900-\u0963\u0980-\u0dff\u0e31-\u0e3a\u0e47-\u0e4e\u200c"
)
_LETTERS = rf"(?:[^\W_]|[{_MARKS}])+"
_WORD = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*")
_UNSPACED = re.compile(
    r"[\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"
)
# Japanese writes its particles and endings in hiragana.
_HIRAGANA = re.compile(r"[\u3040-\u309f]+")
_CHINESE_FUNCTION_WORD = re.compile(
    "[的之与與和及或在于於对對为為是了上下中其等从從由以]|以及|及其|[关對对關基][于於]|一[个個种種]"
    "|[中上下][的之]"
)


def find_words(title: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each word. Chinese and Japanese function words are left out."""
    for match in _WORD.finditer(title):
        if not _UNSPACED.search(match[0]):
            yield match.span()
            continue
        start = match.start()
        for word in _split_unspaced(match[0]):
            if not _CHINESE_FUNCTION_WORD.fullmatch(word) and not _HIRAGANA.fullmatch(word):
                yield start, start + len(word)
            start += len(word)


def _split_unspaced(text: str) -> list[str]:
    """Return the words that ICU's dictionaries find."""
    import icu  # Slow to load, and seldom needed.

    units = icu.UnicodeString(text)  # ICU counts in UTF-16.
    breaks = icu.BreakIterator.createWordInstance(icu.Locale.getRoot())
    breaks.setText(units)
    words = []
    start = 0
    for end in breaks:
        words.append(str(units[start:end]))
        start = end
    return words
