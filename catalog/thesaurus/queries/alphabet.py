"""The thesaurus from A to Z: terms and SEE references in one filing order."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Value

from catalog.thesaurus import filing
from catalog.thesaurus.languages.alphabet import NO_TERM_ID
from catalog.thesaurus.languages.labels import Labels, get_labels, show
from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary


class AlphabetHeading(NamedTuple):
    """A term, or a SEE reference to one or more terms."""

    label: str
    term: Term | None = None
    see: tuple[Term, ...] = ()
    is_compound: bool = False
    language: str = ""  # Of a reference that is foreign to the reader.


def find_initials(vocabulary: Vocabulary, section: Section | None = None) -> dict[str, bool]:
    """Return the alphabet and any other initials, each with whether anything files under it."""
    term_initials = _get_terms(vocabulary, section).values_list("initial", flat=True)
    reference_initials = _get_listed_references(vocabulary, section).values_list(
        "initial", flat=True
    )
    used = set(term_initials.union(reference_initials))
    return {letter: letter in used for letter in filing.list_letters(vocabulary.language, used)}


def select_heading_rows(
    vocabulary: Vocabulary,
    wanted: Q,
    section: Section | None = None,
    in_all_languages: bool = False,
) -> QuerySet[Any, Any]:
    """Return light rows to cut into pages. `load_headings` fills in the rows of one page."""
    terms = _get_terms(vocabulary, section).filter(wanted)
    references = _get_listed_references(vocabulary, section).filter(wanted)
    if in_all_languages:
        references = _get_references(vocabulary, section).filter(wanted)
    term_rows = terms.values_list("filing_key", "label", "id")
    reference_rows = references.values_list("filing_key", "label", Value(NO_TERM_ID))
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

    get_labels().load(terms)
    headings = []
    for _, label, term_id in rows:
        if term_id in terms:
            headings.append(AlphabetHeading(label, show(terms[term_id])))
        elif entries_by_label[label]:
            headings.append(_make_reference_heading(label, entries_by_label[label]))
    return headings


def _make_reference_heading(label: str, entries: list[EntryTerm]) -> AlphabetHeading:
    labels = get_labels()
    vocabulary_id = entries[0].term.vocabulary_id
    # The same word may lead elsewhere in another language.
    entries = [
        entry for entry in entries if labels.is_listed(entry.language, vocabulary_id)
    ] or entries
    mark = min(labels.get_mark(entry.language, vocabulary_id) for entry in entries)
    terms = tuple(labels.show_all(dict.fromkeys(entry.term for entry in entries)))
    is_compound = all(entry.kind == EntryTerm.Kind.PART for entry in entries)
    return AlphabetHeading(label, see=terms, is_compound=is_compound, language=mark)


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


def _get_listed_references(vocabulary: Vocabulary, section: Section | None) -> QuerySet[EntryTerm]:
    """Return the references, without those that belong to the list of another language."""
    labels = Labels()
    entries = _get_references(vocabulary, section)
    tags = entries.exclude(language="").values_list("language", flat=True).distinct()
    foreign_tags = [tag for tag in tags if not labels.is_listed(tag, vocabulary.pk)]
    return entries.exclude(language__in=foreign_tags)
