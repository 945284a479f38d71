"""The documents as references, with their subject codes spelt out (Kirschner 1966, Figure 2)."""

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import F

from catalog import words
from catalog.documents.compounds.structures import draw_compound
from catalog.documents.models import Author, Compound, Document
from catalog.documents.own_fields.queries import OwnFieldAccess
from catalog.formats.documents import references
from catalog.formats.documents.kept_values import KEPT_FIELDS
from catalog.names import read_name
from catalog.reports.compiling import cited_compounds
from catalog.reports.compiling.indexed_documents import IndexedDocument, read_indexed_documents
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.fixed_width import fill, flush_left, measure_column, measure_width, shorten
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    CELL_GAP,
    Block,
    Paragraph,
    Picture,
    TableColumn,
    TableRow,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.metrics import measure_widest
from catalog.reports.typesetting.spans import (
    Face,
    Span,
    make_bold,
    make_italic,
)

WIDTH = 100
MIN_NUMBER_WIDTH = 6
MAX_NUMBER_WIDTH = 16  # A longer one takes a line of its own.
MAX_PROJECT_HEAD_WIDTH = 60
NOTE_SCALE = 0.9
NO_AUTHOR = "No author"
NO_CLASS = "No class"
# A word, or an identifier with its caption.
_PIECE = re.compile(r"(?:(?:PMID|ISBN|ISSN|CAS|Class|Entry) )?\S+")


class BibliographyOptions(Options):
    order = make_choice_field(
        "Order",
        {
            "number": "By accession number",
            "author": "By first author",
            "project": "By project",
            "date": "By date of publication",
            "class": "By chemical class and entry number",
        },
    )
    abstracts = forms.BooleanField(label="Abstracts", required=False, initial=False)
    details = forms.BooleanField(
        label="Language, keywords, notes and the library’s own fields", required=False, initial=True
    )
    subjects = forms.BooleanField(
        label="Subjects, with their codes spelt out", required=False, initial=True
    )
    compounds = forms.BooleanField(
        label="Compounds, with their formulas", required=False, initial=True
    )
    structures = forms.BooleanField(
        label="Drawings of the compounds’ structures",
        help_text="In a PDF, for compounds with a SMILES, where RDKit is installed.",
        required=False,
        initial=True,
    )


