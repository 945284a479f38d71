"""Adding a file's new terms, and giving known ones the details that the file states."""

from collections.abc import Sequence
from typing import Any

from catalog import words
from catalog.formats.thesaurus import records
from catalog.thesaurus.importing.matching import match_concepts
from catalog.thesaurus.importing.rows import insert_all
from catalog.thesaurus.importing.summary import Summary
from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary, new_uri

_DETAILS = ("notation", "short_code", "file_as", "trade_name", "section")


def store_terms(
    concepts: Sequence[records.Concept], vocabulary: Vocabulary, summary: Summary
) -> tuple[dict[str, Term], set[int]]:
    """Returns the term for each concept's key, and the primary keys of the new ones."""
    stored = list(vocabulary.terms.select_related("section").order_by())
    terms = match_concepts(concepts, stored, vocabulary)
    sections = _sections(concepts, vocabulary)
    code_holders = {term.short_code: term for term in stored if term.short_code}
    new: list[Term] = []
    changed: list[Term] = []
    for concept in concepts:
        term = terms.get(concept.key) or _new_term(concept, vocabulary)
        details = _stated_details(concept, sections)
        if concept.short_code and code_holders.setdefault(concept.short_code, term) is not term:
            holder = code_holders[details.pop("short_code")]
            summary.warnings.append(
                f"“{term}” is not given the short code {concept.short_code}: “{holder}” has it."
            )
        changes = {name: value for name, value in details.items() if getattr(term, name) != value}
        for name, value in changes.items():
            setattr(term, name, value)
        if term.pk is None:
            term.derive_keys()
            terms[concept.key] = term
            new.append(term)
        elif changes:
            changed.append(term)

    _update(changed)
    insert_all(Term, new)
    ids = dict(vocabulary.terms.order_by().values_list("uri", "pk"))
    for term in new:
        term.pk = ids[term.uri]
    summary.terms, summary.changed_terms = len(new), len(changed)
    summary.known_terms = len(concepts) - len(new)
    return terms, {term.pk for term in new}


def _new_term(concept: records.Concept, vocabulary: Vocabulary) -> Term:
    is_foreign = concept.language.lower() != vocabulary.language.lower()
    return Term(
        vocabulary_id=vocabulary.pk,
        label=concept.label,
        uri=concept.uri or new_uri(),
        language=concept.language if is_foreign else "",
    )


def _stated_details(
    concept: records.Concept, sections: dict[records.Section, Section]
) -> dict[str, Any]:
    details = {name: getattr(concept, name) for name in _DETAILS}
    details["section"] = concept.section and sections[concept.section]
    return {name: value for name, value in details.items() if value not in ("", None)}


def _update(terms: Sequence[Term]) -> None:
    for term in terms:
        term.derive_keys()
    Term.objects.bulk_update(terms, (*_DETAILS, *Term.KEY_FIELDS), batch_size=200)
    # Entry terms file by their term's section.
    entries = EntryTerm.objects.filter(term__among=[term.pk for term in terms])
    refiled = [
        entry
        for entry in entries.select_related("term__section")
        if entry.place_in_file().key != bytes(entry.filing_key)
    ]
    for entry in refiled:
        entry.derive_keys()
    EntryTerm.objects.bulk_update(refiled, EntryTerm.KEY_FIELDS, batch_size=200)


def _sections(
    concepts: Sequence[records.Concept], vocabulary: Vocabulary
) -> dict[records.Section, Section]:
    """Each section that the file names, made if the vocabulary lacks it."""
    named = dict.fromkeys(concept.section for concept in concepts if concept.section)
    by_number = {section.number: section for section in vocabulary.sections.all()}
    found = {}
    # Numbered ones first, or a bare name might take a number that the file uses later.
    for wanted in sorted(named, key=lambda each: (each.number is None, not each.name)):
        number = wanted.number
        if number is None:
            by_name = {words.match_key(each.name): each.number for each in by_number.values()}
            number = by_name.get(words.match_key(wanted.name), max(by_number, default=0) + 1)
        if number not in by_number:
            name = wanted.name[:200] or f"Section {number}"
            by_number[number] = vocabulary.sections.create(number=number, name=name)
        found[wanted] = by_number[number]
    return found
