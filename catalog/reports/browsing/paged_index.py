"""An index sorted once and cut into pages, with a thumb index and a way to look a word up."""

import json
import zlib
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from catalog import words
from catalog.database import chunked
from catalog.reports.browsing.kinds import BROWSABLE_KINDS, Record
from catalog.reports.index import Index

LINES_PER_PAGE = 100


class PagedIndex:
    """The records of an index, in pages. Lines are counted from 0, pages from 1."""

    def __init__(self, index: Index[Any]) -> None:
        rows = list(index.rows())
        get_catchword = BROWSABLE_KINDS[index.kind].catchword
        self.length = len(rows)
        self.thumbs = list(_find_thumbs(index, rows))
        self._pages: list[bytes] = []  # Compressed, to a tenth of the rows' memory.
        first_lines: dict[bytes, int] = {}
        for page in chunked(map(index.record, rows), LINES_PER_PAGE):
            for line, record in enumerate(page, len(self._pages) * LINES_PER_PAGE):
                first_lines.setdefault(_make_lookup_key(get_catchword(record)), line)
            self._pages.append(zlib.compress(json.dumps(page).encode(), 1))
        self._lookup_keys = sorted(first_lines)
        self._first_lines = [first_lines[lookup_key] for lookup_key in self._lookup_keys]

    def page(self, number: int) -> list[Record]:
        return json.loads(zlib.decompress(self._pages[number - 1]))

    def look_up(self, typed: str) -> tuple[int, bool]:
        """Return the first line that begins with the text, and whether there is one.

        If there is none, the line is the one where it would stand.
        """
        lookup_key = _make_lookup_key(typed)
        start = bisect_left(self._lookup_keys, lookup_key)
        end = start
        while end < len(self._lookup_keys) and self._lookup_keys[end].startswith(lookup_key):
            end += 1
        if end > start:
            return min(self._first_lines[start:end]), True
        return self._first_lines[min(start, len(self._first_lines) - 1)], False


def get_page_number(line: int) -> int:
    return line // LINES_PER_PAGE + 1


def _make_lookup_key(text: str) -> bytes:
    """Return a filing key that ignores spacing and punctuation, so that C10H18 finds C10 H18.

    Numbers go by value.
    """
    return words.filing_key("".join(words.split_words(text))).partition(b"\0")[0]


def _find_thumbs(index: Index[Any], rows: Sequence[Any]) -> Iterator[tuple[str, int]]:
    """Yield the letters of the printed index, each with its first line.

    They are found by bisection: formatting every row would take longer than the sort.
    """
    if not rows:
        return

    @cache
    def get_letter(line: int) -> str:
        for entry in index.entries(iter([rows[line]])):
            if entry.letter:
                return entry.letter
        return ""

    def find_changes(first: int, last: int) -> Iterator[int]:
        if first == last:
            return
        # A long stretch may leave a letter and come back to it.
        is_short = last - first < len(rows) / 8
        if is_short and get_letter(first) == get_letter(last):
            return
        if last - first == 1:
            if get_letter(first) != get_letter(last):
                yield last
            return
        middle = (first + last) // 2
        yield from find_changes(first, middle)
        yield from find_changes(middle, last)

    for line in (0, *find_changes(0, len(rows) - 1)):
        letter = get_letter(line)
        if letter:
            yield letter, line