@register
class Bibliography(Index[IndexedDocument]):
    kind = "bibliography"
    title = "Bibliography"
    purpose = (
        "The references, by accession number, author, project, date or class: "
        "where the numbers of the other indexes lead."
    )
    when_empty = "There are no documents."
    options_form = BibliographyOptions

    @property
    def printed_title(self) -> str:
        if self.retitled:
            return self.retitled
        if self.options["order"] == "number":
            return self.title
        return f"{self.title} by {self.options['order']}"

    def rows(self) -> Iterator[IndexedDocument]:
        document_ids = self._list_document_ids()
        rows = read_indexed_documents(
            document_ids, self.selection.vocabulary, self.selection.labels
        )
        if self.options["compounds"]:
            return cited_compounds.prefetch_compounds(rows)
        return rows

    def record(self, row: IndexedDocument) -> dict[str, Any]:
        fields = ["accession", "title", "year", "month", "journal", "volume", "pages", "project"]
        if self.options["abstracts"]:
            fields.append("abstract")
        record = {name: getattr(row.document, name) for name in fields}
        record["authors"] = row.authors
        for name in ("issue", "type", "doi", "pmid", "entry_number", *KEPT_FIELDS):
            if value := getattr(row.document, name):
                record[name] = value
        if compounds := self._list_compounds(row):
            record["compounds"] = list(map(cited_compounds.describe_compound, compounds))
        if own_values := self._own_access.filter_values(row.document.fields):
            record["fields"] = own_values
        if self.options["subjects"]:
            subjects = _list_subjects(row)
            record["subjects"] = [{"code": code or None, "term": term} for code, term in subjects]
        return record

    def layout(self) -> Layout:
        return Layout(WIDTH, f"{'Number':{self._number_width}}  Reference")

    def entries(self, rows: Iterable[IndexedDocument]) -> Iterator[IndexEntry]:
        indent = " " * (self._number_width + 2)
        for row in rows:
            document = row.document
            heading = []
            lead = flush_left(document.accession, len(indent))
            if measure_width(document.accession) > self._number_width:
                heading.append(document.accession)
                lead = indent
            heading += fill(document.marked_title.split(), WIDTH - len(CONTINUED), lead)

            paragraphs = ["; ".join(row.authors), _format_source(document)]
            lines = []
            for paragraph in paragraphs:
                lines += fill(_PIECE.findall(paragraph), WIDTH, indent)
            for compound in self._list_compounds(row):
                lines += _format_compound_lines(compound, indent)
            for paragraph in self._list_notes(document):
                lines += fill(paragraph.split(), WIDTH, indent)
            if self.options["subjects"]:
                lines += _format_subject_lines(_list_subjects(row), indent)

            guide, letter, part = self._choose_heads(row)
            yield IndexEntry(lines, guide, heading, letter, part, spaced=True)

    def page_style(self) -> PageStyle:
        return PageStyle(self._number_column.width + 22, columns=2)

    def typeset_entries(self, rows: Iterable[IndexedDocument]) -> Iterator[TypesetEntry]:
        columns = [self._number_column, TableColumn(hang=0)]
        indent = self._number_column.width + CELL_GAP
        for row in rows:
            document = row.document
            cells = [[make_bold(document.accession)], [make_bold(document.marked_title)]]
            body: list[Block] = []
            for text in ("; ".join(row.authors), _format_source(document)):
                body.append(Paragraph([Span(text)], indent, hang=0))
            for compound in self._list_compounds(row):
                body += self._typeset_compound(compound, indent)
            for text in self._list_notes(document):
                body.append(Paragraph([Span(text)], indent, hang=0, scale=NOTE_SCALE))
            if self.options["subjects"] and row.terms:
                subjects = [f"{code} {term}".strip() for code, term in _list_subjects(row)]
                spans = [make_italic("Subjects: "), Span("; ".join(subjects))]
                body.append(Paragraph(spans, indent, hang=0, scale=NOTE_SCALE))
            guide, letter, part = self._choose_heads(row)
            heading = [TableRow(columns, cells)]
            yield TypesetEntry(
                body, guide, heading, letter, part, spaced=True, anchor=document.accession
            )

    def _list_compounds(self, row: IndexedDocument) -> list[Compound]:
        if not self.options["compounds"]:
            return []
        return list(row.document.compounds.all())

    def _typeset_compound(self, compound: Compound, indent: float) -> list[Block]:
        name = cited_compounds.format_name(compound)
        formula = cited_compounds.format_compound_formula(compound, is_typeset=True)
        spans = [make_italic("Compound: "), Span(name)]
        if name and formula:
            spans.append(Span(" · "))
        spans.append(Span(formula))
        blocks: list[Block] = [Paragraph(spans, indent)]
        if details := cited_compounds.list_compound_details(compound):
            spans = [Span(" · ".join(details))]
            blocks.append(Paragraph(spans, indent + 1, hang=0, scale=NOTE_SCALE))
        if self.options["structures"] and (svg := draw_compound(compound, in_colour=False)):
            blocks.append(Picture(svg, indent + 1))
        return blocks

    def _list_notes(self, document: Document) -> list[str]:
        """Return the paragraphs of the details and the abstract, as far as they are asked for."""
        paragraphs = []
        if self.options["details"]:
            details = references.list_details(document)
            details += self._own_access.label_values(document.fields)
            paragraphs.append(" · ".join(f"{label}: {text}" for label, text in details))
        if self.options["abstracts"]:
            paragraphs += document.abstract.splitlines()
        return paragraphs

    @cached_property
    def _number_column(self) -> TableColumn:
        accessions = self.selection.documents.values_list("accession", flat=True)
        return TableColumn(measure_widest(accessions, MAX_NUMBER_WIDTH / 2, Face.BOLD), hang=0)

    def _list_document_ids(self) -> list[int]:
        """Return the ids in printed order. Those with no author, project or date come last."""
        order = self.options["order"]
        dates = []
        if order in ("date", "author"):
            dates = [F("year").asc(nulls_last=True), F("month").asc(nulls_first=True)]
        documents = self.selection.documents.order_by(*dates, "accession_key", "pk")
        projects = dict(documents.values_list("pk", "project"))
        document_ids = list(projects)
        if order == "project":
            document_ids.sort(key=lambda pk: (not projects[pk], words.filing_key(projects[pk])))
        elif order == "class":
            document_ids.sort(key=self._class_places.__getitem__)
        elif order == "author":
            # Reversed, so that each document's first author is the one left in the dict.
            authors = Author.objects.filter(document__among=projects).reverse()
            first_authors = dict(authors.values_list("document", "name").iterator())
            sort_keys = {pk: read_name(name).sort_key for pk, name in first_authors.items()}
            document_ids.sort(key=lambda pk: (pk not in sort_keys, sort_keys.get(pk, "")))
        return document_ids

    def _choose_heads(self, row: IndexedDocument) -> tuple[str, str, str]:
        """Return the guide, the letter and the part that the document stands under."""
        document = row.document
        order = self.options["order"]
        if order == "author":
            if not row.authors:
                return NO_AUTHOR, "", NO_AUTHOR
            name = read_name(row.authors[0])
            return name.heading, name.letter, ""
        if order == "project":
            project = shorten(document.project, MAX_PROJECT_HEAD_WIDTH) or "No project"
            return project, "", project
        if order == "class":
            place = self._class_places[document.pk]
            part = NO_CLASS if place.is_unclassed else f"Class {place.basic_class}"
            return document.entry_number or document.accession, "", part
        if order == "date":
            year = str(document.year or "Undated")
            return year, year, ""
        return document.accession, "", ""

    @cached_property
    def _class_places(self) -> dict[int, cited_compounds.ClassPlace]:
        document_ids = list(self.selection.documents.values_list("pk", flat=True))
        return cited_compounds.find_class_places(document_ids)

    @cached_property
    def _own_access(self) -> OwnFieldAccess:
        """What readers may see, whoever prints it: paper is handed on."""
        return OwnFieldAccess(for_staff=False)

    @cached_property
    def _number_width(self) -> int:
        accessions = self.selection.documents.values_list("accession", flat=True)
        return measure_column(accessions, MIN_NUMBER_WIDTH, MAX_NUMBER_WIDTH)


