"""Rewrites documents' assignments when a term is merged, split or replaced."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from django.db.models import QuerySet

from catalog.database import insert_rows
from catalog.documents.models import Assignment, Document
from catalog.documents.signals import postings_moved
from catalog.thesaurus.term_references import Reassignment, ReferenceLines, TermReferenceHandler

_COLUMNS = ("term_id", "link", "role", "major", "typed")
_MAJOR = _COLUMNS.index("major")


class DocumentTermReferences(TermReferenceHandler):
    def using(self, term_ids: Collection[int]) -> QuerySet[Document]:
        assignments = Assignment.objects.filter(term__among=term_ids)
        documents = Document.objects.filter(pk__in=assignments.values("document"))
        return documents.only("accession", "title", "retracted", "status")

    def caption(self, user: Document) -> tuple[str, str]:
        if user.status == Document.Status.HELD:
            return str(user), ""  # It has no page yet.
        return str(user), user.get_absolute_url()

    def read(self, keys: Collection[int], term_ids: Collection[int]) -> dict[int, ReferenceLines]:
        lines = defaultdict(list)
        for document_id, *line in _load_assignments(keys, term_ids, "document", *_COLUMNS):
            lines[document_id].append(line)
        return dict(lines)

    def passed_on(self, key: int, lines: ReferenceLines, handover: Reassignment) -> ReferenceLines:
        """Return a document's lines with the term replaced.

        A term counts once in a link and role, and is major if either of its lines was.
        """
        new_lines: dict[tuple[int, str, str], list[Any]] = {}
        for term_id, link, role, major, typed in lines:
            new_ids = (
                handover.get_replacement_ids(key) if term_id == handover.term_id else [term_id]
            )
            for new_id in new_ids:
                line = [new_id, link, role, major, typed]
                line = new_lines.setdefault((new_id, link, role), line)
                line[_MAJOR] |= major
        return list(new_lines.values())

    def write(self, lines: Mapping[int, ReferenceLines], term_ids: Collection[int]) -> None:
        # The rows' ids are used again, so that each term keeps its place on the record.
        old_ids = []
        ids_by_document = defaultdict(list)
        for document_id, pk in _load_assignments(lines, term_ids, "document", "pk"):
            old_ids.append(pk)
            ids_by_document[document_id].append(pk)
        Assignment.objects.filter(pk__among=old_ids).delete()

        rows_with_id = []
        rows_without_id = []
        for document_id, document_lines in lines.items():
            free_ids = ids_by_document[document_id]
            for position, line in enumerate(document_lines):
                if position < len(free_ids):
                    rows_with_id.append((free_ids[position], document_id, *line))
                else:
                    rows_without_id.append((document_id, *line))
        insert_rows(Assignment, ("id", "document_id", *_COLUMNS), rows_with_id)
        insert_rows(Assignment, ("document_id", *_COLUMNS), rows_without_id)
        postings_moved.send(Assignment, document_ids=list(lines))


def _load_assignments(
    document_ids: Collection[int], term_ids: Collection[int], *columns: str
) -> list[Any]:
    assignments = Assignment.objects.filter(term__among=term_ids, document__among=document_ids)
    return list(assignments.values_list(*columns))
