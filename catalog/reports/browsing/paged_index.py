"""An index sorted once and cut into pages, with a thumb index and a way to look a word up."""

import json
import zlib
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import takewhile
from typing import Any

from catalog import words
from catalog.database import chunked
from catalog.reports.browsing.kinds import BROWSABLE_KINDS, Record
from catalog.reports.index import Index

LINES_PER_PAGE = 100


class PagedIndex:
    """Lines are counted from 0, pages from 1."""

    def __init__(self, index: Index[Any]) -> None:
        rows, catchword = list(index.rows()), BROWSABLE_KINDS[index.kind].catchword
        self.length = len(rows)
        self.thumbs = list(_thumbs(index, rows))
        self._pages: list[bytes] = []  # Compressed, to a tenth of the rows' memory.
        first_lines: dict[bytes, int] = {}
        for page in chunked(map(index.record, rows), LINES_PER_PAGE):
            for line, record in enumerate(page, len(self._pages) * LINES_PER_PAGE):
                first_lines.setdefault(_look_up_key(catchword(record)), line)
            self._pages.append(zlib.compress(json.dumps(page).encode(), 1))
        self._keys = sorted(first_lines)
        self._lines = [first_lines[key] for key in self._keys]

    def page(self, number: int) -> list[Record]:
        return json.loads(zlib.decompress(self._pages[number - 1]))

    def look_up(self, typed: str) -> tuple[int, bool]:
        """The first line that begins so, or else where it would be; and whether one does."""
        key = _look_up_key(typed)
        start = bisect_left(self._keys, key)
        places = range(start, len(self._keys))
        begin_so = takewhile(lambda place: self._keys[place].startswith(key), places)
        if lines := [self._lines[place] for place in begin_so]:
            return min(lines), True
        return self._lines[min(start, len(self._lines) - 1)], False


def get_page_number(line: int) -> int:
    return line // LINES_PER_PAGE + 1


def _look_up_key(text: str) -> bytes:
    """Without spacing or punctuation, so that C10H18 finds C10 H18. Numbers go by value."""
    return words.filing_key("".join(words.words(text))).partition(b"\0")[0]


def _thumbs(index: Index[Any], rows: Sequence[Any]) -> Iterator[tuple[str, int]]:
    """The letters of the printed index, each with its first line.

    They are found by halving: setting every row in lines would take longer than the sort.
    """

    @cache
    def letter(line: int) -> str:
        return next((each.letter for each in index.entries(iter([rows[line]])) if each.letter), "")

    def changes(first: int, last: int) -> Iterator[int]:
        if first == last or (last - first < len(rows) / 8 and letter(first) == letter(last)):
            return
        if last - first == 1:
            if letter(first) != letter(last):
                yield last
            return
        yield from changes(first, (first + last) // 2)
        yield from changes((first + last) // 2, last)

    for line in (0, *changes(0, len(rows) - 1)) if rows else ():
        if found := letter(line):
            yield found, line