def _format_source(document: Document) -> str:
    """Return the citation, followed by the document's other numbers."""
    parts = [references.format_citation(document)]
    captioned_values = (
        ("Entry ", document.entry_number),
        ("Project ", document.project),
        ("Abstracted in ", document.abstract_reference),
    )
    for caption, value in captioned_values:
        if value:
            parts.append(caption + value)
    parts += references.list_identifiers(document)
    return " · ".join(filter(None, parts))


def _format_compound_lines(compound: Compound, indent: str) -> list[str]:
    """Return the compound's name, formula and details. A formula stays on one line if it can."""
    lead = f"{indent}Compound: "
    formula = cited_compounds.format_compound_formula(compound, is_typeset=False)
    pieces = cited_compounds.format_name(compound).split()
    if pieces and formula:
        pieces[-1] += " ·"
    if measure_width(lead + formula) > WIDTH:
        pieces += formula.split()
    elif formula:
        pieces.append(" ".join(formula.split()))
    for detail in cited_compounds.list_compound_details(compound):
        if pieces:
            pieces[-1] += " ·"
        pieces += _PIECE.findall(detail)
    return fill(pieces, WIDTH, lead)


def _list_subjects(row: IndexedDocument) -> list[tuple[str, str]]:
    """Return the short code and the label of each assigned term, once."""
    return list(dict.fromkeys((term.short_code, str(term)) for term in row.terms))


def _format_subject_lines(subjects: list[tuple[str, str]], indent: str) -> list[str]:
    """Return a line for each term with a code, and then the other terms run on."""
    lead = f"{indent}Subjects: "
    lines = []
    uncoded_terms = []
    for code, term in subjects:
        if code:
            lines += fill(term.split(), WIDTH, f"{lead}{code:4}")
            lead = " " * len(lead)
        else:
            uncoded_terms.append(term)
    return lines + fill("; ".join(uncoded_terms).split(), WIDTH, lead)
