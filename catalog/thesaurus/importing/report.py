"""Sets out an import for its preview: removals and renames first, with what they touch."""

from collections.abc import Collection, Iterator
from typing import Any

from catalog.thesaurus.history.term_changes import GONE, MOVED, RENAMED, REPLACED, SPLIT
from catalog.thesaurus.importing.summary import ChangeCount, ImportSummary
from catalog.thesaurus.queries.hierarchy import find_descendant_ids
from catalog.thesaurus.term_references import TERM_REFERENCE_HANDLERS
from catalog.words import format_count

_MOST_LINES = 200
_MOST_RECORDS = 8


def list_sections(summary: ImportSummary) -> list[dict[str, Any]]:
    """Return the sections of a job's page, as `Job.changes` holds them."""
    sections: list[dict[str, Any]] = []
    for kind in (GONE, REPLACED, SPLIT, RENAMED):
        sections.extend(_describe_terms(summary, kind))
    for change in summary.changes:
        if change.deed == "removed":
            section = _describe_count(summary, change)
            section["is_open"] = True
            section["touches"] = _list_records(summary, summary.get_touched_ids(change))
            sections.append(section)
    sections.extend(_describe_terms(summary, MOVED))
    for change in summary.changes:
        if change.deed != "removed":
            sections.append(_describe_count(summary, change))
    return sections


def _describe_count(summary: ImportSummary, change: ChangeCount) -> dict[str, Any]:
    action = f"to be {change.deed}" if summary.dry_run else change.deed
    return {
        "what": f"{change.counted} {action}",
        "examples": change.examples,
        "more": change.number - len(change.examples),
    }


def _describe_terms(summary: ImportSummary, kind: str) -> Iterator[dict[str, Any]]:
    """Yield the section on the terms that are renamed, say, if there are any."""
    lines = [line for line in summary.term_changes if line.kind == kind]
    if not lines:
        return
    term_ids = {line.term_id for line in lines}
    if kind == MOVED:
        term_ids = find_descendant_ids(term_ids)
    action = f"to be {kind}" if summary.dry_run and kind != GONE else kind
    yield {
        "what": f"{format_count(len(lines), 'term')} {action}",
        "examples": [summary.describe_line(line) for line in lines[:_MOST_LINES]],
        "more": max(0, len(lines) - _MOST_LINES),
        "is_open": True,
        "touches": _list_records(summary, term_ids),
    }


def _list_records(summary: ImportSummary, term_ids: Collection[int]) -> list[dict[str, Any]]:
    """Return the documents and the profiles that refer to these terms: a count, and the first."""
    touches = []
    for kind, record_ids in summary.find_references(term_ids).items():
        if not record_ids:
            continue
        handler = TERM_REFERENCE_HANDLERS[kind]
        model = handler.using([]).model
        first = model._default_manager.filter(pk__among=record_ids)[:_MOST_RECORDS]
        records = [handler.caption(record) for record in first]
        touches.append(
            {
                "what": format_count(len(record_ids), kind.singular),
                "records": records,
                "more": len(record_ids) - len(records),
            }
        )
    return touches
