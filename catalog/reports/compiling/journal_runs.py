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
        found = _VOLUME_NUMBER.match(self.volume)
        return int(found[1]) if found else None


def list_references(documents: QuerySet[Document]) -> list[JournalReference]:
    """Of the documents that name a journal or a CODEN. Page C39 follows the plain numbers."""
    cited = documents.exclude(journal="", coden="").order_by("accession_key", "pk")
    rows = cited.values_list("journal", "coden", "year", "volume", "pages", "accession", "pk")
    key_of = cache(_journal_key)
    found = [
        JournalReference(
            key_of(name or coden), name, coden, year, volume, extract_first_page(pages), number, pk
        )
        for name, coden, year, volume, pages, number, pk in rows.iterator()
    ]
    return sorted(found, key=_place)


def extract_first_page(pages: str) -> str:
    found = _FIRST_PAGE.match(pages)
    return found[1].strip() if found else ""


class Coverage:
    """The years and volumes held of each journal, under whichever CODEN."""

    def __init__(self, held: Iterable[JournalReference]) -> None:
        self._years = defaultdict(set)
        self._volumes = defaultdict(set)
        for each in held:
            self._years[each.journal_key].add(each.year)
            self._volumes[each.journal_key].add(each.volume_number)

    def gaps_before(self, run: Iterable[JournalReference]) -> Iterator[str]:
        """For each reference of one journal: "1971–1973; vols 27–29", or nothing."""
        year = volume = None
        for each in run:
            years = _missing(year, each.year, self._years[each.journal_key])
            volumes = _missing(volume, each.volume_number, self._volumes[each.journal_key])
            lead = "vol. " if volumes.isdigit() else "vols "
            yield "; ".join(filter(None, (years, volumes and lead + volumes)))
            year, volume = each.year or year, each.volume_number or volume


def _missing(after: int | None, before: int | None, held: Collection[int | None]) -> str:
    if after is None or before is None:
        return ""
    stretches = groupby(range(after + 1, before), held.__contains__)
    spans = (list(numbers) for is_held, numbers in stretches if not is_held)
    return ", ".join(f"{span[0]}–{span[-1]}" if span[1:] else str(span[0]) for span in spans)


def _journal_key(journal: str) -> JournalKey:
    """A part after a comma files first: J.Chem.Soc.,Dalton before J.Chem.Soc.A."""
    return tuple(map(_filed, journal.split(",")))


def _filed(text: str) -> bytes:
    return words.filing_key(" ".join(words.words(text)))


def _place(each: JournalReference) -> tuple[JournalKey, str, int, bytes, bytes]:
    year = each.year or _UNDATED
    return each.journal_key, each.coden, year, _filed(each.volume), _filed(each.page)
