"""The author counts: how many documents each author has (Allen 1979, Figure 4b)."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django import forms

from catalog.names import Name
from catalog.reports.compiling.author_variants import find_likely_variants
from catalog.reports.compiling.authorship import list_authorships
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.fixed_width import fill
from catalog.reports.index import Index, register
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    TableColumn,
    TableRow,
    make_heads,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.spans import (
    Span,
    make_italic,
)

WIDTH = 38
MOST_VARIANTS_PRINTED = 5
_TABLE_COLUMNS = (TableColumn(2.6, is_flush_right=True), TableColumn())


class AuthorCount(NamedTuple):
    name: Name
    documents: int
    variants: list[str]


class AuthorCountOptions(Options):
    order = make_choice_field("Order", {"name": "By name", "count": "Citation order: by count"})
    variants_only = forms.BooleanField(
        label="Only names with likely variants", required=False, initial=False
    )


@register
class AuthorCountIndex(Index[AuthorCount]):
    kind = "author-counts"
    title = "Author counts"
    purpose = (
        "How many documents each author has, by name or with the most cited first. "
        "Names that are likely to be one person's are flagged."
    )
    when_empty = "These documents have no authors, or none with likely variants."
    options_form = AuthorCountOptions

    @property
    def printed_title(self) -> str:
        if self.retitled:
            return self.retitled
        if self._is_by_count:
            return "Authors in citation order"
        return self.title

    def rows(self) -> Iterator[AuthorCount]:
        authorships = list_authorships(self.selection.documents)
        names = [authorship.name for authorship in authorships]
        variants = find_likely_variants(names)
        rows = []
        for position, (name, papers) in enumerate(authorships):
            headings = [names[other].heading for other in variants.get(position, ())]
            if headings or not self.options["variants_only"]:
                rows.append(AuthorCount(name, len(papers), headings))
        if self._is_by_count:
            rows.sort(key=lambda row: -row.documents)
        yield from rows

    def record(self, row: AuthorCount) -> dict[str, Any]:
        return {"author": row.name.heading, "count": row.documents, "variants": row.variants}

    def layout(self) -> Layout:
        legend = "A name after ? is a likely variant of the one above it."
        return Layout(WIDTH, "Count  Author", legend)

    def entries(self, rows: Iterable[AuthorCount]) -> Iterator[IndexEntry]:
        for name, documents, variants in rows:
            lines = fill(name.heading.split(), WIDTH, f"{documents:5}  ")
            for variant in _list_printed_variants(variants):
                lines += fill(variant.split(), WIDTH, "         ? ")
            letter = "" if self._is_by_count else name.letter
            yield IndexEntry(lines, name.heading, letter=letter)

    def page_style(self) -> PageStyle:
        return PageStyle(15, make_heads(_TABLE_COLUMNS, "Count", "Author"), self.layout().legend)

    def typeset_entries(self, rows: Iterable[AuthorCount]) -> Iterator[TypesetEntry]:
        for name, documents, variants in rows:
            body = [TableRow(_TABLE_COLUMNS, [[Span(str(documents))], [Span(name.heading)]])]
            for variant in _list_printed_variants(variants):
                body.append(TableRow(_TABLE_COLUMNS, [[], [Span("? "), make_italic(variant)]], 1))
            letter = "" if self._is_by_count else name.letter
            yield TypesetEntry(body, name.heading, letter=letter)

    @property
    def _is_by_count(self) -> bool:
        return bool(self.options["order"] == "count")


def _list_printed_variants(variants: list[str]) -> list[str]:
    printed = variants[:MOST_VARIANTS_PRINTED]
    if len(variants) > len(printed):
        printed.append(f"and {len(variants) - len(printed):,} more")
    return printed
