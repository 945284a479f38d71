"""Each title, once for each of its keywords."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

from catalog import words
from catalog.documents.models import UNTITLED
from catalog.reports import kwic
from catalog.reports.index import Index, register
from catalog.reports.layout import Entry, Layout
from catalog.reports.measure import flush_right, width_of
from catalog.reports.stop_words import STOP_WORDS

LEFT_WIDTH, RIGHT_WIDTH = 46, 60
_NUMBER_HEAD = "Number"
# Accents and Indic vowel signs are parts of words, though not letters to `\w`.
_LETTERS = r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0963\u0980-\u0dff])+"
_WORD = re.compile(rf"{_LETTERS}(?:['’]{_LETTERS})*")


class Context(NamedTuple):
    """`left + keyword + right` is the whole title."""

    left: str
    keyword: str
    right: str
    accession: str


def is_keyword(word: str) -> bool:
    return width_of(word) > 1 and any(map(str.isalpha, word)) and word.casefold() not in STOP_WORDS


@register
class KwicTitles(Index[Context]):
    kind = "kwic-titles"
    title = "KWIC index of titles"
    purpose = (
        "Every title under each of its keywords, which stand in one column with their context "
        "on either side. It finds a document by its own words."
    )
    when_empty = "These documents have no titles with keywords in them."

    def rows(self) -> Iterator[Context]:
        titled = self.selection.documents.exclude(title=UNTITLED).order_by("accession_key", "pk")
        titles = [
            (words.tidy(title), accession)
            for title, accession in titled.values_list("title", "accession").iterator()
        ]
        places = sorted(
            (words.filing_key(title[word.start() :]), number, *word.span())
            for number, (title, _) in enumerate(titles)
            for word in _WORD.finditer(title)
            if is_keyword(word[0])
        )
        for _, number, start, end in places:
            title, accession = titles[number]
            yield Context(title[:start], title[start:end], title[end:], accession)

    def record(self, row: Context) -> dict[str, Any]:
        return row._asdict()

    def layout(self) -> Layout:
        keyword_column = LEFT_WIDTH + len(kwic.GUTTER)
        heads = self._line("", "Keyword", _NUMBER_HEAD)
        return Layout(len(heads), heads, kwic.LEGEND, [(keyword_column - 1, RIGHT_WIDTH + 2)])

    def entries(self, rows: Iterable[Context]) -> Iterator[Entry]:
        for left, keyword, right, accession in rows:
            line = self._line(left, keyword + right, accession)
            yield Entry([line], keyword, letter=words.initial(keyword))

    def _line(self, before: str, onward: str, accession: str) -> str:
        context = kwic.kwic_line(before, onward, LEFT_WIDTH, RIGHT_WIDTH)
        return context + kwic.GUTTER + flush_right(accession, self._number_width)

    @cached_property
    def _number_width(self) -> int:
        accessions = self.selection.documents.values_list("accession", flat=True)
        return max(map(width_of, [_NUMBER_HEAD, *accessions]))
