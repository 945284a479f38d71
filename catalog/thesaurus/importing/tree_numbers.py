"""Stores a file's tree numbers and identifiers, and keeps loops out of the places they give."""

from graphlib import CycleError
from itertools import pairwise

from catalog.errors import BadFile
from catalog.formats.thesaurus import records
from catalog.formats.thesaurus.tree_numbers import describe_gap, iter_prefixes, join_numbers
from catalog.thesaurus.closure import read_parents
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.bulk import update_all
from catalog.thesaurus.importing.summary import TERM
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.places import load_places

_MAX_IDENTIFIER_LENGTH = Term._meta.get_field("identifier").max_length or 0


def store_tree_numbers(batch: Batch) -> set[int]:
    """Store tree numbers and identifiers. Return the ids of the terms whose numbers changed.

    Call it before the relations are stored. Only a new edition withdraws a number.
    """
    changed = []
    renumbered_ids = set()
    for concept, term in batch.pairs():
        before = (term.identifier, term.tree_numbers)
        if len(concept.identifier) > _MAX_IDENTIFIER_LENGTH:
            raise BadFile(f"The identifier of “{term}” is too long.", concept.line)
        term.identifier = concept.identifier or term.identifier
        if concept.tree_numbers:
            facts = [(number,) for number in concept.tree_numbers]
            withdrawn = batch.ledger.revise(term.pk, "tree_numbers", facts, batch.is_edition)
            kept = [number for number in term.tree_numbers.split() if (number,) not in withdrawn]
            numbers = join_numbers(kept, concept.tree_numbers)
            if numbers != term.tree_numbers:
                term.tree_numbers = numbers
                renumbered_ids.add(term.pk)
        if (term.identifier, term.tree_numbers) != before:
            changed.append(term)
    update_all(Term, changed, ["identifier", "tree_numbers"])
    known_ids = renumbered_ids - batch.new_ids - batch.changed_ids
    renumbered = [term for term in changed if term.pk in known_ids]
    batch.summary.record("changed", TERM, renumbered, _describe_numbers)
    if not batch.is_edition:
        _link_to_stored_headings(batch)
    return renumbered_ids


def _link_to_stored_headings(batch: Batch) -> None:
    """Post each new heading whose parent the file lacks on the stored term with that number."""
    thesaurus = batch.thesaurus
    stated = set()
    for concept in thesaurus.concepts.values():
        stated.update(concept.tree_numbers)
    if not stated:
        return
    holders = {}
    for term in (
        batch.vocabulary.terms.active().exclude(tree_numbers="").exclude(pk__among=batch.new_ids)
    ):
        holders.update(dict.fromkeys(term.tree_numbers.split(), term))

    for concept, term in batch.pairs():
        if term.pk not in batch.new_ids:
            continue
        for number in concept.tree_numbers:
            parent_number = next(iter_prefixes(number), "")
            if parent_number in stated or parent_number not in holders:
                continue
            parent = holders[parent_number]
            key = f"tree number {parent_number}"
            thesaurus.concepts[key] = records.Concept(key, parent.label, only_referred_to=True)
            batch.terms[key] = parent
            thesaurus.relations.append(records.Relation(concept.key, "post_on", key))
            gap = describe_gap(parent_number, concept.label, number)
            warnings = batch.summary.warnings
            warnings[:] = [warning for warning in warnings if not warning.startswith(gap)]


def _describe_numbers(term: Term) -> str:
    return f"{term}: tree numbers → {term.tree_numbers}"


def hold_back_loops(batch: Batch, term_ids: set[int]) -> set[int]:
    """Hold back each post-on that closes a loop through tree numbers. Return its terms' ids."""
    held_ids: set[int] = set()
    if not batch.vocabulary.terms.exclude(tree_numbers="").exists():
        return held_ids
    parents = read_parents(term_ids)
    while True:
        places = load_places(parents)
        try:
            places.compute_closure()
        except CycleError as error:
            links = [link for link in pairwise(error.args[1]) if link[1] in parents[link[0]]]
        else:
            return held_ids
        source, target = next(link for link in links if not places.is_numbered(*link))
        parents[source] = [parent_id for parent_id in parents[source] if parent_id != target]
        relations = Relation.objects.filter(source=source, target=target)
        relations.filter(kind__in=Relation.POSTING_KINDS).delete()
        relations.get_or_create(source_id=source, kind=Relation.Kind.LOOP, target_id=target)
        terms = Term.objects.in_bulk([source, target])
        batch.summary.warnings.append(
            f"The link from “{terms[source]}” to “{terms[target]}” would close a loop. "
            "It is kept, but does not post."
        )
        held_ids.add(source)
