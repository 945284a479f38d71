"""Reads the stored statements that SKOS files brought."""

from collections.abc import Iterable

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs
from catalog.formats.thesaurus.skos.facts import is_retired_by_file
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.models import Description, Term, Vocabulary


def load_imported_graph(vocabulary: Vocabulary, subjects: Iterable[str] | None = None) -> Graph:
    rows = Description.objects.filter(vocabulary=vocabulary).order_by("pk")
    if subjects is not None:
        rows = rows.filter(subject__among=subjects)
    return graphs.from_text("".join(rows.values_list("statements", flat=True)))


def get_imported_node(term: Term) -> str:
    """Return the term's node under the URI that the file gave, which a curator may have changed."""
    ledger = ProvenanceLedger(Term.objects.filter(pk=term.pk))
    return f"<{ledger.detail(term.pk, 'uri') or term.uri}>"


def find_merged_terms(vocabulary: Vocabulary) -> dict[int, int]:
    """Return the id of each replaced term's replacement, unless a file itself has retired it.

    What a file says of a concept that it has retired stays with that concept.
    """
    replaced = vocabulary.terms.filter(retired=True).exclude(replaced_by=None)
    rows = list(replaced.order_by().values_list("pk", "uri", "replaced_by"))
    if not rows:
        return {}
    graph = load_imported_graph(vocabulary, [f"<{uri}>" for _, uri, _ in rows])
    merged = {}
    for term_id, uri, replacement_id in rows:
        if not is_retired_by_file(graph, f"<{uri}>"):
            merged[term_id] = replacement_id
    return merged


def find_term_ids(vocabulary: Vocabulary, ledger: ProvenanceLedger | None = None) -> dict[str, int]:
    """Return the terms' ids by their nodes, under their present URIs and those that files gave."""
    ledger = ledger or ProvenanceLedger(vocabulary.terms.all())
    uris = dict(vocabulary.terms.order_by().values_list("pk", "uri"))
    term_ids = {}
    for term_id in uris:
        if imported_uri := ledger.detail(term_id, "uri"):
            term_ids[f"<{imported_uri}>"] = term_id
    for term_id, uri in uris.items():
        term_ids[f"<{uri}>"] = term_id
    return term_ids
