"""Where a line may end: between words, or at sense within a chemical name."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from catalog.chemistry.keywords.syllables import split_syllables
from catalog.chemistry.keywords.word_lists import BUILT_IN, WordKind
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face

SLACK = 1e-6  # A text fits the width that was measured for it.
MIN_FILL = 0.6  # A break that leaves a line emptier than this gives way to one within a word.
MIN_LETTERS = 4  # On either side of a break within a word.
MIN_SEPARATE_SUFFIX = 7  # As long as in pyridine|carboxylate, but not carboxyl|ate.
MIN_DIVIDED_WORD = 13
MAX_CHARACTERS_PER_EM = 6

_IDEOGRAPHS = r"\u3001-\u30ff\u3400-\u9fff\uf900-\ufaff\uff01-\uff60\U00020000-\U0003ffff"
_NEVER_FIRST = "、。，．：；！？）」』】〉》ー々ぁぃぅぇぉっゃゅょァィゥェォッャュョ),.;:"
_NEVER_LAST = "（「『【〈《("
_BETWEEN_WORDS = re.compile(
    rf"(?<=[^ ])(?= )|(?<=[{_IDEOGRAPHS}])(?<![{_NEVER_LAST}])(?=[^{_NEVER_FIRST}])"
)
# A locant or a descriptor stays with what it describes, as in 2-chloro and cis-1,2-diol.
_AT_PUNCTUATION = re.compile(
    r"(?<=[^\W\d]{3}[-–/])(?<!cis-)(?<!trans-)(?<!tert-)(?<!sec-)(?=.{3})"
    r"|(?<=[)\]}]-)(?=.{3})|(?<=[^\W\d][)\]}])(?=[\w(\[]{3})|(?<=[^\W\d]{3})(?=[(\[].{4})"
)
_AT_ANY_SIGN = re.compile(r"(?<=[-–/,.;:_=&)\]}])(?=.)|(?<=[₀-₉])(?=[A-Z])")
_LONG_WORD = re.compile(rf"[A-Za-z]{{{2 * MIN_LETTERS},}}")


def split_line(text: str, width: float, face: Face, is_line_empty: bool = True) -> tuple[str, str]:
    """Return what of the text goes on a line with this much room, and the rest.

    A divided word gets a hyphen. An empty line always takes something.
    """
    limit = count_fitting(text, width, face)
    if limit == len(text):
        return text, ""
    end = 0
    for positions in _list_breaks(text, limit, is_line_empty):
        end = max([end, *(position for position in positions if position <= limit)])
        if end >= limit * MIN_FILL:
            break
    if end == 0 and is_line_empty:
        end = _find_last_resort(text, limit)
    kept = text[:end]
    rest = text[end:]
    if _is_within_word(kept, rest) and measure_text(kept + "-", face) <= width + SLACK:
        kept += "-"
    return kept.rstrip(" "), rest.lstrip(" ")


def find_start_of_ending(text: str, width: float, face: Face) -> int:
    """Return where the longest ending begins that fits the width and starts at a break."""
    earliest = len(text) - count_fitting(text[::-1], width, face)
    while earliest < len(text) and measure_text(text[earliest:], face) > width + SLACK:
        earliest += 1  # Letters that join have other widths when reversed.
    if earliest == 0:
        return 0
    start = len(text)
    for positions in _list_breaks(text, len(text), True):
        start = min([start, *(position for position in positions if position >= earliest)])
        if len(text) - start >= (len(text) - earliest) * MIN_FILL:
            break
    if start == len(text):
        return earliest
    return start


def count_fitting(text: str, width: float, face: Face) -> int:
    """Return how many characters from the start of the text fit the width."""
    low = 0
    high = min(len(text), int(max(width, 0) * MAX_CHARACTERS_PER_EM) + 1)
    if measure_text(text[:high], face) <= width + SLACK:
        return high
    while high - low > 1:
        middle = (low + high) // 2
        if measure_text(text[:middle], face) <= width + SLACK:
            low = middle
        else:
            high = middle
    return low


def shorten_to_width(text: str, width: float, face: Face = Face.ROMAN) -> str:
    """Cut the text at a break, with an ellipsis if anything is lost."""
    if measure_text(text, face) <= width:
        return text
    kept, _ = split_line(text, width - measure_text("…", face), face)
    return kept.rstrip("-,;") + "…"


def _list_breaks(text: str, limit: int, may_divide: bool) -> Iterator[list[int]]:
    """Yield the places where the text may break, the best kind first."""
    near = text[: limit + 4 * MIN_DIVIDED_WORD]
    yield [match.start() for match in _BETWEEN_WORDS.finditer(near)]
    yield [match.start() for match in _AT_PUNCTUATION.finditer(near)]
    if may_divide:
        yield _find_syllable_breaks(near, limit, MIN_DIVIDED_WORD)


def _find_syllable_breaks(text: str, limit: int, shortest: int) -> list[int]:
    positions = []
    for match in _LONG_WORD.finditer(text):
        if match.start() < limit and len(match[0]) >= shortest:
            for offset in _divide_word(match[0].lower()):
                positions.append(match.start() + offset)
    return [position for position in positions if position < limit - 1]  # Room for the hyphen.


@lru_cache(maxsize=20_000)
def _divide_word(word: str) -> list[int]:
    """Return the places between the parts of a chemical word, as in chloro|phenyl|acetic."""
    offsets: list[int] = []
    offset = 0
    previous_kind = None
    for text, kind in split_syllables(word, BUILT_IN):
        is_inside = MIN_LETTERS <= offset <= len(word) - MIN_LETTERS
        is_after_prefix = previous_kind is WordKind.PREFIX and kind is not WordKind.SUFFIX
        begins_part = kind is not None and len(text) >= MIN_LETTERS
        if kind is WordKind.SUFFIX:
            begins_part = len(text) >= MIN_SEPARATE_SUFFIX
        if kind is WordKind.NUMERAL:
            begins_part = len(word) - offset - len(text) >= MIN_SEPARATE_SUFFIX
        if previous_kind is WordKind.NUMERAL and offset - max(offsets, default=0) < MIN_LETTERS:
            begins_part = False
        if is_inside and previous_kind and (is_after_prefix or begins_part):
            offsets.append(offset)
        offset += len(text)
        previous_kind = kind
    return offsets


def _find_last_resort(text: str, limit: int) -> int:
    """Return where to break a text whose first word is wider than the line."""
    positions = _find_syllable_breaks(text[: limit + 4 * MIN_DIVIDED_WORD], limit, 0)
    positions += [match.start() for match in _AT_ANY_SIGN.finditer(text[: limit + 1])]
    if positions:
        return max(positions)
    end = max(min(limit - 1, len(text) - MIN_LETTERS), 1)
    while end > 1 and unicodedata.category(text[end]).startswith("M"):
        end -= 1  # An accent stays on its letter.
    return end


def _is_within_word(kept: str, rest: str) -> bool:
    around = kept[-1:] + rest[:1]
    return len(around) == 2 and around.isascii() and around.isalpha() and around.islower()
