"""The documents as references, with their subject codes spelt out (Kirschner 1966, Figure 2)."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import F

from catalog import words
from catalog.documents.models import Author, Document
from catalog.reports.compiling.author_names import read_name
from catalog.reports.compiling.indexed_documents import IndexedDocument, read_indexed_documents
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.fixed_width import fill, flush_left, measure_width, shorten
from catalog.reports.index import Index, register
from catalog.reports.layout import CONTINUED, IndexEntry, Layout
from catalog.reports.options import Options

WIDTH = 100
MIN_NUMBER_WIDTH, MAX_NUMBER_WIDTH = 6, 16  # A longer one takes a line of its own.
MAX_PROJECT_HEAD_WIDTH = 60
NO_AUTHOR = "No author"


class BibliographyOptions(Options):
    order = make_choice_field(
        "Order",
        {
            "number": "By accession number",
            "author": "By first author",
            "project": "By project",
            "date": "By date of publication",
        },
    )
    abstracts = forms.BooleanField(label="Abstracts", required=False, initial=False)
    subjects = forms.BooleanField(
        label="Subjects, with their codes spelt out", required=False, initial=True
    )


@register
class Bibliography(Index[IndexedDocument]):
    kind = "bibliography"
    title = "Bibliography"
    purpose = (
        "The references, by accession number, author, project or date: "
        "where the numbers of the other indexes lead."
    )
    when_empty = "There are no documents."
    options_form = BibliographyOptions

    @property
    def printed_title(self) -> str:
        order = self.options["order"]
        return self.retitled or (self.title if order == "number" else f"{self.title} by {order}")

    def rows(self) -> Iterator[IndexedDocument]:
        return read_indexed_documents(self._keys_in_order(), self.selection.vocabulary)

    def record(self, row: IndexedDocument) -> dict[str, Any]:
        fields = ["accession", "title", "year", "month", "journal", "volume", "pages", "project"]
        fields += ["abstract"] if self.options["abstracts"] else []
        record = {name: getattr(row.document, name) for name in fields} | {"authors": row.authors}
        if self.options["subjects"]:
            subjects = _subjects(row)
            record["subjects"] = [{"code": code or None, "term": term} for code, term in subjects]
        return record

    def layout(self) -> Layout:
        return Layout(WIDTH, f"{'Number':{self._number_width}}  Reference")

    def entries(self, rows: Iterable[IndexedDocument]) -> Iterator[IndexEntry]:
        column = self._number_width
        indent = " " * (column + 2)
        for row in rows:
            document = row.document
            apart = [document.accession] if measure_width(document.accession) > column else []
            lead = indent if apart else flush_left(document.accession, len(indent))
            heading = apart + fill(document.title.split(), WIDTH - len(CONTINUED), lead)
            texts = ["; ".join(row.authors), _source(document)]
            texts += document.abstract.splitlines() if self.options["abstracts"] else []
            lines = [line for text in texts for line in fill(text.split(), WIDTH, indent)]
            if self.options["subjects"]:
                lines += _subject_lines(_subjects(row), indent)
            guide, letter, part = self._heads(row)
            yield IndexEntry(lines, guide, heading, letter, part, spaced=True)

    def _keys_in_order(self) -> list[int]:
        """Those with no author, project or date come last."""
        documents, order = self.selection.documents, self.options["order"]
        dates = [F("year").asc(nulls_last=True), F("month").asc(nulls_first=True)]
        by_date = dates if order in ("date", "author") else []
        listed = documents.order_by(*by_date, "accession_key", "pk")
        projects = dict(listed.values_list("pk", "project"))
        if order == "project":
            return sorted(
                projects, key=lambda pk: (not projects[pk], words.filing_key(projects[pk]))
            )
        if order == "author":
            last_first = Author.objects.filter(document__among=projects).reverse()
            firsts = dict(last_first.values_list("document", "name").iterator())
            keys = {pk: read_name(name).sort_key for pk, name in firsts.items()}
            return sorted(projects, key=lambda pk: (pk not in keys, keys.get(pk, "")))
        return list(projects)

    def _heads(self, row: IndexedDocument) -> tuple[str, str, str]:
        """The guide, the letter and the part that it stands under."""
        document, order = row.document, self.options["order"]
        if order == "author":
            name = read_name(row.authors[0]) if row.authors else None
            return (name.heading, name.letter, "") if name else (NO_AUTHOR, "", NO_AUTHOR)
        if order == "project":
            project = shorten(document.project, MAX_PROJECT_HEAD_WIDTH) or "No project"
            return project, "", project
        if order == "date":
            year = str(document.year or "Undated")
            return year, year, ""
        return document.accession, "", ""

    @cached_property
    def _number_width(self) -> int:
        widths = set(
            map(measure_width, self.selection.documents.values_list("accession", flat=True))
        )
        return max(width for width in widths | {MIN_NUMBER_WIDTH} if width <= MAX_NUMBER_WIDTH)


def _source(document: Document) -> str:
    """As Kirschner cites: J. Chem. Soc., 91, 209 (1907)."""
    volume = f"{document.volume}({document.issue})" if document.issue else document.volume
    cited = ", ".join(filter(None, (document.journal or document.coden, volume, document.pages)))
    others = (
        ("Entry ", document.entry_number),
        ("Project ", document.project),
        ("Abstracted in ", document.abstract_reference),
        ("doi:", document.doi),
    )
    dated = f"{cited} ({document.year})" if cited and document.year else cited or document.year
    parts = [str(dated or ""), *(caption + text for caption, text in others if text)]
    return " · ".join(filter(None, parts))


def _subjects(row: IndexedDocument) -> list[tuple[str, str]]:
    return list(dict.fromkeys((each.short_code, str(each)) for each in row.terms))


def _subject_lines(subjects: list[tuple[str, str]], indent: str) -> list[str]:
    """One line for each code; the terms that have none run on."""
    lead, lines = f"{indent}Subjects: ", []
    for code, term in subjects:
        if code:
            lines += fill(term.split(), WIDTH, f"{lead}{code:4}")
            lead = " " * len(lead)
    uncoded = "; ".join(term for code, term in subjects if not code)
    return lines + fill(uncoded.split(), WIDTH, lead)
