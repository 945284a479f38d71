"""Postings in ten columns, by the last digit of the accession number."""

import re
import string
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import zip_longest
from typing import NamedTuple

from catalog.reports.fixed_width import add_commas, fill, flush_left, flush_right, measure_width

MIN_CELL_WIDTH = 8
MAX_CELL_WIDTH = 17
_LAST_DIGIT = re.compile(r"([0-9])[^0-9]*$")


class Posting(NamedTuple):
    rank: int  # The document's place in accession order.
    link: str
    accession: str

    def __str__(self) -> str:
        return self.accession + self.link

    @property
    def printed_link(self) -> str:
        """The link, after a stroke where it could be misread as part of the number."""
        if not self.link or (self.accession[-1:].isdigit() and self.link[0].isalpha()):
            return self.link
        return f"/{self.link}"

    @property
    def printed(self) -> str:
        return self.accession + self.printed_link

    @property
    def digit(self) -> str:
        """The last digit of the accession number, or "" if it has none."""
        match = _LAST_DIGIT.search(self.accession)
        if not match:
            return ""
        return match[1]


class PostingGrid:
    """The ten columns, sized once for the whole dictionary so that all entries line up."""

    def __init__(self, postings: Collection[Posting]) -> None:
        fitting_postings = []
        number_width = 0
        link_width = 0
        for posting in postings:
            if posting.digit and measure_width(posting.printed) <= MAX_CELL_WIDTH:
                fitting_postings.append(posting)
                number_width = max(number_width, measure_width(posting.accession))
                link_width = max(link_width, measure_width(posting.printed_link))
        cell_width = min(max(number_width + link_width, MIN_CELL_WIDTH), MAX_CELL_WIDTH)
        self.column_width = cell_width + 1
        self.width = 10 * self.column_width

        # Numbers end one under another, near the middle of their column.
        spare_width = max(cell_width - number_width - link_width, 0)
        self._number_end = min(number_width + spare_width // 2, cell_width)
        self._cells: dict[Posting, tuple[str, str]] = {}
        for posting in fitting_postings:
            cell = self._format_cell(posting.accession, posting.printed_link)
            self._cells[posting] = posting.digit, cell

    @property
    def heads(self) -> str:
        return "".join(self._format_cell(digit) for digit in string.digits).rstrip()

    @property
    def shaded(self) -> list[tuple[float, float]]:
        return [(digit * self.column_width - 0.5, self.column_width) for digit in range(1, 10, 2)]

    def lines(self, postings: Iterable[Posting]) -> list[str]:
        """Return the columns, then the numbers too long for a column and those with no digit."""
        columns: dict[str, list[str]] = {digit: [] for digit in string.digits}
        leftovers_by_lead = defaultdict(list)
        for posting in postings:
            digit_and_cell = self._cells.get(posting)
            if digit_and_cell:
                digit, cell = digit_and_cell
                columns[digit].append(cell)
            elif posting.digit:
                leftovers_by_lead[f"  Ending in {posting.digit}: "].append(posting.printed)
            else:
                leftovers_by_lead["  No digit: "].append(posting.printed)
        rows = zip_longest(*columns.values(), fillvalue=" " * self.column_width)
        lines = ["".join(cells).rstrip() for cells in rows]
        for lead in sorted(leftovers_by_lead):
            lines += fill(add_commas(leftovers_by_lead[lead]), self.width, lead)
        return lines

    def _format_cell(self, number: str, link: str = "") -> str:
        end = min(self._number_end, self.column_width - 1 - measure_width(link))
        return flush_left(flush_right(number, end) + link, self.column_width)
