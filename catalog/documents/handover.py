"""The documents' part when a term is merged, split or replaced."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from django.db.models import QuerySet

from catalog.database import insert_rows
from catalog.documents.models import Assignment, Document
from catalog.documents.signals import postings_moved
from catalog.thesaurus.holders import Handover, Holder, Lines

_COLUMNS = ("term_id", "link", "role", "major", "typed")


class DocumentHolder(Holder):
    def using(self, term_ids: Collection[int]) -> QuerySet[Document]:
        assigned = Assignment.objects.filter(term__among=term_ids)
        return Document.objects.filter(pk__in=assigned.values("document")).only(
            "accession", "title", "status"
        )

    def caption(self, user: Document) -> tuple[str, str]:
        return str(user), "" if user.status == Document.Status.HELD else user.get_absolute_url()

    def read(self, keys: Collection[int], term_ids: Collection[int]) -> dict[int, Lines]:
        lines = defaultdict(list)
        for document_id, *line in _assignments(keys, term_ids, "document", *_COLUMNS):
            lines[document_id].append(line)
        return dict(lines)

    def passed_on(self, key: int, lines: Lines, handover: Handover) -> Lines:
        """A term counts once in a link and role, and is major if either of its lines was."""
        kept: dict[tuple[int, str, str], list[Any]] = {}
        for term_id, link, role, major, typed in lines:
            for heir in handover.heirs_for(key) if term_id == handover.term_id else [term_id]:
                line = kept.setdefault((heir, link, role), [heir, link, role, major, typed])
                line[3] |= major
        return list(kept.values())

    def write(self, lines: Mapping[int, Lines], term_ids: Collection[int]) -> None:
        # The rows' keys are used again, so that each term keeps its place on the record.
        places = defaultdict(list)
        for document_id, pk in _assignments(lines, term_ids, "document", "pk"):
            places[document_id].append(pk)
        Assignment.objects.filter(pk__among=(pk for own in places.values() for pk in own)).delete()
        in_place, added = [], []
        for document_id, own in lines.items():
            free = places[document_id]
            in_place += [(pk, document_id, *line) for pk, line in zip(free, own, strict=False)]
            added += [(document_id, *line) for line in own[len(free) :]]
        insert_rows(Assignment, ("id", "document_id", *_COLUMNS), in_place)
        insert_rows(Assignment, ("document_id", *_COLUMNS), added)
        postings_moved.send(Assignment, document_ids=list(lines))


def _assignments(keys: Collection[int], term_ids: Collection[int], *columns: str) -> list[Any]:
    rows = Assignment.objects.filter(term__among=term_ids, document__among=keys)
    return list(rows.values_list(*columns))
