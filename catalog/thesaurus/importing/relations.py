"""Stores a file's relations. Where a curator's loop is refused, a file's is held back."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping

from catalog.database import insert_rows
from catalog.thesaurus.closure import find_path_up
from catalog.thesaurus.codes.notation import add_implied_post_ons, find_notation_faults
from catalog.thesaurus.codes.notation_scheme import parse_code_or_empty
from catalog.thesaurus.editing.relations import Edge, select_numbered_edges
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.scope import select_withdrawable
from catalog.thesaurus.importing.summary import POST_ON, RELATION
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.queries.hierarchy import find_descendant_ids

_LOOP = Relation.Kind.LOOP.value


def store_relations(batch: Batch) -> set[int]:
    """Store the file's relations. Return the ids of terms that gained or lost a broader term."""
    summary = batch.summary
    file_edges = _list_file_edges(batch)
    rows = Relation.objects.filter(source__vocabulary=batch.vocabulary)
    stored = {}
    for pk, source, kind, target in rows.values_list("pk", "source", "kind", "target"):
        stored[Edge(source, kind, target)] = pk
    imported = _read_imported_edges(batch)
    batch.file_edges = set(file_edges)
    withdrawn = []
    ids_to_delete = []
    for edge in _find_withdrawn(batch, file_edges, imported):
        if edge in stored:
            withdrawn.append(edge)
            ids_to_delete.append(stored.pop(edge))
    file_edges = _respect_local_edits(batch, file_edges, imported, stored)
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
    summary.touch(POST_ON, find_descendant_ids([edge.source for edge in lost]))
    for edge in set(withdrawn) - set(lost):
        summary.touch(RELATION, [edge.source, edge.target])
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
    term_ids = {key: term.pk for key, term in (batch.terms | batch.retired_here).items()}
    edges = []
    for source, kind, target in batch.thesaurus.relations:
        if source in term_ids and target in term_ids:
            edges.append(Edge(term_ids[source], kind, term_ids[target]).as_stored())
    return list(dict.fromkeys(edges))


def _read_imported_edges(batch: Batch) -> set[Edge]:
    """Return the relations that earlier files gave."""
    edges = set()
    for source in batch.vocabulary.terms.order_by().values_list("pk", flat=True):
        for kind, target in batch.ledger.facts(source, "relations"):
            edges.add(Edge(source, kind, target))
    return edges


def _find_withdrawn(
    batch: Batch, file_edges: Collection[Edge], imported: set[Edge]
) -> Iterator[Edge]:
    """Record the file's relations, and yield the imported ones that it withdraws."""
    dropped = _find_dropped(batch, file_edges, imported)
    facts_by_source: dict[int, list[tuple[str, int]]] = {edge.source: [] for edge in dropped}
    for edge in (imported - dropped).union(file_edges):
        facts_by_source.setdefault(edge.source, []).append((edge.kind, edge.target))
    for source, facts in facts_by_source.items():
        batch.ledger.revise(source, "relations", facts, whole=True)
    for edge in sorted(dropped):
        yield edge
        if edge.kind in Relation.POSTING_KINDS:
            yield edge._replace(kind=_LOOP)


def _find_dropped(batch: Batch, file_edges: Collection[Edge], imported: set[Edge]) -> set[Edge]:
    """Return the imported relations that the file leaves out, of the kinds that it states.

    A term that is gone keeps its broader terms, so that they still find its documents.
    """
    if not batch.is_edition or not imported:
        return set()
    described_ids = batch.collect_described_ids()
    placed_ids = batch.collect_present_ids()
    for term in batch.terms.values():
        if term.retired and term.pk in batch.used_ids:
            placed_ids.discard(term.pk)
    earlier = set()
    for edge in imported:
        if edge.source not in described_ids and edge.target not in described_ids:
            continue
        if edge.source in placed_ids or edge.kind not in Relation.POSTING_KINDS:
            earlier.add(edge)
    earlier_kinds = Counter(edge.kind for edge in earlier)
    kinds = select_withdrawable(batch, earlier_kinds, Counter(edge.kind for edge in file_edges))
    return {edge for edge in earlier.difference(file_edges) if edge.kind in kinds}


def _respect_local_edits(
    batch: Batch, file_edges: list[Edge], imported: set[Edge], stored: Mapping[Edge, int]
) -> list[Edge]:
    """Leave out what a curator removed, and lead new relations of a merged term to its heir."""
    replacement_ids = {term.pk: term.replaced_by_id for term in batch.retired_here.values()}
    edges = []
    removed_here = []
    for edge in file_edges:
        if edge in stored or edge._replace(kind=_LOOP) in stored or edge.source == edge.target:
            edges.append(edge)
        elif edge.source in replacement_ids or edge.target in replacement_ids:
            source = replacement_ids.get(edge.source, edge.source)
            target = replacement_ids.get(edge.target, edge.target)
            if source and target and source != target and edge not in imported:
                edges.append(Edge(source, edge.kind, target).as_stored())
        elif edge in imported and not batch.thesaurus.only_adds:
            removed_here.append(edge)
        else:
            edges.append(edge)
    names = [_describe_edge(edge) for edge in removed_here]
    batch.warn_of("These relations were removed here, and stay removed", names)
    return list(dict.fromkeys(edges))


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
