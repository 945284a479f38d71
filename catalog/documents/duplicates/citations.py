"""Reduces a record to the values that are compared, and to the keys that find its candidates."""

import re
from collections.abc import Hashable
from functools import cached_property, lru_cache
from hashlib import blake2b
from typing import NamedTuple

from catalog import words
from catalog.documents.duplicates.titles import read_title
from catalog.documents.importing.citation_keys import AuthorKey, make_author_key, make_pages_key
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.tables import column_key

# The columns that `Citation.keys` reads, beside the first author.
KEY_COLUMNS = ("title", "year", "month", "volume", "issue", "pages", "doi", "pmid", "report_number")

_PLACEHOLDERS = frozenset({"na", "n/a", "unknown", "none", "null", "anonymous", "anon", "-"})
_NUMBER = re.compile(r"\d{1,18}")
# Notes that say where a record was kept, and nothing of the work.
_BOOKKEEPING_NOTES = re.compile(
    r"|(?:record|rec|ref|citation|bibtex|cite)?(?:id|key)|an|db|dp|origin|source|database"
    r"|date(?:added|modified)|accessdate|timestamp"
)


class PageRange(NamedTuple):
    first: int
    last: int


class Citation:
    """A record as it is compared. Empty values, and such words as "unknown", become ""."""

    def __init__(self, record: DocumentRecord) -> None:
        self.record = record
        self.title = read_title(record.title)
        self.author = AuthorKey()
        if record.authors and clear_placeholder(record.authors[0]):
            self.author = _read_author(record.authors[0])
        self.volume = _read_numbering(record.volume)
        self.issue = _read_numbering(record.issue)
        self.pages = _read_pages(record.pages)
        # Earlier releases stored a DOI with whatever followed it.
        self.doi = clear_placeholder(record.doi).lower().partition(" ")[0].rstrip(".,;")
        self.number = make_value_key(record.report_number)
        self.keys = self._make_keys()

    @cached_property
    def description(self) -> Hashable:
        """All that describes the work, without its identifiers and its author's forenames."""
        record = self.record
        texts = (record.journal, record.project, record.edition, record.isbn, record.publisher)
        place = (record.year, record.month, self.volume, self.issue, self.pages, self.number)
        return (self.title.key, self.author.surname, *place, *map(make_value_key, texts))

    @cached_property
    def notes(self) -> dict[str, str]:
        """The imported notes and own fields that may tell two works apart."""
        notes = {}
        for label, note in (self.record.extra | self.record.fields).items():
            label_key = column_key(label)
            if note and not _BOOKKEEPING_NOTES.fullmatch(label_key):
                notes[label_key] = str(note)
        return notes

    @cached_property
    def content(self) -> Hashable:
        """The abstract and the terms, which are all that an untitled record may have."""
        terms = frozenset(words.match_key(term.typed or term.term) for term in self.record.terms)
        return self.record.abstract, terms

    @cached_property
    def fingerprint(self) -> int:
        """A number that a record shares with the document that was made from it."""
        record = self.record
        compounds = tuple((compound.name, compound.formula) for compound in record.compounds)
        content = record.abstract if self.title.key else self.content
        notes = frozenset(self.notes.items())
        citation = (self.description, self.keys[0], self.author)
        return hash((citation, record.url, content, compounds, notes))

    def _make_keys(self) -> list[int]:
        """Return keys of which a duplicate shares at least one. The narrowest is the first."""
        record = self.record
        title = self.title.key
        surname = self.author.surname
        page = self.pages.first if self.pages else ""
        place = (record.year, record.month, self.volume, self.issue, page)
        keys = [_hash(title, surname, *place, self.doi, record.pmid, self.number)]
        for kind, *parts in (
            ("doi", self.doi),
            ("pmid", record.pmid),
            ("number", self.number),
            ("title", title),
            ("beginning", title[:16], surname, record.year),
            ("end", title[-24:], record.year),
            ("page", self.volume or surname, page, record.year),
        ):
            if all(parts):
                keys.append(_hash(kind, *parts))
        return keys


def clear_placeholder(value: str) -> str:
    if value.lower() in _PLACEHOLDERS:
        return ""
    return value


def make_value_key(value: str) -> str:
    """Return the letters and digits of a value."""
    if not value:
        return ""
    return "".join(words.split_words(clear_placeholder(value)))


_read_author = lru_cache(maxsize=10_000)(make_author_key)


@lru_cache(maxsize=10_000)
def _read_numbering(value: str) -> tuple[str, ...]:
    """Return the numbers of a volume or issue, so that "Vol. 03" is 3, or else its words."""
    folded = words.fold(clear_placeholder(value))
    numbers = re.findall(r"\d+[a-z]?\b|\d+|(?<=\d )[a-z]\b|(?<=pt )[a-z]\b", folded)
    if numbers:
        return tuple(number.lstrip("0") for number in numbers)
    return tuple(words.split_words(folded))


def _read_pages(pages: str) -> PageRange | None:
    numbers = _NUMBER.findall(make_pages_key(re.sub(r"[A-Za-z]+(?=\d)", "", pages)))
    if not numbers:
        return None
    first = int(numbers[0])
    return PageRange(first, int(numbers[-1]))


def _hash(*parts: object) -> int:
    text = "\x1f".join(map(str, parts))
    digest = blake2b(text.encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest, signed=True)
