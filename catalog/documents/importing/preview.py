"""The preview of an import, which the worker stores for the preview page."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from catalog.documents.importing.plan import PlannedChange
from catalog.documents.importing.summary import ImportSummary
from catalog.documents.models import UNTITLED
from catalog.formats.documents.columns import Column
from catalog.formats.documents.references import format_imprint
from catalog.jobs.models import Job

_FIRST_RECORDS = 5
_MOST_LISTED = 200
_MOST_TERMS = 12
_FILE_NAME = "preview.json"


@dataclass
class Preview:
    unreadable: str = ""  # Why nothing else is known.
    read_as: str = ""
    record_count: int = 0
    new_count: int = 0
    valid_term_count: int = 0
    first_records: list[dict[str, Any]] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    new_roles: list[str] = field(default_factory=list)
    # Each of these has a "count", the "first" of its lines, and how many "more" there are.
    faults: dict[str, Any] = field(default_factory=dict)
    duplicates: dict[str, Any] = field(default_factory=dict)
    warnings: dict[str, Any] = field(default_factory=dict)
    invalid_terms: dict[str, Any] = field(default_factory=dict)
    doubtful: dict[str, Any] = field(default_factory=dict)

    def save(self, job: Job) -> None:
        (job.folder.path / _FILE_NAME).write_text(json.dumps(asdict(self)))

    @classmethod
    def of_job(cls, job: Job) -> "Preview | None":
        """Return the preview that the job stored, if it has stored one."""
        try:
            preview = cls(**json.loads((job.folder.path / _FILE_NAME).read_text()))
        except FileNotFoundError:
            return None
        preview.columns = [Column(*column) for column in preview.columns]
        return preview


def make_preview(summary: ImportSummary) -> Preview:
    """Return the preview of a dry run of one file."""
    [file] = summary.files
    plan = summary.plan
    valid_count, invalid = plan.count_terms()
    invalid_terms = [f"{typed} ({count:,})" for typed, count in invalid.most_common()]
    new_roles = []
    for codes in plan.new_roles.values():
        new_roles += codes
    return Preview(
        read_as=file.read_as,
        record_count=len(file.entries),
        new_count=len(plan.additions),
        valid_term_count=valid_count,
        first_records=[_describe_record(change) for change in plan.additions[:_FIRST_RECORDS]],
        columns=list(file.columns),
        new_roles=new_roles,
        faults=_list_messages(plan.faults, file.name),
        duplicates=_list_messages(plan.duplicates, file.name),
        doubtful=_list_messages(plan.doubtful, file.name),
        warnings=_list_messages(plan.warnings, file.name),
        invalid_terms=_list_first(invalid_terms),
    )


def _list_messages(messages: list[str], file_name: str) -> dict[str, Any]:
    return _list_first([message.replace(f"{file_name}, line", "line") for message in messages])


def _list_first(lines: Sequence[str]) -> dict[str, Any]:
    first = lines[:_MOST_LISTED]
    return {"count": len(lines), "first": first, "more": len(lines) - len(first)}


def _describe_record(change: PlannedChange) -> dict[str, Any]:
    """Return what the page shows of a record: its citation, and which terms are valid."""
    record = change.record
    is_valid_by_term = {line.typed: line.term_id is not None for line in change.lines}
    terms = list(is_valid_by_term.items())
    return {
        "line": record.line,
        "accession": record.accession,
        "journal": record.journal,
        "volume": record.volume,
        "pages": record.pages,
        "year": record.year,
        "imprint": format_imprint(record),
        "retracted": record.retracted,
        "title": record.title or UNTITLED,
        "author_names": record.authors,
        "terms": terms[:_MOST_TERMS],
        "more_terms": len(terms[_MOST_TERMS:]),
    }
