"""Adds a file's new terms, and gives known ones the details that the file states."""

from collections.abc import Sequence
from typing import Any

from catalog import words
from catalog.formats.thesaurus import records
from catalog.thesaurus.history.descriptions import read_differences
from catalog.thesaurus.importing.batch import ADD, EDITION, Batch
from catalog.thesaurus.importing.bulk import insert_all, update_all
from catalog.thesaurus.importing.editions import list_replacement_keys
from catalog.thesaurus.importing.matching import match_concepts, match_under_new_uris
from catalog.thesaurus.importing.provenance import GONE_FLAG, MENTION, ROW_ID, SPLIT_INTO
from catalog.thesaurus.importing.scope import decide_scope
from catalog.thesaurus.importing.summary import RETIRED, TERM
from catalog.thesaurus.importing.vocabulary import ensure_sections
from catalog.thesaurus.models import Change, EntryTerm, Section, Term, new_uri
from catalog.thesaurus.queries.hierarchy import find_ancestor_ids
from catalog.thesaurus.queries.usage import find_used_term_ids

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
    matched = match_concepts(concepts, stored, batch.vocabulary, batch.ledger)
    if batch.mode == EDITION:
        concepts = _follow_new_uris(concepts, stored, matched)
    decide_scope(batch, matched, stored)
    batch.active_before_ids = {term.pk for term in stored if not term.retired}
    batch.used_ids = find_used_term_ids(batch.vocabulary)
    for name in _DETAILS:
        if any(getattr(concept, name) for concept in concepts):
            batch.stated_details.add(name)
    posted_ids = find_ancestor_ids(batch.used_ids)
    concepts = _leave_out_deleted(batch, concepts, matched)
    _retire_replaced_concepts(batch, matched)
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
            batch.retired_here[concept.key] = term
            continue
        if term is None:
            term = _build_term(batch, concept)
        batch.terms[concept.key] = term
        details = _collect_details(batch, concept, term, sections)
        if term.pk:
            _settle_label(batch, concept, term, details, is_posted=term.pk in posted_ids)
        if term.pk and batch.mode == ADD:
            details = _select_additions(batch, term, details)
        if details.get("short_code"):
            other = by_short_code.setdefault(concept.short_code, term)
            if other is not term:
                del details["short_code"]
                batch.summary.warnings.append(
                    f"“{term}” is not given the short code {concept.short_code}: “{other}” has it."
                )
        changes = {name: value for name, value in details.items() if getattr(term, name) != value}
        if term.pk and changes:
            changed.append(term)
            batch.changed_ids.add(term.pk)
            if "label" in changes:
                batch.renamed_ids.add(term.pk)
            batch.summary.record("changed", TERM, [_describe_change(term, changes)])
        for name, value in changes.items():
            setattr(term, name, value)
        if term.pk is None:
            new.append(term)

    _update_terms(changed)
    _insert_terms(batch, new)
    _link_replacements(batch)
    _record_provenance(batch, sections)
    batch.summary.known_terms = len(matched)


def _follow_new_uris(
    concepts: list[records.Concept], stored: list[Term], matched: dict[str, Term]
) -> list[records.Concept]:
    """Match the concepts whose URIs are new, and return all but those of the former URIs."""
    found = match_under_new_uris(concepts, stored, matched)
    former_uris = {term.uri for term in found.values()}
    matched.update(found)
    return [concept for concept in concepts if concept.uri not in former_uris]


def _leave_out_deleted(
    batch: Batch, concepts: list[records.Concept], matched: dict[str, Term]
) -> list[records.Concept]:
    """Return the concepts without those that a curator has deleted, if the file is an edition."""
    if not batch.lists_all_terms:
        return concepts
    deleted_names: set[str] = set()
    deletions = Change.objects.filter(description__startswith="Deleted ", undone_by=None)
    for change in deletions.only("differences"):
        for difference in read_differences(change):
            row = difference.row
            is_deleted_term = difference.is_term and not difference.after
            if is_deleted_term and row["vocabulary_id"] == batch.vocabulary.pk:
                deleted_names.update((row["uri"], row["label"]))
    kept = []
    left_out = []
    for concept in concepts:
        if concept.key in matched or (concept.uri or concept.label) not in deleted_names:
            kept.append(concept)
        elif not (concept.only_referred_to and concept.uri):
            left_out.append(concept.label)
    batch.warn_of("Deleted here, and left out; importing as additions brings them back", left_out)
    return kept


def _retire_replaced_concepts(batch: Batch, matched: dict[str, Term]) -> None:
    """Retire a concept in use that SKOS says is replaced, though not that it is deprecated."""
    concepts = batch.thesaurus.concepts
    for key, nodes in batch.replacement_nodes.items():
        term = matched.get(key)
        if term is None or concepts[key].only_referred_to:
            continue
        is_due = term.pk in batch.used_ids or batch.ledger.detail(term.pk, "retired")
        if is_due and any(node in concepts and node != key for node in nodes):
            concepts[key].retired = True


def _was_retired_locally(batch: Batch, concept: records.Concept, term: Term) -> bool:
    """Return whether a curator merged or retired the term, which its file must not undo."""
    if not term.retired or batch.ledger.detail(term.pk, "retired"):
        return False
    # A curator's choice of replacement stands, but the publisher's fills a gap.
    return not concept.retired or term.replaced_by_id is not None


