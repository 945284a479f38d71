"""Reads the stored statements that SKOS files brought."""

from collections.abc import Iterable
from typing import NamedTuple

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.models import Description, Term, Vocabulary


class Mapping(NamedTuple):
    """A link from a term to a concept of another vocabulary, such as an exact match."""

    caption: str
    uri: str
    term: Term | None  # Where the library has the other vocabulary too.

    @property
    def is_web_address(self) -> bool:
        return self.uri.startswith(("http://", "https://"))


def load_imported_graph(vocabulary: Vocabulary, subjects: Iterable[str] | None = None) -> Graph:
    rows = Description.objects.filter(vocabulary=vocabulary).order_by("pk")
    if subjects is not None:
        rows = rows.filter(subject__among=subjects)
    return graphs.from_text("".join(rows.values_list("statements", flat=True)))


def get_imported_node(term: Term) -> str:
    """Return the term's node under the URI that the file gave, which a curator may have changed."""
    ledger = ProvenanceLedger(Term.objects.filter(pk=term.pk))
    return f"<{ledger.detail(term.pk, 'uri') or term.uri}>"


def list_mappings(term: Term) -> list[Mapping]:
    node = get_imported_node(term)
    graph = load_imported_graph(term.vocabulary, [node])
    links = []
    for predicate, caption in names.MAPPINGS.items():
        for value in sorted(graphs.get_objects(graph, node, predicate)):
            if value.startswith("<"):
                links.append((caption, value[1:-1]))
    if not links:
        return []
    targets = Term.objects.filter(
        vocabulary__in=Vocabulary.objects.all(), uri__among=[uri for _, uri in links]
    )
    by_uri = {target.uri: target for target in targets.select_related("vocabulary")}
    return [Mapping(caption, uri, by_uri.get(uri)) for caption, uri in links]
