"""Finds the terms that a file replaces, splits or lacks, and has their documents follow."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Concept, Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.thesaurus.changes.succession import Succession, hand_on
from catalog.thesaurus.history.term_changes import GONE, REPLACED, SPLIT, TermChange
from catalog.thesaurus.importing.batch import ADD, EDITION, Batch
from catalog.thesaurus.importing.provenance import ALSO_ENTRY, GONE_FLAG
from catalog.thesaurus.models import Term

_REPLACES = names.expand("dcterms:replaces")

# The ids of the terms that take a term's place, and whether they do so all at once.
Replacements = tuple[list[int], bool]


def index_replacement_nodes(graph: Graph) -> dict[str, list[str]]:
    """Return the nodes that replace each node, whichever of the two states it."""
    replacements = defaultdict(list)
    for subject, predicate, value in graphs.iter_statements(graph):
        if predicate == names.REPLACED_BY:
            replacements[subject].append(value)
        elif predicate == _REPLACES:
            replacements[value].append(subject)
    return {node: list(dict.fromkeys(nodes)) for node, nodes in replacements.items()}


def list_replacement_keys(batch: Batch, concept: Concept) -> list[str]:
    keys = [concept.replaced_by, *concept.also_replaced_by]
    keys += batch.replacement_nodes.get(concept.key, ())
    return [key for key in dict.fromkeys(keys) if key in batch.terms and key != concept.key]


def follow_replacements(
    term_id: int, replacements: Mapping[int, Replacements], terms: Mapping[int, Term]
) -> list[Term]:
    """Return the active terms at the ends of a term's chains of replacements."""
    found = []
    queue = [term_id]
    for pk in queue:
        term = terms[pk]
        following: list[int] = []
        if pk in replacements:
            following = replacements[pk][0]
        elif term.retired and term.replaced_by_id:
            following = [term.replaced_by_id]
        elif not term.retired and pk != term_id:
            found.append(term)
        queue.extend(other_id for other_id in following if other_id not in queue)
    return found


def settle_departed_terms(batch: Batch) -> None:
    """Hand on each term that the file replaces, and name each that is gone."""
    _note_homonyms(batch)
    if batch.mode == ADD or not batch.active_before_ids | batch.used_ids:
        return
    terms = {term.pk: term for term in batch.vocabulary.terms.all()}
    absent = _list_absent_terms(batch, terms.values())
    replacements = _find_replacements(batch, absent)
    successions = []
    for term_id, (_, together) in replacements.items():
        if found := follow_replacements(term_id, replacements, terms):
            successions.append(Succession(terms[term_id], found, together))

    for succession in successions:
        term = succession.term
        batch.summary.remember_references(term.pk)
        batch.ledger.write(term.pk, "retired", True)
        kind = REPLACED if len(succession.replacements) == 1 else SPLIT
        detail = f"use {succession.describe_replacements()}"
        if succession.needs_choice and term.pk in batch.used_ids:
            detail += "; its documents wait in the review queue for a choice"
        batch.summary.term_changes.append(TermChange(kind, term.pk, str(term), detail))
    batch.summary.handovers = hand_on(successions, batch.ledger, batch.file_edges)

    new_keys = {terms[pk].match_key for pk in batch.new_ids if not terms[pk].retired}
    for term in absent:
        if not term.retired:
            batch.ledger.write(term.pk, GONE_FLAG, True)
            detail = "not in this edition, and kept"
            if term.match_key in new_keys:
                detail += "; a new term has its label, so merge the two if they are one"
            batch.summary.term_changes.append(TermChange(GONE, term.pk, str(term), detail))


def _note_homonyms(batch: Batch) -> None:
    """Record the terms that the file has as entry terms too, and warn of others that it has so."""
    labels = {label.casefold() for _, label in batch.new_entries}
    for concept, term in batch.pairs():
        if not concept.only_referred_to and term.label.casefold() in labels:
            batch.ledger.write(term.pk, ALSO_ENTRY, True)
    if batch.lists_all_terms or not batch.active_before_ids:
        return
    others = batch.vocabulary.terms.active().exclude(pk__among=batch.collect_present_ids())
    names = [f"“{term}”" for term in others if term.label.casefold() in labels]
    batch.warn_of("These stay terms, though the file has them as entry terms", names)


def _list_absent_terms(batch: Batch, terms: Iterable[Term]) -> list[Term]:
    """Return the active terms that earlier files brought, and that this edition lacks."""
    if not batch.lists_all_terms:
        return []
    absent_ids = batch.ledger.imported_terms() - batch.collect_present_ids()
    return [term for term in terms if term.pk in absent_ids and not term.retired]


def _find_replacements(batch: Batch, absent: list[Term]) -> dict[int, Replacements]:
    """Return what the file puts in the place of each term that it retires or lacks."""
    departed: dict[Term, list[str]] = {}
    for concept, term in batch.pairs():
        needs_handing_on = term.pk in batch.active_before_ids or term.pk in batch.used_ids
        if concept.retired and term.retired and needs_handing_on:
            departed[term] = list_replacement_keys(batch, concept)
    for term in absent:
        nodes = batch.replacement_nodes.get(f"<{term.uri}>", ())
        departed[term] = [node for node in nodes if node in batch.terms]
    if not departed:
        return {}

    entries = _index_entries(batch)
    replacements = {}
    for term, keys in departed.items():
        if keys:
            replacements[term.pk] = ([batch.terms[key].pk for key in keys], False)
            continue
        found = entries.find(term.label)
        # Words that were both a term and an entry term before are no news, and may be homonyms.
        is_news = any((term_id, label) in batch.new_entries for term_id, label, _ in found)
        if is_news or (found and batch.mode == EDITION):
            term_ids = list(dict.fromkeys(term_id for term_id, _, _ in found))
            replacements[term.pk] = (term_ids, all(kind == "part" for _, _, kind in found))
    return replacements


def _index_entries(batch: Batch) -> LabelIndex[tuple[int, str, str]]:
    """Return the term id, label and kind of the file's entry terms in the main language."""
    entries = LabelIndex[tuple[int, str, str]]()
    main_language = batch.vocabulary.language.lower().partition("-")[0]
    for concept, term in batch.pairs():
        if term.retired:
            continue
        for entry in concept.entries:
            language = entry.language.lower().partition("-")[0]
            if entry.kind != "translation" and language in ("", main_language):
                entries.add(entry.label, (term.pk, entry.label, entry.kind))
    return entries