def _build_term(batch: Batch, concept: records.Concept) -> Term:
    return Term(
        vocabulary=batch.vocabulary,
        label=concept.label,
        uri=concept.uri or new_uri(),
        language=batch.normalise_language(concept.language),
    )


def _collect_details(
    batch: Batch, concept: records.Concept, term: Term, sections: dict[records.Section, Section]
) -> dict[str, Any]:
    """Return the values that the file gives the term's fields, or takes back from them.

    A value that files have given before is left out, so that a curator's change to it stands.
    """
    details = {}
    for name, default in _DETAILS.items():
        stated = getattr(concept, name)
        imported = batch.ledger.detail(term.pk, name)
        if stated or (name == "trade_name" and stated is False):
            if stated != imported:
                details[name] = stated
        elif imported == getattr(term, name) and _may_take_back(batch, concept, name):
            details[name] = default
    if concept.section:
        section = sections[concept.section]
        if section.pk != batch.ledger.detail(term.pk, "section"):
            details["section"] = section
    if concept.term_code is not None:
        details["term_code"] = concept.term_code
    if concept.uri:
        details["uri"] = concept.uri
    return details


def _may_take_back(batch: Batch, concept: records.Concept, name: str) -> bool:
    """Return whether the file, by saying nothing of this detail, takes it back."""
    if concept.only_referred_to:
        return False
    if name == "retired":
        return batch.lists_all_terms
    return batch.should_withdraw(name in batch.stated_details)


def _settle_label(
    batch: Batch, concept: records.Concept, term: Term, details: dict[str, Any], is_posted: bool
) -> None:
    """Add the file's new label to the details, or keep the term's and let the file's lead to it."""
    label = words.tidy(concept.label)
    imported = batch.ledger.get_label(term.pk)
    has_identity = concept.uri or concept.identifier or concept.tree_numbers or concept.row_id
    if not has_identity or concept.only_referred_to or label == imported:
        return
    has_other_words = words.match_key(label) != term.match_key
    was_renamed_here = imported and imported != term.label
    if batch.mode == ADD or was_renamed_here:
        if has_other_words:
            batch.other_labels.append((term.pk, label))
            batch.summary.warnings.append(
                f"“{term}” keeps its label. The file calls it “{label}”, which becomes a synonym."
            )
        return
    details.update(label=label, language=batch.normalise_language(concept.language))
    # Indexers, files of documents and saved searches still know it by the old label.
    if has_other_words and (is_posted or not batch.is_edition):
        batch.other_labels.append((term.pk, term.label))


def _select_additions(batch: Batch, term: Term, details: dict[str, Any]) -> dict[str, Any]:
    """Return the details that only fill a gap, and warn of the others."""
    additions = {}
    for name, value in details.items():
        stored = getattr(term, name)
        if name == "uri" or (not stored and name != "retired"):
            additions[name] = value
        elif name == "retired" and value and not stored:
            batch.summary.warnings.append(f"“{term}” is not retired, since the file only adds.")
        elif value and value != stored and name != "term_code":
            change = _describe_change(term, {name: value})
            batch.summary.warnings.append(f"Not changed, since the file only adds: {change}.")
    return additions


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
    for entry in entries.select_related("term__section", "term__vocabulary"):
        if entry.place_in_file().key != bytes(entry.filing_key):
            entry.derive_keys()
            refiled.append(entry)
    update_all(EntryTerm, refiled, EntryTerm.KEY_FIELDS)


def _link_replacements(batch: Batch) -> None:
    """Point each retired term to its replacement. One that is split points to none."""
    changed = []
    for concept, term in batch.pairs():
        replacement_id = term.replaced_by_id
        if not term.retired:
            replacement_id = None
        elif batch.mode != ADD or term.pk in batch.new_ids:
            keys = list_replacement_keys(batch, concept)
            replacement_ids = [batch.terms[key].pk for key in keys]
            if len(keys) == 1:
                replacement_id = replacement_ids[0]
                batch.ledger.write(term.pk, SPLIT_INTO, [])
            elif keys:
                replacement_id = None
                batch.ledger.write(term.pk, SPLIT_INTO, replacement_ids)
        if replacement_id != term.replaced_by_id:
            term.replaced_by_id = replacement_id
            changed.append(term)
    update_all(Term, changed, ["replaced_by"])


def _record_provenance(batch: Batch, sections: dict[records.Section, Section]) -> None:
    ledger = batch.ledger
    for concept, term in batch.pairs():
        label = words.tidy(concept.label)
        if concept.only_referred_to:
            if term.pk in batch.new_ids:
                ledger.write(term.pk, MENTION, label)
            if not concept.uri:
                ledger.write(term.pk, GONE_FLAG, False)
            continue
        ledger.write(term.pk, GONE_FLAG, False)
        if concept.row_id and (batch.is_edition or not ledger.detail(term.pk, ROW_ID)):
            ledger.write(term.pk, ROW_ID, concept.row_id)
        # What additions could not change must still count as news in a later edition.
        only_if_taken = batch.mode == ADD
        if not (only_if_taken and ledger.get_label(term.pk) and label != term.label):
            ledger.write(term.pk, "label", label)
        if concept.section and (sections[concept.section] == term.section or not only_if_taken):
            ledger.write(term.pk, "section", sections[concept.section].pk)
        for name in (*_DETAILS, "uri"):
            stated = getattr(concept, name)
            is_taken = (stated or None) == (getattr(term, name) or None)
            if is_taken or (stated and not only_if_taken and name != "short_code"):
                ledger.write(term.pk, name, stated)
