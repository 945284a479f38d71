"""A person's list of documents."""

from collections.abc import Iterable

from django.db import transaction
from pyroaring import BitMap

from catalog.errors import Refusal
from catalog.search.personal.models import ListedDocument
from catalog.search.personal.owners import Owner

# The list is passed to exports and prints in an address, which proxies limit to about 8 kB.
MOST_DOCUMENTS = 500


def get_listed_ids(owner: Owner, collection: BitMap) -> list[int]:
    """Return the listed documents that the person may see now, in the order of adding."""
    rows = ListedDocument.objects.filter(**owner).order_by("pk")
    return [pk for pk in dict.fromkeys(rows.values_list("document", flat=True)) if pk in collection]


@transaction.atomic
def add_documents(owner: Owner, document_ids: Iterable[int], collection: BitMap) -> int:
    """Add those that are not yet listed and return their number, or raise `Refusal`."""
    listed = set(get_listed_ids(owner, collection))
    new_ids = [pk for pk in dict.fromkeys(document_ids) if pk not in listed]
    if any(pk not in collection for pk in new_ids):
        raise Refusal("Nothing was added: a ticked document is no longer there. Tick them again.")
    if len(listed) + len(new_ids) > MOST_DOCUMENTS:
        raise Refusal(
            f"Nothing was added: a list holds {MOST_DOCUMENTS} documents, and yours has "
            f"{len(listed)}. Export it and clear it, or tick fewer."
        )
    ListedDocument.objects.bulk_create(ListedDocument(**owner, document_id=pk) for pk in new_ids)
    return len(new_ids)


def remove_documents(owner: Owner, document_ids: Iterable[int]) -> None:
    ListedDocument.objects.filter(**owner, document__among=document_ids).delete()


def clear_list(owner: Owner) -> None:
    ListedDocument.objects.filter(**owner).delete()
