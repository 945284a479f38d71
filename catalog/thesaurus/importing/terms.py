"""Adds a file's new terms, and gives known ones the details that the file states."""

from collections.abc import Sequence
from typing import Any

from catalog import words
from catalog.formats.thesaurus import records
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.bulk import insert_all, update_all
from catalog.thesaurus.importing.matching import match_concepts
from catalog.thesaurus.importing.summary import RETIRED, TERM
from catalog.thesaurus.importing.vocabulary import ensure_sections
from catalog.thesaurus.models import EntryTerm, Section, Term, new_uri

# Each with the value that it has when nothing is said.
_DETAILS = {
    "notation": "",
    "short_code": "",
    "file_as": "",
    "qualifier": "",
    "trade_name": False,
    "retired": False,
}
_COLUMNS = (*_DETAILS, "label", "language", "uri", "section", "term_code", *Term.KEY_FIELDS)


def store_terms(batch: Batch) -> None:
    """Store the file's terms, and fill in the batch's `terms` and `new_ids`."""
    concepts = list(batch.thesaurus.concepts.values())
    stored = list(batch.vocabulary.terms.select_related("section").order_by())
    matched = match_concepts(concepts, stored, batch.vocabulary)
    batch.is_edition = _is_edition(batch, matched)
    sections = ensure_sections(batch.thesaurus, batch.vocabulary)
    by_short_code = {term.short_code: term for term in stored if term.short_code}
    new: list[Term] = []
    changed: list[Term] = []
    for concept in concepts:
        term = matched.get(concept.key)
        if concept.only_referred_to and concept.uri:  # Described by an earlier file.
            if term and not _was_retired_locally(batch, concept, term):
                batch.terms[concept.key] = term
            continue
        if term and _was_retired_locally(batch, concept, term):
            batch.summary.warnings.append(f"“{term}” has been retired here, and stays as it is.")
            continue
        if term is None:
            term = _build_term(batch, concept)
        batch.terms[concept.key] = term
        details = _collect_details(batch, concept, term, sections)
        if concept.short_code:
            other = by_short_code.setdefault(concept.short_code, term)
            if other is not term:
                del details["short_code"]
                batch.summary.warnings.append(
                    f"“{term}” is not given the short code {concept.short_code}: “{other}” has it."
                )
        changes = {name: value for name, value in details.items() if getattr(term, name) != value}
        if term.pk and changes:
            changed.append(term)
            batch.summary.record("changed", TERM, [_describe_change(term, changes)])
        for name, value in changes.items():
            setattr(term, name, value)
        if term.pk is None:
            new.append(term)

    _update_terms(changed)
    _insert_terms(batch, new)
    _link_replacements(batch)
    _record_provenance(batch)
    batch.summary.known_terms = len(matched)


def _is_edition(batch: Batch, matched: dict[str, Term]) -> bool:
    """Return whether the file is a new edition: it describes most terms imported so far."""
    thesaurus = batch.thesaurus
    if thesaurus.only_adds or thesaurus.deletions:
        return False
    earlier_ids = batch.ledger.described_terms()
    described_ids = set()
    for key, term in matched.items():
        if not thesaurus.concepts[key].only_referred_to:
            described_ids.add(term.pk)
    covers_most = len(earlier_ids & described_ids) * 2 > len(earlier_ids)
    if covers_most and thesaurus.graph:
        _warn_of_absent_terms(batch, earlier_ids - {term.pk for term in matched.values()})
    # A SKOS file has been joined to the earlier ones, so it is complete for all it describes.
    return covers_most or thesaurus.graph is not None


def _warn_of_absent_terms(batch: Batch, absent_ids: set[int]) -> None:
    if not absent_ids:
        return
    examples = ", ".join(f"“{term}”" for term in Term.objects.filter(pk__among=absent_ids)[:5])
    batch.summary.warnings.append(
        f"Terms imported earlier that this file lacks are kept ({len(absent_ids):,}): {examples}."
    )


def _was_retired_locally(batch: Batch, concept: records.Concept, term: Term) -> bool:
    """Return whether a curator merged or retired the term, which its file must not undo."""
    if not concept.uri or concept.retired:
        return False
    return term.retired and not batch.ledger.detail(term.pk, "retired")


def _build_term(batch: Batch, concept: records.Concept) -> Term:
    return Term(
        vocabulary_id=batch.vocabulary.pk,
        label=concept.label,
        uri=concept.uri or new_uri(),
        language=batch.normalise_language(concept.language),
    )


def _collect_details(
    batch: Batch, concept: records.Concept, term: Term, sections: dict[records.Section, Section]
) -> dict[str, Any]:
    """Return the values that the file gives the term's fields, or takes back from them."""
    details = {}
    for name, default in _DETAILS.items():
        stated = getattr(concept, name)
        if stated or (name == "trade_name" and stated is False):
            details[name] = stated
        elif concept.uri and batch.ledger.detail(term.pk, name) == getattr(term, name):
            details[name] = default
    if concept.section:
        details["section"] = sections[concept.section]
    if concept.term_code is not None:
        details["term_code"] = concept.term_code
    if concept.uri:
        details["uri"] = concept.uri
        # A curator's new label stands until the file's own changes.
        label = words.tidy(concept.label)
        if label != batch.ledger.detail(term.pk, "label"):
            details.update(label=label, language=batch.normalise_language(concept.language))
    return details


def _describe_change(term: Term, changes: dict[str, Any]) -> str:
    parts = []
    for name, value in changes.items():
        parts.append(f"{name.replace('_', ' ')} → {value or 'none'}")
    return f"{term}: {', '.join(parts)}"


def _insert_terms(batch: Batch, new: Sequence[Term]) -> None:
    if not new:
        return
    for term in new:
        term.derive_keys()
    insert_all(Term, new)
    ids = dict(batch.vocabulary.terms.order_by().values_list("uri", "pk"))
    for term in new:
        term.pk = ids[term.uri]
    batch.new_ids = {term.pk for term in new}
    batch.summary.record("added", TERM, [term for term in new if not term.retired])
    batch.summary.record("added", RETIRED, [term for term in new if term.retired])


def _update_terms(terms: Sequence[Term]) -> None:
    for term in terms:
        term.derive_keys()
    update_all(Term, terms, _COLUMNS)
    # Entry terms file by their term's section.
    entries = EntryTerm.objects.filter(term__among=[term.pk for term in terms])
    refiled = []
    for entry in entries.select_related("term__section"):
        if entry.place_in_file().key != bytes(entry.filing_key):
            entry.derive_keys()
            refiled.append(entry)
    update_all(EntryTerm, refiled, EntryTerm.KEY_FIELDS)


def _link_replacements(batch: Batch) -> None:
    changed = []
    for concept, term in batch.pairs():
        replacement = batch.terms.get(concept.replaced_by)
        if replacement and replacement.pk != term.replaced_by_id:
            term.replaced_by_id = replacement.pk
            changed.append(term)
        elif term.replaced_by_id and not term.retired:
            term.replaced_by_id = None
            changed.append(term)
    update_all(Term, changed, ["replaced_by"])


def _record_provenance(batch: Batch) -> None:
    for concept, term in batch.pairs():
        if concept.only_referred_to:
            continue
        batch.ledger.write(term.pk, "label", words.tidy(concept.label))
        if concept.uri:
            for name in (*_DETAILS, "uri"):
                batch.ledger.write(term.pk, name, getattr(concept, name))
