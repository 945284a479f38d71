"""Postings in ten columns, by the last digit of the accession number."""

import re
import string
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import zip_longest
from typing import NamedTuple

from catalog.reports.fixed_width import add_commas, fill, flush_left, flush_right, measure_width

MIN_CELL_WIDTH, MAX_CELL_WIDTH = 8, 17
_LAST_DIGIT = re.compile(r"([0-9])[^0-9]*$")


class Posting(NamedTuple):
    rank: int  # Of the document, in accession order.
    link: str
    accession: str

    def __str__(self) -> str:
        return self.accession + self.link

    @property
    def printed_link(self) -> str:
        """With a stroke, where it could be misread as part of the number."""
        if not self.link or (self.accession[-1:].isdigit() and self.link[0].isalpha()):
            return self.link
        return f"/{self.link}"

    @property
    def printed(self) -> str:
        return self.accession + self.printed_link

    @property
    def digit(self) -> str:
        found = _LAST_DIGIT.search(self.accession)
        return found[1] if found else ""


class PostingGrid:
    """Sized once for the whole dictionary, so that any two entries line up."""

    def __init__(self, postings: Collection[Posting]) -> None:
        in_columns = [p for p in postings if p.digit and measure_width(p.printed) <= MAX_CELL_WIDTH]
        number_width = max((measure_width(p.accession) for p in in_columns), default=0)
        link_width = max((measure_width(p.printed_link) for p in in_columns), default=0)
        cell = min(max(number_width + link_width, MIN_CELL_WIDTH), MAX_CELL_WIDTH)
        self.column_width = cell + 1
        self.width = 10 * self.column_width
        # Numbers end one under another, near the middle of their column.
        self._number_end = min(number_width + max(cell - number_width - link_width, 0) // 2, cell)
        self._cells = {p: (p.digit, self._cell(p.accession, p.printed_link)) for p in in_columns}

    @property
    def heads(self) -> str:
        return "".join(self._cell(digit) for digit in string.digits).rstrip()

    @property
    def shaded(self) -> list[tuple[float, float]]:
        return [(digit * self.column_width - 0.5, self.column_width) for digit in range(1, 10, 2)]

    def lines(self, postings: Iterable[Posting]) -> list[str]:
        """The columns; below them, numbers too long for a column, and those with no digit."""
        columns: dict[str, list[str]] = {digit: [] for digit in string.digits}
        apart = defaultdict(list)
        for posting in postings:
            if placed := self._cells.get(posting):
                columns[placed[0]].append(placed[1])
            else:
                lead = f"  Ending in {posting.digit}: " if posting.digit else "  No digit: "
                apart[lead].append(posting.printed)
        across = zip_longest(*columns.values(), fillvalue=" " * self.column_width)
        lines = ["".join(cells).rstrip() for cells in across]
        for lead in sorted(apart):
            lines += fill(add_commas(apart[lead]), self.width, lead)
        return lines

    def _cell(self, number: str, link: str = "") -> str:
        end = min(self._number_end, self.column_width - 1 - measure_width(link))
        return flush_left(flush_right(number, end) + link, self.column_width)
