"""Numbering one term's headings from their neighbours, without reading the whole vocabulary."""

from typing import Any

from django.db.models import Q, QuerySet

from catalog.thesaurus.codes import term_code_sequence
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.models import EntryTerm, Term


def number_cluster(term: Term, before: Term | None) -> None:
    """Call once the term is saved, with what it was before."""
    is_refiled = before is not None and before.section_id != term.section_id
    is_renamed = before is not None and bytes(before.filing_key) != bytes(term.filing_key)
    entries = term.entry_terms.filter(kind__in=EntryTerm.PRINTED_KINDS)
    waiting: list[Term | EntryTerm] = list(
        entries if is_refiled else entries.filter(term_code=None)
    )
    if is_refiled or is_renamed or term.term_code is None:
        waiting.append(term)
    if not all(_fit_into_gap(heading, term) for heading in waiting):
        assign_term_codes(term.vocabulary, moved=[term.pk] if is_refiled or is_renamed else [])
    term.refresh_from_db(fields=["term_code"])


def _fit_into_gap(heading: Term | EntryTerm, term: Term) -> bool:
    terms = Term.objects.filter(vocabulary=term.vocabulary_id)
    entries = EntryTerm.objects.filter(term__vocabulary=term.vocabulary_id)
    printed = entries.filter(kind__in=EntryTerm.PRINTED_KINDS)
    own: QuerySet[Any] = terms.filter(pk=term.pk)
    if isinstance(heading, EntryTerm):
        own = printed.filter(match_key=heading.match_key, label=heading.label)
        if own.exclude(term=term).exists():
            return False  # Shared with other terms, which may be filed elsewhere.
    own_code, key = heading.term_code, bytes(heading.filing_key)
    own.update(term_code=None)

    files = (
        *(terms, terms.filter(section=term.section_id)),
        *(printed, printed.filter(term__section=term.section_id)),
    )
    low = max(_nearest(files, Q(filing_key__lte=key), "-filing_key"), default=None)
    high = min(_nearest(files, Q(filing_key__gte=key), "filing_key"), default=None)
    code = term_code_sequence.choose_code_between(low, high, own_code)
    if code is not None and any(rows.filter(term_code=code).exists() for rows in (terms, entries)):
        code = None
    own.update(term_code=own_code if code is None else code)
    return code is not None


def _nearest(files: tuple[QuerySet[Any], ...], side: Q, order: str) -> list[int]:
    coded = (rows.filter(side, term_code__isnull=False).order_by(order) for rows in files)
    return [code for rows in coded for code in rows.values_list("term_code", flat=True)[:1]]
