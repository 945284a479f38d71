"""Each heading followed by short citations, with see and see-also references."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from django import forms

from catalog import words
from catalog.documents.models import Assignment
from catalog.reports.compiling.dictionary_headings import DictionaryHeading, list_headings
from catalog.reports.compiling.see_also import find_see_also
from catalog.reports.compiling.short_citations import ShortCitation, read_short_citations
from catalog.reports.fixed_width import fill, flush_left, measure_column, measure_width
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import Block, Paragraph, TableColumn, TableRow
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.metrics import measure_widest
from catalog.reports.typesetting.spans import (
    Span,
    is_right_to_left,
    make_bold,
    make_italic,
    make_link,
)
from catalog.thesaurus.models import PostOn, Role

WIDTH = 100
INDENT = "  "
MIN_CITATION_EMS = 17
MIN_NUMBER_WIDTH = 4
MAX_NUMBER_WIDTH = 16  # A longer one takes a line of its own.


class SubjectRow(NamedTuple):
    heading: DictionaryHeading
    # The citations under each subheading. Those under none come first, with the key "".
    groups: dict[str, list[ShortCitation]]
    see_also: Sequence[DictionaryHeading] = ()
    document_count: int = 0  # Also where they are too many to be cited.


class SubjectOptions(Options):
    subheadings = forms.BooleanField(label="Roles as subheadings", required=False, initial=False)
    major_only = forms.BooleanField(
        label="Major terms only",
        help_text="A document that has no major term stands under all of its terms.",
        required=False,
        initial=False,
    )
    generic = forms.BooleanField(
        label="Cite each document under the broader terms too", required=False, initial=False
    )
    sources = forms.BooleanField(
        label="The journal or publisher in each citation", required=False, initial=False
    )
    title_length = forms.IntegerField(
        label="Cut titles at this many characters",
        help_text="0 for whole titles.",
        initial=90,
        min_value=0,
        max_value=1000,
    )
    count_above = forms.FloatField(
        label="Only a count above this percentage",
        help_text="A term on more than this share of the documents prints without its citations.",
        required=False,
        min_value=0,
        max_value=100,
    )

    def clean_title_length(self) -> int:
        length: int = self.cleaned_data["title_length"]
        if 0 < length < 20:
            raise forms.ValidationError("Give 20 or more, or 0 for whole titles.")
        return length


@register
class SubjectIndex(Index[SubjectRow]):
    kind = "subject-index"
    title = "Subject index"
    purpose = (
        "Each heading followed by short citations of its documents, "
        "with see and see-also references."
    )
    when_empty = "These documents have no terms from the thesaurus. Index them first."
    options_form = SubjectOptions

    def rows(self) -> Iterator[SubjectRow]:
        cited_term_ids = self._list_cited_term_ids()
        headings = list_headings(cited_term_ids, self.selection.labels)
        places = {heading.term: place for place, heading in enumerate(headings)}
        see_also_ids = find_see_also(cited_term_ids)
        for heading in headings:
            if heading.term is None:
                yield SubjectRow(heading, {})
                continue
            see_also_places = sorted(places[term_id] for term_id in see_also_ids[heading.term])
            see_also = [headings[place] for place in see_also_places]
            groups, count = self._group_citations(cited_term_ids[heading.term])
            yield SubjectRow(heading, groups, see_also, count)

    def record(self, row: SubjectRow) -> dict[str, Any]:
        if row.heading.see:
            return {**row.heading.identify(), "see": row.heading.see}
        citations = []
        for subheading, group in row.groups.items():
            citations += [_describe_citation(citation, subheading) for citation in group]
        return {
            **row.heading.identify(),
            "count": row.document_count,
            "citations": citations,
            "see_also": [heading.label for heading in row.see_also],
        }

    def layout(self) -> Layout:
        return Layout(WIDTH, "Heading, with number and citation", self._legend)

    def entries(self, rows: Iterable[SubjectRow]) -> Iterator[IndexEntry]:
        for row in rows:
            heading = row.heading
            head = []
            if heading.see:
                lines = fill([*heading.printed.split(), " see ", *heading.see.split()], WIDTH)
            else:
                head = fill(heading.printed.split(), WIDTH - len(CONTINUED))
                lines = self._format_lines(row)
            yield IndexEntry(lines, heading.label, head, heading.letter, heading.part, spaced=True)

    def page_style(self) -> PageStyle:
        width = self._number_column.width + MIN_CITATION_EMS
        return PageStyle(width, legend=self._legend, type_size=8, smallest_type=7.5, columns=3)

    def typeset_entries(self, rows: Iterable[SubjectRow]) -> Iterator[TypesetEntry]:
        for row in rows:
            heading = row.heading
            entry = TypesetEntry([], heading.label, letter=heading.letter, part=heading.part)
            if heading.see:
                spans = [Span(heading.printed), make_italic("  see "), Span(heading.see)]
                yield entry._replace(body=[Paragraph(spans, hang=2)], spaced=True)
                continue
            head = [Paragraph([make_bold(heading.printed)], hang=2)]
            body: list[Block] = []
            if row.see_also:
                body.append(_typeset_see_also(row.see_also))
            if not row.groups:
                body.append(Paragraph([make_italic(_format_count(row.document_count))], indent=1))
            body += map(self._typeset_citation, row.groups.get("", []))
            yield entry._replace(body=body, heading=head, spaced=True)
            for subheading, citations in row.groups.items():
                if subheading:
                    body = list(map(self._typeset_citation, citations))
                    subhead = [Paragraph([make_italic(f"— {subheading}")])]
                    yield entry._replace(body=body, heading=subhead, under=head)

    def _typeset_citation(self, citation: ShortCitation) -> TableRow:
        title = citation.format_title(self.options["title_length"])
        origin = citation.format_origin(self.options["sources"])
        spans = [Span(title)]
        if is_right_to_left(title):  # As one span, so that the author follows on the left.
            spans = [Span(f"{title} {origin}".strip())]
        elif origin:
            spans.append(make_italic(f" {origin}"))
        columns = [self._number_column, TableColumn(hang=0)]
        return TableRow(columns, [[make_link(citation.accession)], spans])

    def _format_lines(self, row: SubjectRow) -> list[str]:
        lines = fill(_join_headings(row.see_also).split(), WIDTH, f"{INDENT}see also ")
        if not row.groups:
            lines.append(INDENT + _format_count(row.document_count))
        for subheading, citations in row.groups.items():
            lines += fill(subheading.split(), WIDTH, f"{INDENT}— ")
            for citation in citations:
                lead = INDENT + flush_left(citation.accession, self._number_width + 2)
                if measure_width(citation.accession) > self._number_width:
                    lines.append(INDENT + citation.accession)
                    lead = INDENT + " " * (self._number_width + 2)
                title = citation.format_title(self.options["title_length"])
                origin = citation.format_origin(self.options["sources"])
                lines += fill([*title.split(), *origin.split()], WIDTH, lead)
        return lines

    def _list_cited_term_ids(self) -> dict[int, list[int]]:
        """Return the assigned terms whose documents each heading cites, by the heading's term."""
        if not self.options["generic"]:
            return {term_id: [term_id] for term_id in self._postings}
        narrower_ids = defaultdict(list)
        closure = PostOn.objects.filter(term__among=self._postings)
        for term_id, broader_id in closure.values_list("term", "posts_on").iterator():
            narrower_ids[broader_id].append(term_id)
        return narrower_ids

    def _group_citations(self, term_ids: list[int]) -> tuple[dict[str, list[ShortCitation]], int]:
        """Return the terms' citations by subheading, and the number of their documents."""
        ids_by_subheading: defaultdict[str, set[int]] = defaultdict(set)
        for term_id in term_ids:
            for subheading, document_ids in self._postings[term_id].items():
                ids_by_subheading[subheading].update(document_ids)
        count = len(set().union(*ids_by_subheading.values()))
        share = self.options["count_above"]
        if share is not None and 100 * count > share * len(self._citations):
            return {}, count
        groups = {}
        for subheading in sorted(ids_by_subheading, key=words.filing_key):
            groups[subheading] = sorted(self._citations[pk] for pk in ids_by_subheading[subheading])
        return groups, count

    @cached_property
    def _citations(self) -> dict[int, ShortCitation]:
        return read_short_citations(self.selection.documents)

    @cached_property
    def _postings(self) -> dict[int, dict[str, list[int]]]:
        """The ids of the documents as they were indexed, by term id and then by subheading."""
        meanings = {}
        for role in Role.objects.all():
            meanings[role.vocabulary_id, role.code] = role.meaning
        with_major_terms = set()
        if self.options["major_only"]:
            with_major_terms = {row[0] for row in self._read_assignments() if row[-1]}

        postings: dict[int, dict[str, list[int]]] = {}
        for document_id, term_id, vocabulary_id, code, is_major in self._read_assignments():
            if document_id in with_major_terms and not is_major:
                continue
            subheading = ""
            if self.options["subheadings"]:
                subheading = meanings.get((vocabulary_id, code)) or code
            postings.setdefault(term_id, {}).setdefault(subheading, []).append(document_id)
        return postings

    def _read_assignments(self) -> Iterator[tuple[int, int, int, str, bool]]:
        vocabulary = self.selection.vocabulary
        assignments = Assignment.objects.filter(document__among=self._citations).order_by()
        rows = assignments.values_list("document", "term", "term__vocabulary", "role", "major")
        for row in rows.iterator():
            # Filtered here: in the query, SQLite would try every term with every document.
            if vocabulary is None or row[2] == vocabulary.pk:
                yield row

    @cached_property
    def _legend(self) -> str:
        cited_ids: set[int] = set()
        for ids_by_subheading in self._postings.values():
            cited_ids.update(*ids_by_subheading.values())
        legend = "The accession numbers lead to the full references in the bibliography."
        if missing := len(self._citations) - len(cited_ids):
            legend += f" Documents that have no heading, and so are not here: {missing:,}."
        return legend

    @cached_property
    def _number_column(self) -> TableColumn:
        accessions = (citation.accession for citation in self._citations.values())
        width = max(measure_widest(accessions, MAX_NUMBER_WIDTH / 2), 1)
        return TableColumn(width, is_flush_right=True, hang=0)

    @cached_property
    def _number_width(self) -> int:
        accessions = (citation.accession for citation in self._citations.values())
        return measure_column(accessions, MIN_NUMBER_WIDTH, MAX_NUMBER_WIDTH)


def _describe_citation(citation: ShortCitation, subheading: str) -> dict[str, Any]:
    record = {
        "accession": citation.accession,
        "title": citation.title,
        "author": citation.author or None,
        "source": citation.source or None,
        "year": citation.year,
    }
    if citation.compound:
        record["compound"] = citation.compound
    if subheading:
        record["subheading"] = subheading
    return record


def _join_headings(headings: Iterable[DictionaryHeading]) -> str:
    return "; ".join(heading.printed for heading in headings)


def _typeset_see_also(headings: Iterable[DictionaryHeading]) -> Paragraph:
    spans = []
    for heading in headings:
        spans += [Span("; "), Span(heading.printed)]
    return Paragraph([make_italic("see also "), *spans[1:]], indent=1)


def _format_count(count: int) -> str:
    if count == 1:
        return "1 document, not listed"
    return f"{count:,} documents, not listed"
