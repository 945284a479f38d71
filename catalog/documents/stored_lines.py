"""Documents' present indexing, for the writes that replace only a part of it."""

from collections.abc import Collection, Iterator

from catalog.documents.indexing import Line
from catalog.documents.models import Assignment, InvalidTerm

_DETAILS = ("typed", "link", "role", "major")


def stored_lines(document_ids: Collection[int]) -> Iterator[tuple[int, Line]]:
    """Valid and invalid terms with their document's key. Every line names its vocabulary."""
    assigned = Assignment.objects.filter(document__among=document_ids)
    for pk, *line in assigned.values_list("document", "term", *_DETAILS, "term__vocabulary"):
        yield pk, Line(*line)
    invalid = InvalidTerm.objects.filter(document__among=document_ids)
    for pk, *line in invalid.values_list("document", *_DETAILS, "vocabulary", "proposed_by"):
        yield pk, Line(None, *line)
