"""The thesaurus from A to Z: terms and SEE references in one filing order."""

from collections import defaultdict
from collections.abc import Iterable
from string import ascii_uppercase
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Value

from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary

_NO_TERM = 0


class AlphabetHeading(NamedTuple):
    """A term, or a reference to one or more."""

    label: str
    term: Term | None = None
    see: tuple[Term, ...] = ()
    is_compound: bool = False


def find_initials(vocabulary: Vocabulary, section: Section | None = None) -> dict[str, bool]:
    """A to Z and any other initials in use, each with whether something files under it."""
    terms = _terms(vocabulary, section).values_list("initial", flat=True)
    used = set(terms.union(_references(vocabulary, section).values_list("initial", flat=True)))
    return {letter: letter in used for letter in sorted(used.union(ascii_uppercase))}


def select_heading_rows(
    vocabulary: Vocabulary, wanted: Q, section: Section | None = None
) -> QuerySet[Any, Any]:
    """Light rows to cut into pages; `headings` fills in those of one page."""
    terms = _terms(vocabulary, section).filter(wanted).values_list("filing_key", "label", "id")
    references = _references(vocabulary, section).filter(wanted)
    rows = terms.union(references.values_list("filing_key", "label", Value(_NO_TERM)))
    return rows.order_by("filing_key", "label", "id")


def load_headings(
    vocabulary: Vocabulary, rows: Iterable[tuple[bytes, str, int]]
) -> list[AlphabetHeading]:
    listed = [(label, term_id) for _, label, term_id in rows]
    terms = Term.objects.in_bulk([term_id for _, term_id in listed])
    entries = _references(vocabulary).filter(label__among=[label for label, _ in listed])
    by_label = defaultdict(list)
    for entry in entries.select_related("term").order_by("term__filing_key", "pk"):
        by_label[entry.label].append(entry)

    def reference(label: str) -> AlphabetHeading:
        see = tuple(dict.fromkeys(entry.term for entry in by_label[label]))
        is_compound = all(entry.kind == EntryTerm.Kind.PART for entry in by_label[label])
        return AlphabetHeading(label, None, see, is_compound)

    return [
        AlphabetHeading(label, terms[term_id]) if term_id in terms else reference(label)
        for label, term_id in listed
    ]


def _terms(vocabulary: Vocabulary, section: Section | None) -> QuerySet[Term]:
    terms = Term.objects.active().filter(vocabulary=vocabulary).order_by()
    return terms.filter(section=section) if section else terms


def _references(vocabulary: Vocabulary, section: Section | None = None) -> QuerySet[EntryTerm]:
    entries = EntryTerm.objects.filter(
        term__vocabulary=vocabulary,
        term__retired=False,
        kind__in=EntryTerm.PRINTED_KINDS,
    ).order_by()
    return entries.filter(term__section=section) if section else entries
