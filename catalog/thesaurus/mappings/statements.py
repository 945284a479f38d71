"""Reads mappings from SKOS statements."""

from collections.abc import Iterator

from catalog.formats.thesaurus.skos.names import expand
from catalog.thesaurus.models.mappings import MAX_URI_LENGTH, TermMapping

PREDICATES = {kind: expand(f"skos:{kind}") for kind in TermMapping.Kind.values}
_KINDS = {predicate: kind for kind, predicate in PREDICATES.items()}


def iter_mappings(properties: list[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Yield the kind and URI of each mapping that the library can hold. Others are only kept."""
    for predicate, value in properties:
        if predicate in _KINDS and value.startswith("<") and len(value) - 2 <= MAX_URI_LENGTH:
            yield _KINDS[predicate], value[1:-1]
