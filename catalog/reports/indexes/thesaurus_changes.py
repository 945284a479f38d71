"""The changes to the thesaurus between two dates, or in one edition."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms

from catalog.accounts.access import Access
from catalog.errors import Refusal
from catalog.reports.fixed_width import fill
from catalog.reports.index import Index, register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.selection import Selection
from catalog.reports.typesetting.blocks import (
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    make_bold,
)
from catalog.thesaurus.history.term_changes import (
    TITLES,
    DatedTermChange,
    list_changes_between,
    list_dated_changes,
)
from catalog.thesaurus.models import Change

WIDTH = 72
_TABLE_COLUMNS = (TableColumn(4.5), TableColumn())
_LATEST = "latest"


def _parse_day(text: str) -> date | None:
    if not text:
        return None
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise forms.ValidationError(f"“{text}” is not a day written as 1979-05-31.") from None


def _check_day(text: str) -> None:
    _parse_day(text)


def _make_day_field(label: str) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text="Written as 1979-05-31. That day is included.",
        initial="",
        required=False,
        validators=[_check_day],
    )


class ChangeOptions(Options):
    changed_from = _make_day_field("Changed from")
    changed_to = _make_day_field("Changed up to")
    edition = forms.RegexField(
        rf"^({_LATEST}|[0-9]{{1,15}})$",
        label="One import only",
        help_text=f"Its number in the history, or “{_LATEST}”.",
        error_messages={"invalid": f"Give the number of a change in the history, or “{_LATEST}”."},
        initial="",
        required=False,
    )

    def clean(self) -> None:
        first_day = _parse_day(self.cleaned_data.get("changed_from", ""))
        last_day = _parse_day(self.cleaned_data.get("changed_to", ""))
        if first_day and last_day and first_day > last_day:
            raise forms.ValidationError("The dates run backwards.")


@dataclass(frozen=True)
class _ChangeSelection(Selection):
    """A selection that describes itself by its days, not by its documents."""

    period: str = ""

    def describe(self) -> str:
        return f"{self.vocabulary or 'Every vocabulary'} · {self.period}"


@register
class ThesaurusChanges(Index[DatedTermChange]):
    kind = "thesaurus-changes"
    title = "Changes to the thesaurus"
    purpose = (
        "The terms that are new, renamed, moved, replaced, split or gone: between two dates, "
        "or in one edition."
    )
    when_empty = "No term has changed in that time. Try other dates."
    access = Access.INDEXER
    needs_documents = False
    options_form = ChangeOptions

    def __init__(self, selection: Selection, options: Mapping[str, Any] | None = None) -> None:
        super().__init__(selection, options)
        self.first_day = _parse_day(self.options["changed_from"]) or selection.since
        self.last_day = _parse_day(self.options["changed_to"]) or selection.until
        self.edition = self._find_edition()
        values: dict[str, Any] = vars(selection) | {"period": self._describe_period()}
        self.selection = _ChangeSelection(**values)

    def rows(self) -> Iterator[DatedTermChange]:
        if self.edition:
            return iter(list_dated_changes([self.edition]))
        return iter(list_changes_between(self.selection.vocabulary, self.first_day, self.last_day))

    def record(self, row: DatedTermChange) -> dict[str, Any]:
        line = row.line
        day = row.day.isoformat()
        return {"change": line.kind, "term": line.term, "detail": line.detail, "date": day}

    def layout(self) -> Layout:
        return Layout(WIDTH, "Date        Term, and what became of it")

    def entries(self, rows: Iterable[DatedTermChange]) -> Iterator[IndexEntry]:
        for day, line in rows:
            lead = f"{day.isoformat()}  "
            lines = fill(line.term.split(), WIDTH, lead)
            if line.detail:
                lines += fill(line.detail.split(), WIDTH, " " * (len(lead) + 2))
            yield IndexEntry(lines, line.term, part=TITLES[line.kind])

    def page_style(self) -> PageStyle:
        return PageStyle(26, make_heads(_TABLE_COLUMNS, "Date", "Term, and what became of it"))

    def typeset_entries(self, rows: Iterable[DatedTermChange]) -> Iterator[TypesetEntry]:
        for day, line in rows:
            body = [TableRow(_TABLE_COLUMNS, [[Span(day.isoformat())], [make_bold(line.term)]])]
            body.append(TableRow(_TABLE_COLUMNS, [[], [Span(line.detail)]], indent=1))
            yield TypesetEntry(body, line.term, part=TITLES[line.kind])

    def _find_edition(self) -> Change | None:
        wanted = self.options["edition"]
        if not wanted:
            return None
        imports = Change.objects.exclude(import_record=None)
        if wanted != _LATEST:
            imports = imports.filter(pk=wanted)
        else:
            imports = imports.filter(undoes=None, undone_by=None)
            if self.selection.vocabulary:
                imports = imports.filter(import_record__vocabulary=self.selection.vocabulary)
        edition = imports.first()
        if edition is None:
            raise Refusal("The history has no such import of a thesaurus.")
        return edition

    def _describe_period(self) -> str:
        if self.edition:
            return f"Change {self.edition.pk}: {self.edition}"
        if self.first_day and self.last_day:
            return f"From {self.first_day} to {self.last_day}"
        if self.first_day:
            return f"From {self.first_day}"
        if self.last_day:
            return f"Up to {self.last_day}"
        return "Since the history began"
