"""Keeps mappings pointing to the library's terms when those terms' URIs change."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import QuerySet

from catalog.thesaurus.models import Term, TermMapping, Vocabulary


@contextmanager
def follow_uri_changes(terms: QuerySet[Term]) -> Iterator[None]:
    """Point the mappings to these terms at the URIs that the terms have after the block."""
    mapped = terms.filter(uri__in=TermMapping.objects.values("uri")).order_by()
    old_uris = dict(mapped.values_list("pk", "uri"))
    yield
    for term_id, uri in Term.objects.filter(pk__among=old_uris).values_list("pk", "uri"):
        if uri != old_uris[term_id]:
            _point_mappings(old_uris[term_id], uri)


def _point_mappings(old_uri: str, new_uri: str) -> None:
    if Term.objects.filter(vocabulary__in=Vocabulary.objects.all(), uri=old_uri).exists():
        return  # They still lead to a term.
    for mapping in TermMapping.objects.filter(uri=old_uri):
        if TermMapping.objects.filter(
            term=mapping.term_id, kind=mapping.kind, uri=new_uri
        ).exists():
            mapping.delete()
        else:
            mapping.uri = new_uri
            mapping.save(update_fields=["uri"])
