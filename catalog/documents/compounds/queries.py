"""Database reads of compounds."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.db.models import QuerySet

from catalog.documents.compounds.models import Compound
from catalog.documents.visibility import editable_documents
from catalog.formats.documents.record import CompoundRecord

# What an indexer or a file says of a compound: fields of the model and of the record alike.
RECORD_FIELDS = (
    "name",
    "synonyms",
    "qualifier",
    "formula",
    "classified",
    "basic_class",
    "cross_classes",
    "keywords",
)


def get_compounds_by_document(
    document_ids: Iterable[int],
) -> defaultdict[int, list[CompoundRecord]]:
    records = defaultdict(list)
    compounds = Compound.objects.filter(document__among=document_ids)
    for row in compounds.values("document", *RECORD_FIELDS):
        records[row["document"]].append(build_record(row))
    return records


def build_record(row: Mapping[str, Any]) -> CompoundRecord:
    """Build a record from a row of `values()` that has the `RECORD_FIELDS`."""
    return CompoundRecord(**{name: row[name] for name in RECORD_FIELDS})


def get_compounds_with_bad_formulas() -> QuerySet[Compound]:
    return (
        Compound.objects.filter(document__in=editable_documents())
        .exclude(formula_fault="")
        .select_related("document")
        .order_by("document__accession_key", "position", "pk")
    )
