"""Adding or removing terms across many documents. No alerts are sent unless asked for."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from catalog.accounts.models import User
from catalog.documents.indexing import Line, set_indexing
from catalog.documents.models import Assignment, Revision
from catalog.documents.queries import editable_documents
from catalog.documents.revisions import revising
from catalog.documents.stored_lines import stored_lines


def add_to_all(
    document_ids: Collection[int], lines: list[Line], actor: User, alerts: bool = False
) -> Revision | None:
    named = " + ".join(dict.fromkeys(line.typed for line in lines))
    description = f"Added “{named}” across a search"
    return add_to_each(dict.fromkeys(document_ids, lines), actor, description, alerts)


def add_to_each(
    lines: Mapping[int, list[Line]], actor: User, description: str, alerts: bool = False
) -> Revision | None:
    """Each document keeps the terms that it has. One that has been deleted is passed over."""
    with revising(lines, actor, description) as outcome:
        keys = list(editable_documents().filter(pk__among=lines).values_list("pk", flat=True))
        present = _lines_of(keys)
        set_indexing({pk: present[pk] + lines[pk] for pk in keys}, alerts=alerts)
    return outcome.revision


def remove_from_all(
    document_ids: Collection[int], lines: list[Line], actor: User, alerts: bool = False
) -> Revision | None:
    """A line with no link, or no role, stands for the term in every link or role."""

    def is_named(stored: Line) -> bool:
        return any(
            stored.term_id == line.term_id
            and line.link in ("", stored.link)
            and line.role in ("", stored.role)
            for line in lines
        )

    having = Assignment.objects.filter(
        document__among=document_ids, term__among=[line.term_id for line in lines]
    )
    affected = set(having.values_list("document", flat=True))
    named = " + ".join(dict.fromkeys(line.typed for line in lines))
    with revising(affected, actor, f"Removed “{named}” across a search") as outcome:
        present = _lines_of(affected)
        kept = {pk: [line for line in present[pk] if not is_named(line)] for pk in affected}
        set_indexing(kept, alerts=alerts)
    return outcome.revision


def _lines_of(document_ids: Collection[int]) -> defaultdict[int, list[Line]]:
    lines = defaultdict(list)
    for pk, line in stored_lines(document_ids):
        lines[pk].append(line)
    return lines
