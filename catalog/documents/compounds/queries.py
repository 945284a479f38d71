"""Reading compounds."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import QuerySet

from catalog.documents.compounds.models import Compound
from catalog.documents.queries import editable_documents
from catalog.formats.documents.record import CompoundRecord

# What an indexer or a file says of a compound: fields of the model and of the record alike.
GIVEN = (
    *("name", "synonyms", "qualifier", "formula", "classified"),
    *("basic_class", "cross_classes", "keywords"),
)


def compounds_of(document_ids: Iterable[int]) -> defaultdict[int, list[CompoundRecord]]:
    found = defaultdict(list)
    for row in map(
        dict, Compound.objects.filter(document__among=document_ids).values("document", *GIVEN)
    ):
        found[row.pop("document")].append(CompoundRecord(**row))
    return found


def with_unread_formulas() -> QuerySet[Compound]:
    unread = Compound.objects.filter(document__in=editable_documents()).exclude(formula_fault="")
    return unread.select_related("document").order_by("document__accession_key", "position", "pk")
