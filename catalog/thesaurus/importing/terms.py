"""Adding a file's new terms, and giving known ones the details that the file states."""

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
    """Fills in the batch's `terms` and `new_ids`."""
    concepts = list(batch.thesaurus.concepts.values())
    stored = list(batch.vocabulary.terms.select_related("section").order_by())
    matched = match_concepts(concepts, stored, batch.vocabulary)
    batch.is_edition = _is_edition(batch, matched)
    sections = ensure_sections(batch.thesaurus, batch.vocabulary)
    code_holders = {term.short_code: term for term in stored if term.short_code}
    new: list[Term] = []
    changed: list[Term] = []
    for concept in concepts:
        term = matched.get(concept.key)
        if concept.only_referred_to and concept.uri:  # Described by an earlier file.
            if term and not _retired_here(batch, concept, term):
                batch.terms[concept.key] = term
            continue
        if term and _retired_here(batch, concept, term):
            batch.summary.warnings.append(f"“{term}” has been retired here, and stays as it is.")
            continue
        term = batch.terms[concept.key] = term or _new_term(batch, concept)
        details = _details(batch, concept, term, sections)
        if concept.short_code and code_holders.setdefault(concept.short_code, term) is not term:
            holder = code_holders[details.pop("short_code")]
            batch.summary.warnings.append(
                f"“{term}” is not given the short code {concept.short_code}: “{holder}” has it."
            )
        changes = {name: value for name, value in details.items() if getattr(term, name) != value}
        if term.pk and changes:
            changed.append(term)
            batch.summary.record("changed", TERM, [_describe_change(term, changes)])
        for name, value in changes.items():
            setattr(term, name, value)
        if term.pk is None:
            new.append(term)

    _update(changed)
    _insert(batch, new)
    _link_replacements(batch)
    _remember(batch)
    batch.summary.known_terms = len(matched)


def _is_edition(batch: Batch, matched: dict[str, Term]) -> bool:
    """A file that describes most of the terms imported so far is their new edition."""
    thesaurus, before = batch.thesaurus, batch.ledger.described_terms()
    again = {t.pk for key, t in matched.items() if not thesaurus.concepts[key].only_referred_to}
    covers_most = len(before & again) * 2 > len(before)
    if thesaurus.only_adds or thesaurus.deletions:
        return False
    if covers_most and thesaurus.graph and (absent := before - {t.pk for t in matched.values()}):
        first = ", ".join(f"“{term}”" for term in Term.objects.filter(pk__among=absent)[:5])
        batch.summary.warnings.append(
            f"Terms imported earlier that this file lacks are kept ({len(absent):,}): {first}."
        )
    # A SKOS file has been joined to the earlier ones, so it is complete for all it describes.
    return covers_most or thesaurus.graph is not None


def _retired_here(batch: Batch, concept: records.Concept, term: Term) -> bool:
    """A curator's merge or retirement is not undone by the file that brought the term."""
    if not concept.uri or concept.retired:
        return False
    return term.retired and not batch.ledger.detail(term.pk, "retired")


def _new_term(batch: Batch, concept: records.Concept) -> Term:
    return Term(
        vocabulary_id=batch.vocabulary.pk,
        label=concept.label,
        uri=concept.uri or new_uri(),
        language=batch.normalise_language(concept.language),
    )


def _details(
    batch: Batch, concept: records.Concept, term: Term, sections: dict[records.Section, Section]
) -> dict[str, Any]:
    details = {}
    for name, unsaid in _DETAILS.items():
        stated = getattr(concept, name)
        if stated or (name == "trade_name" and stated is False):
            details[name] = stated
        elif concept.uri and batch.ledger.detail(term.pk, name) == getattr(term, name):
            details[name] = unsaid
    if concept.section:
        details["section"] = sections[concept.section]
    if concept.term_code is not None:
        details["term_code"] = concept.term_code
    if concept.uri:
        details["uri"] = concept.uri
        # A curator's new label stands until the file's own changes.
        if (label := words.tidy(concept.label)) != batch.ledger.detail(term.pk, "label"):
            details.update(label=label, language=batch.normalise_language(concept.language))
    return details


def _describe_change(term: Term, changes: dict[str, Any]) -> str:
    said = (f"{name.replace('_', ' ')} → {value or 'none'}" for name, value in changes.items())
    return f"{term}: {', '.join(said)}"


def _insert(batch: Batch, new: Sequence[Term]) -> None:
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


def _update(terms: Sequence[Term]) -> None:
    for term in terms:
        term.derive_keys()
    update_all(Term, terms, _COLUMNS)
    # Entry terms file by their term's section.
    entries = EntryTerm.objects.filter(term__among=[term.pk for term in terms])
    refiled = [
        entry
        for entry in entries.select_related("term__section")
        if entry.place_in_file().key != bytes(entry.filing_key)
    ]
    for entry in refiled:
        entry.derive_keys()
    update_all(EntryTerm, refiled, EntryTerm.KEY_FIELDS)


def _link_replacements(batch: Batch) -> None:
    changed = []
    for concept, term in batch.pairs():
        successor = batch.terms.get(concept.replaced_by)
        if successor and successor.pk != term.replaced_by_id:
            term.replaced_by_id = successor.pk
            changed.append(term)
        elif term.replaced_by_id and not term.retired:
            term.replaced_by_id = None
            changed.append(term)
    update_all(Term, changed, ["replaced_by"])


def _remember(batch: Batch) -> None:
    for concept, term in batch.pairs():
        if not concept.only_referred_to:
            batch.ledger.write(term.pk, "label", words.tidy(concept.label))
            for name in (*_DETAILS, "uri") if concept.uri else ():
                batch.ledger.write(term.pk, name, getattr(concept, name))
