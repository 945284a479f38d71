"""What an import would do, kept by the worker for the preview's page."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from typing import Any

from catalog.documents.importing.plan import PlannedChange
from catalog.documents.importing.summary import ImportSummary
from catalog.documents.models import UNTITLED
from catalog.formats.documents.columns import Column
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

    def save(self, job: Job) -> None:
        (job.folder.path / _FILE_NAME).write_text(json.dumps(asdict(self)))

    @classmethod
    def of_job(cls, job: Job) -> "Preview | None":
        try:
            preview = cls(**json.loads((job.folder.path / _FILE_NAME).read_text()))
        except FileNotFoundError:
            return None
        preview.columns = [Column(*column) for column in preview.columns]
        return preview


def make_preview(summary: ImportSummary) -> Preview:
    [file], plan = summary.files, summary.plan
    lines = [line for change in plan.changes for line in change.lines]
    invalid = Counter(line.typed for line in lines if line.term_id is None)

    def by_line(messages: list[str]) -> dict[str, Any]:
        return _listing([each.replace(f"{file.name}, line", "line") for each in messages])

    return Preview(
        read_as=file.read_as,
        record_count=len(file.entries),
        new_count=len(plan.additions),
        valid_term_count=len(lines) - invalid.total(),
        first_records=[_shown(change) for change in plan.additions[:_FIRST_RECORDS]],
        columns=list(file.columns),
        new_roles=[code for codes in plan.new_roles.values() for code in codes],
        faults=by_line(plan.faults),
        duplicates=by_line(plan.duplicates),
        warnings=by_line(plan.warnings),
        invalid_terms=_listing([f"{typed} ({n:,})" for typed, n in invalid.most_common()]),
    )


def _listing(lines: Sequence[str]) -> dict[str, Any]:
    first = lines[:_MOST_LISTED]
    return {"count": len(lines), "first": first, "more": len(lines) - len(first)}


def _shown(change: PlannedChange) -> dict[str, Any]:
    record = change.record
    terms = list({line.typed: line.term_id is not None for line in change.lines}.items())
    cited = ("line", "accession", "journal", "volume", "pages", "year")
    return {name: getattr(record, name) for name in cited} | {
        "title": record.title or UNTITLED,
        "author_names": record.authors,
        "terms": terms[:_MOST_TERMS],
        "more_terms": len(terms[_MOST_TERMS:]),
    }
