"""Journal references in the order of Allen 1979, and the gaps between them."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from functools import cache
from itertools import groupby
from typing import NamedTuple

from django.db.models import QuerySet

from catalog import words
from catalog.documents.models import Document

# A hyphen inside C-39 does not end the first page.
_FIRST_PAGE = re.compile(r"(?:pp?\.\s*)?((?:[A-Za-z]-(?=[0-9]))?[^-–—,;]*)")
_VOLUME_NUMBER = re.compile(r"[A-Za-z]?\s*([0-9]{1,4})(?![0-9])")
_UNDATED = 10_000  # Files after every year.

JournalKey = tuple[bytes, ...]


class JournalReference(NamedTuple):
    journal_key: JournalKey  # Shared by spellings that differ in case, spaces or full stops.
    journal: str
    coden: str
    year: int | None
    volume: str
    page: str
    accession: str
    pk: int

    @property
    def volume_number(self) -> int | None:
        match = _VOLUME_NUMBER.match(self.volume)
        if not match:
            return None
        return int(match[1])


def list_references(documents: QuerySet[Document]) -> list[JournalReference]:
    """Return the references of the documents that name a journal or a CODEN, in filing order.

    Page C39 follows the plain numbers.
    """
    cited = documents.exclude(journal="", coden="").order_by("accession_key", "pk")
    rows = cited.values_list("journal", "coden", "year", "volume", "pages", "accession", "pk")
    get_journal_key = cache(_make_journal_key)
    references = []
    for journal, coden, year, volume, pages, accession, pk in rows.iterator():
        journal_key = get_journal_key(journal or coden)
        page = extract_first_page(pages)
        references.append(
            JournalReference(journal_key, journal, coden, year, volume, page, accession, pk)
        )
    return sorted(references, key=_make_sort_key)


def extract_first_page(pages: str) -> str:
    match = _FIRST_PAGE.match(pages)
    if not match:
        return ""
    return match[1].strip()


class Coverage:
    """The years and volumes held of each journal, under whichever CODEN."""

    def __init__(self, held: Iterable[JournalReference]) -> None:
        self._years = defaultdict(set)
        self._volumes = defaultdict(set)
        for reference in held:
            self._years[reference.journal_key].add(reference.year)
            self._volumes[reference.journal_key].add(reference.volume_number)

    def gaps_before(self, run: Iterable[JournalReference]) -> Iterator[str]:
        """Yield the gap before each reference of one journal: "1971–1973; vols 27–29", or ""."""
        last_year = None
        last_volume = None
        for reference in run:
            held_years = self._years[reference.journal_key]
            held_volumes = self._volumes[reference.journal_key]
            years = _describe_missing(last_year, reference.year, held_years)
            volumes = _describe_missing(last_volume, reference.volume_number, held_volumes)
            if volumes.isdigit():
                volumes = f"vol. {volumes}"
            elif volumes:
                volumes = f"vols {volumes}"
            yield "; ".join(filter(None, (years, volumes)))
            last_year = reference.year or last_year
            last_volume = reference.volume_number or last_volume


def _describe_missing(after: int | None, before: int | None, held: Collection[int | None]) -> str:
    """Return the numbers between two that are not held, such as "3, 5–7"."""
    if after is None or before is None:
        return ""
    spans = []
    for is_held, stretch in groupby(range(after + 1, before), lambda number: number in held):
        if is_held:
            continue
        numbers = list(stretch)
        if len(numbers) > 1:
            spans.append(f"{numbers[0]}–{numbers[-1]}")
        else:
            spans.append(str(numbers[0]))
    return ", ".join(spans)


def _make_journal_key(journal: str) -> JournalKey:
    """Return a key by which a part after a comma files first: J.Chem.Soc.,Dalton, J.Chem.Soc.A."""
    return tuple(map(_make_filing_key, journal.split(",")))


def _make_filing_key(text: str) -> bytes:
    return words.filing_key(" ".join(words.split_words(text)))


def _make_sort_key(reference: JournalReference) -> tuple[JournalKey, str, int, bytes, bytes]:
    return (
        reference.journal_key,
        reference.coden,
        reference.year or _UNDATED,
        _make_filing_key(reference.volume),
        _make_filing_key(reference.page),
    )
