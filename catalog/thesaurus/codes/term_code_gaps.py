"""Numbers one term's headings from their neighbours, without reading the whole vocabulary."""

from typing import Any

from django.db.models import Q, QuerySet

from catalog.thesaurus.codes.term_code_sequence import choose_code_between
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.models import EntryTerm, Term


def number_cluster(term: Term, before: Term | None) -> None:
    """Number a term that has just been saved, and its references. `before` is what it was."""
    has_new_section = before is not None and before.section_id != term.section_id
    has_new_filing_key = before is not None and bytes(before.filing_key) != bytes(term.filing_key)
    has_moved = has_new_section or has_new_filing_key

    entries = term.entry_terms.filter(kind__in=EntryTerm.PRINTED_KINDS)
    if not has_new_section:
        entries = entries.filter(term_code=None)
    headings: list[Term | EntryTerm] = list(entries)
    if has_moved or term.term_code is None:
        headings.append(term)

    for heading in headings:
        if not _fit_into_gap(heading, term):
            assign_term_codes(term.vocabulary, moved=[term.pk] if has_moved else [])
            break
    term.refresh_from_db(fields=["term_code"])


def _fit_into_gap(heading: Term | EntryTerm, term: Term) -> bool:
    """Give the heading a code between those of its neighbours, and return whether one was free."""
    terms = Term.objects.filter(vocabulary=term.vocabulary_id)
    entries = EntryTerm.objects.filter(term__vocabulary=term.vocabulary_id)
    references = entries.filter(kind__in=EntryTerm.PRINTED_KINDS)
    heading_rows: QuerySet[Any] = terms.filter(pk=term.pk)
    if isinstance(heading, EntryTerm):
        heading_rows = references.filter(match_key=heading.match_key, label=heading.label)
        if heading_rows.exclude(term=term).exists():
            return False  # Shared with other terms, which may be filed elsewhere.
    heading_rows.update(term_code=None)  # So that it is not its own neighbour.

    neighbours: list[QuerySet[Any]] = [
        terms,
        terms.filter(section=term.section_id),
        references,
        references.filter(term__section=term.section_id),
    ]
    filing_key = bytes(heading.filing_key)
    codes_before = _find_nearest_codes(neighbours, Q(filing_key__lte=filing_key), "-filing_key")
    codes_after = _find_nearest_codes(neighbours, Q(filing_key__gte=filing_key), "filing_key")
    low = max(codes_before, default=None)
    high = min(codes_after, default=None)
    code = choose_code_between(low, high, heading.term_code)

    if code is None or any(rows.filter(term_code=code).exists() for rows in (terms, entries)):
        heading_rows.update(term_code=heading.term_code)
        return False
    heading_rows.update(term_code=code)
    return True


def _find_nearest_codes(querysets: list[QuerySet[Any]], side: Q, order: str) -> list[int]:
    """Return the first code on this side in each queryset that has one."""
    codes: list[int] = []
    for queryset in querysets:
        numbered = queryset.filter(side, term_code__isnull=False).order_by(order)
        codes.extend(numbered.values_list("term_code", flat=True)[:1])
    return codes
