"""Stores the mappings that SKOS files state.

An import adds what files newly state, and withdraws what they no longer state. So a mapping
that a curator has added or removed stays as the curator left it.
"""

from django.db.models import Q

from catalog.database import insert_rows
from catalog.formats.thesaurus.skos import graphs
from catalog.formats.thesaurus.skos.facts import is_retired_by_file
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.mappings.statements import iter_mappings
from catalog.thesaurus.models import Description, Term, TermMapping, Vocabulary
from catalog.thesaurus.skos.queries import find_merged_terms, find_term_ids, load_imported_graph

MappingRow = tuple[int, str, str]  # A term's id, a kind and a URI.


def read_stated_mappings(
    vocabulary: Vocabulary, ledger: ProvenanceLedger | None = None
) -> set[MappingRow]:
    """Return the mappings in the vocabulary's stored statements."""
    has_mapping = Q(statements__contains="Match> ") | Q(statements__contains="#mappingRelation> ")
    descriptions = Description.objects.filter(has_mapping, vocabulary=vocabulary)
    graph = graphs.from_text("".join(descriptions.values_list("statements", flat=True)))
    if not graph:
        return set()
    term_ids = find_term_ids(vocabulary, ledger)
    rows = set()
    for node in graph.keys() & term_ids.keys():
        for kind, uri in iter_mappings(graph[node]):
            rows.add((term_ids[node], kind, uri))
    return rows


def store_mappings(
    vocabulary: Vocabulary, before: set[MappingRow], ledger: ProvenanceLedger
) -> None:
    """Add and withdraw mappings, by how the stored statements differ from those `before`."""
    after = read_stated_mappings(vocabulary, ledger)
    if after == before:
        return
    merged = find_merged_terms(vocabulary)
    before = _follow_merges(before, merged)
    after = _follow_merges(after, merged)
    stored = {}
    mappings = TermMapping.objects.filter(term__vocabulary=vocabulary)
    for pk, term_id, kind, uri in mappings.values_list("pk", "term", "kind", "uri"):
        stored[term_id, kind, uri] = pk
    withdrawn_ids = [stored[row] for row in before - after if row in stored]
    TermMapping.objects.filter(pk__among=withdrawn_ids, rejected=False).delete()
    new_rows = [(*row, False) for row in sorted(after - before) if row not in stored]
    insert_rows(TermMapping, ("term_id", "kind", "uri", "rejected"), new_rows)


def pass_mappings(term: Term) -> None:
    """Give a replaced term's mappings to its replacement, but for those of a retired concept.

    What a file still says of a concept that it has retired stays with that concept.
    """
    mappings = list(term.mappings.all())
    if not mappings or not term.replaced_by:
        return
    node = f"<{term.uri}>"
    graph = load_imported_graph(term.vocabulary, [node])
    staying: set[tuple[str, str]] = set()
    if is_retired_by_file(graph, node):
        staying.update(iter_mappings(graph[node]))
    for mapping in mappings:
        if (mapping.kind, mapping.uri) not in staying:
            term.replaced_by.mappings.get_or_create(
                kind=mapping.kind, uri=mapping.uri, defaults={"rejected": mapping.rejected}
            )
            mapping.delete()


def _follow_merges(rows: set[MappingRow], merged: dict[int, int]) -> set[MappingRow]:
    return {(merged.get(term_id, term_id), kind, uri) for term_id, kind, uri in rows}
