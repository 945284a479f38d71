"""Horvath's seven-digit term codes, which follow filing order and leave gaps for new terms.

Each heading has one: a term, or a SEE reference however many terms it leads to. Codes rise
through the whole vocabulary, unless cards have numbered each section from its own beginning;
then they rise through each section. No two headings share one.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from django.db import transaction

from catalog.database import update_rows
from catalog.thesaurus.codes import term_code_sequence
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary


class _Heading(NamedTuple):
    filing_key: bytes
    term_id: int  # Of a reference: its first term.
    reference: str  # Empty for a term.
    section_id: int | None
    code: int | None


@transaction.atomic
def assign_term_codes(
    vocabulary: Vocabulary, *, stated: Collection[int] = (), moved: Collection[int] = ()
) -> int:
    """Number the headings that have no code or are out of place. Returns how many that was.

    Where codes contradict each other, those that a file has `stated` are the last to give way,
    and those of the `moved` terms (given by key) the first.
    """
    book = _Book(vocabulary)
    return book.write(_codes_in_order(book, set(stated), set(moved)))


def count_misnumbered_headings(vocabulary: Vocabulary) -> int:
    """How many `give_term_codes` would number. Reads only."""
    book = _Book(vocabulary)
    codes = _codes_in_order(book, set(), set())
    return sum(code != heading.code for heading, code in zip(book.headings, codes, strict=True))


@transaction.atomic
def renumber(vocabulary: Vocabulary) -> int:
    """Spread all codes evenly again. Returns how many changed."""
    book = _Book(vocabulary)
    codes: list[int | None] = [None] * len(book.headings)
    book.fill(codes, range(len(codes)))
    return book.write(codes)


def find_terms_by_code(vocabulary: Vocabulary, codes: Iterable[int]) -> dict[int, list[Term]]:
    """The term with each code, or the terms to which the reference with that code leads."""
    wanted = set(codes)
    found = defaultdict(list)
    entries = EntryTerm.objects.filter(term__vocabulary=vocabulary, term_code__among=wanted)
    for entry in entries.select_related("term"):
        found[entry.term_code or 0].append(entry.term)
    for term in vocabulary.terms.filter(term_code__among=wanted):
        found[term.term_code or 0] = [term]
    return dict(found)


class _Book:
    """A vocabulary's headings in filing order."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        terms = vocabulary.terms.order_by().values_list("filing_key", "pk", "section", "term_code")
        self.headings = [
            _Heading(bytes(key), pk, "", section, code) for key, pk, section, code in terms
        ]
        section_of = {heading.term_id: heading.section_id for heading in self.headings}
        entries = EntryTerm.objects.filter(term__vocabulary=vocabulary).order_by()
        # Cards number hidden entries too, after Z. Those codes stay as they are.
        unprinted = entries.exclude(kind__in=EntryTerm.PRINTED_KINDS).exclude(term_code=None)
        self.reserved = set(unprinted.values_list("term_code", flat=True))
        self.rows_of: defaultdict[str, list[list[Any]]] = defaultdict(list)
        printed = entries.filter(kind__in=EntryTerm.PRINTED_KINDS)
        for label, *row in printed.values_list("label", "pk", "term_code", "filing_key", "term"):
            self.rows_of[label].append(row)
        for label, rows in self.rows_of.items():
            _, code, key, term_id = min(rows, key=lambda row: (row[1] is None, row[0]))
            self.headings.append(_Heading(bytes(key), term_id, label, section_of[term_id], code))
        self.headings.sort()

    def sections(self) -> list[Collection[int]]:
        places = defaultdict(list)
        for place, heading in enumerate(self.headings):
            places[heading.section_id].append(place)
        return list(places.values())

    def keep(
        self, codes: list[int | None], places: list[int], files: Iterable[Collection[int]]
    ) -> None:
        """Let the headings at these places keep their codes, as far as each file's order allows."""
        own = {place: self.headings[place].code for place in places}
        for file in files if own else ():
            taken = self.reserved.union(codes)
            offered = [
                (index, code)
                for index, place in enumerate(file)
                if (code := own.get(place)) is not None and code not in taken
            ]
            part = [codes[place] for place in file]
            term_code_sequence.keep_in_order(part, offered)
            _put_back(codes, file, part)

    def fill(self, codes: list[int | None], file: Collection[int]) -> None:
        part = [codes[place] for place in file]
        taken = self.reserved.union(codes).difference(part)
        term_code_sequence.fill_gaps(part, {code for code in taken if code is not None})
        _put_back(codes, file, part)

    def write(self, codes: list[int | None]) -> int:
        terms, entries, changed = [], [], 0
        for heading, code in zip(self.headings, codes, strict=True):
            changed += code != heading.code
            if heading.reference:
                rows = self.rows_of[heading.reference]
                entries += [(code, pk) for pk, stored, *_ in rows if stored != code]
            elif code != heading.code:
                terms.append((code, heading.term_id))
        update_rows(Term, ["term_code"], terms)
        update_rows(EntryTerm, ["term_code"], entries)
        return changed


def _codes_in_order(book: _Book, stated: set[int], moved: set[int]) -> list[int | None]:
    firm, usual, loose = [], [], []
    for place, heading in enumerate(book.headings):
        if heading.code in stated:
            firm.append(place)
        elif heading.term_id in moved:
            loose.append(place)
        elif heading.code is not None:
            usual.append(place)
    codes: list[int | None] = [None] * len(book.headings)
    sections = book.sections()
    book.keep(codes, firm, sections)
    book.keep(codes, usual, sections)
    files = [range(len(codes))] if term_code_sequence.is_in_order(codes) else sections
    book.keep(codes, loose, files)
    for file in files:
        book.fill(codes, file)
    return codes


def _put_back(codes: list[int | None], file: Iterable[int], part: list[int | None]) -> None:
    for place, code in zip(file, part, strict=True):
        codes[place] = code
