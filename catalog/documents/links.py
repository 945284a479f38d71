"""Links are optional, and a library that uses none is not shown them."""

from collections.abc import Collection

from catalog.documents.models import Assignment


def uses_links(document_ids: Collection[int] | None = None) -> bool:
    """Whether any of these documents, or of the whole library, has a term in a link."""
    linked = Assignment.objects.exclude(link="")
    return (
        linked if document_ids is None else linked.filter(document__among=document_ids)
    ).exists()
