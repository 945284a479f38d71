"""Adds or removes terms across many documents. No alerts are sent unless asked for."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from catalog.accounts.models import User
from catalog.documents.editing.indexing import IndexingLine, load_lines, set_indexing
from catalog.documents.history.revisions import record_revision
from catalog.documents.models import Assignment, Revision
from catalog.documents.visibility import editable_documents


def add_to_all(
    document_ids: Collection[int], lines: list[IndexingLine], actor: User, alerts: bool = False
) -> Revision | None:
    """Add the same lines to every document, as one revision."""
    description = f"Added “{_describe_lines(lines)}” across a search"
    return add_to_each(dict.fromkeys(document_ids, lines), actor, description, alerts)


def add_to_each(
    lines: Mapping[int, list[IndexingLine]], actor: User, description: str, alerts: bool = False
) -> Revision | None:
    """Add its own lines to each document, as one revision. A deleted document is skipped."""
    with record_revision(lines, actor, description) as result:
        documents = editable_documents().filter(pk__among=lines)
        document_ids = list(documents.values_list("pk", flat=True))
        stored = _load_lines_by_document(document_ids)
        set_indexing({pk: stored[pk] + lines[pk] for pk in document_ids}, alerts=alerts)
    return result.revision


def remove_from_all(
    document_ids: Collection[int], lines: list[IndexingLine], actor: User, alerts: bool = False
) -> Revision | None:
    """Remove these terms from every document, as one revision.

    A line with no link, or no role, stands for the term in every link or role.
    """
    term_ids = [line.term_id for line in lines]
    assignments = Assignment.objects.filter(document__among=document_ids, term__among=term_ids)
    affected_ids = set(assignments.values_list("document", flat=True))
    description = f"Removed “{_describe_lines(lines)}” across a search"
    with record_revision(affected_ids, actor, description) as result:
        stored = _load_lines_by_document(affected_ids)
        remaining = {}
        for pk in affected_ids:
            remaining[pk] = [line for line in stored[pk] if not _is_among(line, lines)]
        set_indexing(remaining, alerts=alerts)
    return result.revision


def _is_among(stored: IndexingLine, lines: list[IndexingLine]) -> bool:
    return any(
        stored.term_id == line.term_id
        and line.link in ("", stored.link)
        and line.role in ("", stored.role)
        for line in lines
    )


def _describe_lines(lines: list[IndexingLine]) -> str:
    return " + ".join(dict.fromkeys(line.typed for line in lines))


def _load_lines_by_document(document_ids: Collection[int]) -> defaultdict[int, list[IndexingLine]]:
    lines = defaultdict(list)
    for pk, line in load_lines(document_ids):
        lines[pk].append(line)
    return lines
