"""The thesaurus from A to Z, in clusters as in Horvath 1967, Figure 1."""

from collections.abc import Iterable, Iterator
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

from django import forms

from catalog.database import chunked
from catalog.reports.compiling.term_index import TermIndex
from catalog.reports.compiling.thesaurus_headings import (
    AND,
    OR,
    SEE,
    ThesaurusHeading,
    add_clusters,
    find_see_references,
    read_term_headings,
)
from catalog.reports.fixed_width import fill
from catalog.reports.index import register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    Paragraph,
    TableColumn,
    TableRow,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import (
    Face,
    Span,
    make_italic,
)
from catalog.thesaurus.models import EntryTerm

WIDTH = 54
MIN_TAG_EMS = 1.7
CLUSTERS_PER_QUERY = 250
HIDDEN_ENTRIES = "Hidden entries"
_get_filing_key = attrgetter("filing_key")


class ThesaurusRow(NamedTuple):
    heading: ThesaurusHeading
    section: str


class ThesaurusOptions(Options):
    notes = forms.BooleanField(label="Scope notes and definitions", required=False, initial=True)
    term_codes = forms.BooleanField(label="Seven-digit term codes", required=False, initial=False)
    hidden_entries = forms.BooleanField(
        label="Hidden entries",
        help_text="Misspellings and abbreviations, in a section of their own after Z.",
        required=False,
        initial=False,
    )


@register
class Thesaurus(TermIndex[ThesaurusRow]):
    kind = "thesaurus"
    title = "Thesaurus"
    purpose = (
        "Every term with its synonyms and its broader, narrower and related terms, "
        "section by section, and SEE references from the words that are not used."
    )
    when_empty = "There are no terms. Import a thesaurus, or index these documents."
    options_form = ThesaurusOptions

    def rows(self) -> Iterator[ThesaurusRow]:
        labels = self.selection.labels
        references = find_see_references(self.terms, EntryTerm.PRINTED_KINDS, labels)
        for division, section in self.divisions.items():
            headings = [*read_term_headings(self.terms_of(division), labels), *references[division]]
            headings.sort(key=_get_filing_key)
            for batch in chunked(headings, CLUSTERS_PER_QUERY):
                for heading in add_clusters(batch, self.options["notes"], labels):
                    yield ThesaurusRow(heading, section)
        if self.options["hidden_entries"]:
            hidden_references = find_see_references(self.terms, [EntryTerm.Kind.HIDDEN], labels)
            for heading in sorted(chain(*hidden_references.values()), key=_get_filing_key):
                yield ThesaurusRow(heading, HIDDEN_ENTRIES)

    def record(self, row: ThesaurusRow) -> dict[str, Any]:
        heading = row.heading
        return {
            **heading.identify(),
            "section": row.section or None,
            "term_code": heading.term_code or None,
            "lines": [line._asdict() for line in heading.lines],
        }

    def layout(self) -> Layout:
        legend = (
            "SF seen from · PO post on (broader) · GT generic to (narrower) · RT related term · "
            "SN scope note · DF definition"
        )
        return Layout(WIDTH, legend=legend)

    def entries(self, rows: Iterable[ThesaurusRow]) -> Iterator[IndexEntry]:
        for heading, section in rows:
            pieces = heading.label.split()
            if self.options["term_codes"] and heading.term_code:
                pieces.append(f"[{heading.term_code}]")
            head = []
            lines = []
            if heading.term:  # Only a term that may be assigned is set in bold.
                head = fill(pieces, WIDTH - len(CONTINUED))
            else:
                lines = fill(pieces, WIDTH)
            for tag, text in heading.lines:
                if tag in (AND, OR):
                    tag = tag.rjust(len(SEE))
                lines += fill(text.split(), WIDTH, f"   {tag} ")
            yield IndexEntry(lines, heading.label, head, heading.letter, section, spaced=True)

    def page_style(self) -> PageStyle:
        return PageStyle(19, legend=self.layout().legend, type_size=8.5)

    def typeset_entries(self, rows: Iterable[ThesaurusRow]) -> Iterator[TypesetEntry]:
        for heading, section in rows:
            spans = [Span(heading.label, Face.BOLD if heading.term else Face.ROMAN)]
            if self.options["term_codes"] and heading.term_code:
                spans.append(Span(f" [{heading.term_code}]"))
            body = []
            for tag, text in heading.lines:
                tag_width = max(measure_text(tag, Face.ITALIC), MIN_TAG_EMS)
                cells = [[make_italic(tag)], [Span(text)]]
                body.append(TableRow([TableColumn(tag_width), TableColumn()], cells, 1))
            head = [Paragraph(spans)]
            yield TypesetEntry(body, heading.label, head, heading.letter, section, spaced=True)
