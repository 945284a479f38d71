"""Reading compounds."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from catalog.documents.compounds.models import Compound
from catalog.documents.queries import editable_documents
from catalog.formats.documents.record import CompoundRecord

# What an indexer or a file says of a compound: fields of the model and of the record alike.
RECORD_FIELDS = (
    *("name", "synonyms", "qualifier", "formula", "classified"),
    *("basic_class", "cross_classes", "keywords"),
)


def get_compounds_by_document(
    document_ids: Iterable[int],
) -> defaultdict[int, list[CompoundRecord]]:
    found = defaultdict(list)
    for row in map(
        dict,
        Compound.objects.filter(document__among=document_ids).values("document", *RECORD_FIELDS),
    ):
        found[row.pop("document")].append(CompoundRecord(**row))
    return found


def get_compounds_with_bad_formulas() -> QuerySet[Compound]:
    unread = Compound.objects.filter(document__in=editable_documents()).exclude(formula_fault="")
    return unread.select_related("document").order_by("document__accession_key", "position", "pk")
