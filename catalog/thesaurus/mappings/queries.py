"""Reads a term's mappings, in both directions."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.formats.thesaurus.skos import graphs, names
from catalog.thesaurus.models import Term, TermMapping, Vocabulary
from catalog.thesaurus.skos.queries import load_imported_graph

Kind = TermMapping.Kind
_INVERSES: dict[str, Kind] = {Kind.BROAD: Kind.NARROW, Kind.NARROW: Kind.BROAD}


class Mapping(NamedTuple):
    """A link from a term to a concept of another vocabulary, such as an exact match."""

    caption: str
    uri: str
    term: Term | None  # Where the library has the other vocabulary too.

    @property
    def is_web_address(self) -> bool:
        return self.uri.startswith(("http://", "https://"))


class Match(NamedTuple):
    """A mapping as a term's page shows it. It may be stored with the other term."""

    caption: str
    uri: str
    term: Term | None
    pk: int
    label: str = ""  # What an imported file calls a concept that the library lacks.

    @property
    def is_web_address(self) -> bool:
        return Mapping(self.caption, self.uri, self.term).is_web_address


def get_mappings() -> QuerySet[TermMapping]:
    return TermMapping.objects.filter(rejected=False)


def list_mappings(term: Term) -> list[Mapping]:
    return [Mapping(match.caption, match.uri, match.term) for match in list_matches(term)]


def list_matches(term: Term) -> list[Match]:
    """Return the term's own mappings, and those that other terms have to it, by kind."""
    own = list(get_mappings().filter(term=term).order_by("uri"))
    targets = find_terms_by_uri([mapping.uri for mapping in own])
    labels = _read_labels(term.vocabulary, [row.uri for row in own if row.uri not in targets])
    mappings = {}
    for row in own:
        target = next((other for other in targets.get(row.uri, ()) if other != term), None)
        label = labels.get(row.uri, "")
        mappings[row.kind, target or row.uri] = Match(
            Kind(row.kind).label, row.uri, target, row.pk, label
        )
    inward = get_mappings().filter(uri__among=list_uris([term]), term__retired=False)
    for row in inward.exclude(term=term).select_related("term__vocabulary").order_by("pk"):
        kind = _INVERSES.get(row.kind) or Kind(row.kind)
        mappings.setdefault((kind, row.term), Match(kind.label, row.term.uri, row.term, row.pk))
    return sorted(mappings.values(), key=lambda mapping: Kind.labels.index(mapping.caption))


def list_equivalents(mapping: TermMapping) -> list[TermMapping]:
    """Return the mapping and all that say the same: in return, or by a merged term's URI."""
    targets = find_terms_by_uri([mapping.uri]).get(mapping.uri, [])
    outward = get_mappings().filter(
        term=mapping.term_id, kind=mapping.kind, uri__among={mapping.uri, *list_uris(targets)}
    )
    inward = get_mappings().filter(
        term__in=targets,
        kind=_INVERSES.get(mapping.kind, mapping.kind),
        uri__among=list_uris([mapping.term]),
    )
    return list(outward | inward)


def find_exact_matches(term: Term) -> list[Term]:
    """Return the library's other terms that exact matches join to this one.

    An exact match holds in both directions and through a chain, also by an outside concept.
    """
    exact = get_mappings().filter(kind=Kind.EXACT)
    found = [term]
    latest = [term]
    while latest:
        outward = set(exact.filter(term__in=latest).values_list("uri", flat=True))
        inward = exact.filter(uri__among=outward | list_uris(latest)).select_related("term")
        reached = [mapping.term.replaced_by or mapping.term for mapping in inward.order_by("pk")]
        for terms in find_terms_by_uri(outward).values():
            reached += terms
        latest = [other for other in dict.fromkeys(reached) if other not in found]
        found += latest
    return found[1:]


def find_terms_by_uri(uris: Collection[str]) -> dict[str, list[Term]]:
    """Return the library's terms with these URIs. A merged term stands for its replacement."""
    # With the vocabularies named, the index of URIs is used.
    terms = Term.objects.filter(vocabulary__in=Vocabulary.objects.all(), uri__among=uris)
    by_uri = defaultdict(list)
    for term in terms.select_related("vocabulary", "replaced_by").order_by("pk"):
        by_uri[term.uri].append(term.replaced_by or term)
    return dict(by_uri)


def list_uris(terms: Collection[Term]) -> set[str]:
    """Return the URIs of the terms, and of those that have been merged into them."""
    merged = Term.objects.filter(replaced_by__in=terms).order_by()
    return {term.uri for term in terms}.union(merged.values_list("uri", flat=True))


def _read_labels(vocabulary: Vocabulary, uris: Collection[str]) -> dict[str, str]:
    if not uris:
        return {}
    graph = load_imported_graph(vocabulary, [f"<{uri}>" for uri in uris])
    labels: dict[str, str] = {}
    for node, predicate, value in graphs.iter_statements(graph):
        if predicate in (names.LABELS["preferred"], names.LABEL) and graphs.is_literal(value):
            labels.setdefault(node[1:-1], graphs.get_text(value))
    return labels
