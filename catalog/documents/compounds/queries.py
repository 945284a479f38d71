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
    "cas",
    "inchikey",
    "smiles",
)


def get_compounds_by_document(
    document_ids: Iterable[int], *, with_derived: bool = False
) -> defaultdict[int, list[CompoundRecord]]:
    """Return the compounds. `with_derived` fills in a structure's formula and InChIKey."""
    records = defaultdict(list)
    compounds = Compound.objects.filter(document__among=document_ids)
    for row in compounds.values("document", "derived_formula", "derived_inchikey", *RECORD_FIELDS):
        if with_derived:
            row["formula"] = row["formula"] or row["derived_formula"]
            row["inchikey"] = row["inchikey"] or row["derived_inchikey"]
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
