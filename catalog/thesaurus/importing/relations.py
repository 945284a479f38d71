"""Stores a file's relations. Where a curator's loop is refused, a file's is held back."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from catalog.database import insert_rows
from catalog.thesaurus.closure import find_path_up
from catalog.thesaurus.codes.notation import add_implied_post_ons, find_notation_faults
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.editing.relations import Edge, select_numbered_edges
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.summary import POST_ON, RELATION
from catalog.thesaurus.models import Relation, Term

_LOOP = Relation.Kind.LOOP.value


def store_relations(batch: Batch) -> set[int]:
    """Store the file's relations. Return the ids of terms that gained or lost a broader term."""
    summary = batch.summary
    file_edges = _list_file_edges(batch)
    rows = Relation.objects.filter(source__vocabulary=batch.vocabulary)
    stored = {}
    for pk, source, kind, target in rows.values_list("pk", "source", "kind", "target"):
        stored[Edge(source, kind, target)] = pk
    withdrawn = []
    ids_to_delete = []
    for edge in _find_withdrawn(batch, file_edges):
        if edge in stored:
            withdrawn.append(edge)
            ids_to_delete.append(stored.pop(edge))
    numbered = select_numbered_edges([*stored, *file_edges])
    parents = defaultdict(list)
    for edge in stored:
        if edge.kind in Relation.POSTING_KINDS and edge not in numbered:
            parents[edge.source].append(edge.target)

    posting = []
    others = []
    for edge in file_edges:
        if edge in stored:
            continue
        held_back = Edge(edge.source, _LOOP, edge.target)
        if edge.kind not in Relation.POSTING_KINDS:
            if edge.source == edge.target:
                summary.warnings.append(_describe_self_relation(edge))
            else:
                others.append(edge)
        elif edge not in numbered and (path := find_path_up(parents, edge.target, edge.source)):
            summary.warnings.append(_describe_loop([edge.source, *path]))
            if held_back not in stored and held_back not in others:
                others.append(held_back)
        else:
            if edge not in numbered:
                parents[edge.source].append(edge.target)
            posting.append(edge)
            if held_back in stored:  # The curator has since broken the loop elsewhere.
                ids_to_delete.append(stored[held_back])

    Relation.objects.filter(pk__among=ids_to_delete).delete()
    insert_rows(Relation, ("source_id", "kind", "target_id"), (*posting, *others))
    lost = [edge for edge in withdrawn if edge.kind in Relation.POSTING_KINDS]
    summary.record("added", POST_ON, posting, _describe_edge)
    summary.record("added", RELATION, others, _describe_edge)
    summary.record("removed", POST_ON, lost, _describe_edge)
    summary.record("removed", RELATION, sorted(set(withdrawn) - set(lost)), _describe_edge)
    return {edge.source for edge in (*posting, *lost)}


def store_implied_relations(batch: Batch) -> None:
    """Store the post-ons that hierarchical codes imply, or warn that such codes go unused."""
    vocabulary = batch.vocabulary
    summary = batch.summary
    summary.record("added", POST_ON, add_implied_post_ons(vocabulary), _describe_edge)
    summary.warnings += [fault.message for fault in find_notation_faults(vocabulary)]
    if not vocabulary.hierarchical_notation and _has_mostly_hierarchical_codes(batch):
        summary.warnings.append(
            "The codes look hierarchical, but this vocabulary has free notation, so they are "
            "not checked and imply no post-ons. If they should, import the file again with "
            "hierarchical notation (--hierarchical-notation)."
        )


def _has_mostly_hierarchical_codes(batch: Batch) -> bool:
    concepts = batch.thesaurus.concepts.values()
    coded = [
        concept
        for concept in concepts
        if concept.notation and parse_code_or_empty(concept.notation)
    ]
    return len(concepts) > 1 and len(coded) * 2 > len(concepts)


def _list_file_edges(batch: Batch) -> list[Edge]:
    """Return the file's relations between stored terms, each once and in the file's order."""
    term_ids = {key: term.pk for key, term in batch.terms.items()}
    edges = []
    for source, kind, target in batch.thesaurus.relations:
        if source in term_ids and target in term_ids:
            edges.append(Edge(term_ids[source], kind, term_ids[target]).as_stored())
    return list(dict.fromkeys(edges))


def _find_withdrawn(batch: Batch, file_edges: Collection[Edge]) -> Iterator[Edge]:
    """Yield the relations that earlier files gave this file's terms, and that it leaves out."""
    ledger = batch.ledger
    should_withdraw = batch.should_withdraw(bool(file_edges))
    is_skos = bool(batch.thesaurus.graph)
    described_ids = batch.collect_described_ids()
    facts_by_source = defaultdict(set)
    for edge in file_edges:
        facts_by_source[edge.source].add((edge.kind, edge.target))
    for source in sorted({*facts_by_source, *described_ids, *ledger.described_terms()}):
        facts = facts_by_source[source]
        if is_skos and source not in described_ids:
            # The statement may have stood on the other term, as `narrower` does.
            for kind, target in ledger.facts(source, "relations"):
                if target not in described_ids:
                    facts.add((kind, target))
        is_complete = should_withdraw and (is_skos or source in described_ids)
        for kind, target in sorted(ledger.revise(source, "relations", facts, is_complete)):
            yield Edge(source, kind, target)
            if kind in Relation.POSTING_KINDS:
                yield Edge(source, _LOOP, target)


def _describe_edge(edge: Edge) -> str:
    terms = Term.objects.in_bulk([edge.source, edge.target])
    arrow = "↔" if edge.kind == "related" else "→"
    return f"{terms[edge.source]} {arrow} {terms[edge.target]}"


def _describe_self_relation(edge: Edge) -> str:
    return f"“{Term.objects.get(pk=edge.source)}” is related to itself; that is left out."


def _describe_loop(path: list[int]) -> str:
    terms = Term.objects.in_bulk(path)
    return (
        f"There is a loop: {' → '.join(str(terms[term_id]) for term_id in path)}. "
        f"The link from “{terms[path[0]]}” to “{terms[path[1]]}” is kept, but does not post."
    )
