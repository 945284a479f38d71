"""The thesaurus from A to Z: terms and SEE references in one filing order."""

from collections import defaultdict
from collections.abc import Iterable
from string import ascii_uppercase
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Value

from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary

_NO_TERM_ID = 0


class AlphabetHeading(NamedTuple):
    """A term, or a SEE reference to one or more terms."""

    label: str
    term: Term | None = None
    see: tuple[Term, ...] = ()
    is_compound: bool = False


def find_initials(vocabulary: Vocabulary, section: Section | None = None) -> dict[str, bool]:
    """Return A to Z and any other initials in use, each with whether anything files under it."""
    term_initials = _get_terms(vocabulary, section).values_list("initial", flat=True)
    reference_initials = _get_references(vocabulary, section).values_list("initial", flat=True)
    used = set(term_initials.union(reference_initials))
    return {letter: letter in used for letter in sorted(used.union(ascii_uppercase))}


def select_heading_rows(
    vocabulary: Vocabulary, wanted: Q, section: Section | None = None
) -> QuerySet[Any, Any]:
    """Return light rows to cut into pages. `load_headings` fills in the rows of one page."""
    terms = _get_terms(vocabulary, section).filter(wanted)
    references = _get_references(vocabulary, section).filter(wanted)
    term_rows = terms.values_list("filing_key", "label", "id")
    reference_rows = references.values_list("filing_key", "label", Value(_NO_TERM_ID))
    return term_rows.union(reference_rows).order_by("filing_key", "label", "id")


def load_headings(
    vocabulary: Vocabulary, rows: Iterable[tuple[bytes, str, int]]
) -> list[AlphabetHeading]:
    """Return the heading for each of these rows from `select_heading_rows`."""
    rows = list(rows)
    terms = Term.objects.in_bulk([term_id for _, _, term_id in rows])
    entries = _get_references(vocabulary).filter(label__among=[label for _, label, _ in rows])
    entries_by_label = defaultdict(list)
    for entry in entries.select_related("term").order_by("term__filing_key", "pk"):
        entries_by_label[entry.label].append(entry)

    headings = []
    for _, label, term_id in rows:
        if term_id in terms:
            headings.append(AlphabetHeading(label, terms[term_id]))
        else:
            headings.append(_make_reference_heading(label, entries_by_label[label]))
    return headings


def _make_reference_heading(label: str, entries: list[EntryTerm]) -> AlphabetHeading:
    terms = tuple(dict.fromkeys(entry.term for entry in entries))
    is_compound = all(entry.kind == EntryTerm.Kind.PART for entry in entries)
    return AlphabetHeading(label, see=terms, is_compound=is_compound)


def _get_terms(vocabulary: Vocabulary, section: Section | None) -> QuerySet[Term]:
    terms = Term.objects.active().filter(vocabulary=vocabulary).order_by()
    if section:
        terms = terms.filter(section=section)
    return terms


def _get_references(vocabulary: Vocabulary, section: Section | None = None) -> QuerySet[EntryTerm]:
    entries = EntryTerm.objects.filter(
        term__vocabulary=vocabulary,
        term__retired=False,
        kind__in=EntryTerm.PRINTED_KINDS,
    ).order_by()
    if section:
        entries = entries.filter(term__section=section)
    return entries
