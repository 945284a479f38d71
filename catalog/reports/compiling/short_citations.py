"""Short citations: enough of a reference to choose by, and the number that leads to the rest."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.documents.models import Author, Compound, Document
from catalog.formats.documents import references
from catalog.names import read_name
from catalog.reports.fixed_width import measure_width, shorten, take_start

MAX_NAME_WIDTH = 40


class ShortCitation(NamedTuple):
    rank: int  # In accession order.
    accession: str
    title: str  # Marked if the work has been retracted.
    compound: str  # The name of its first compound, if another document has the same title.
    author: str  # "Ash", "Ash & Birch" or "Ash et al."
    source: str  # The journal, or what names a book, report or patent.
    year: int | None

    def format_title(self, max_width: int) -> str:
        """Return the title as a sentence, cut at a word if it is wider than a width above 0."""
        title = _end_sentence(_shorten_at_word(self.title, max_width))
        if self.compound:
            title += f" {_end_sentence(_shorten_at_word(self.compound, max_width))}"
        return title

    def format_origin(self, with_source: bool) -> str:
        """Return "Ash et al. 2001", or with the source "Ash et al., J. Test 2001"."""
        names = [self.author]
        if with_source:
            names.append(self.source)
        named = ", ".join(filter(None, names))
        return f"{named} {self.year or ''}".strip()


def read_short_citations(documents: QuerySet[Document]) -> dict[int, ShortCitation]:
    """Return the citation of each document, by its id."""
    documents = documents.order_by("accession_key", "pk").defer("abstract", "extra", "notes")
    document_ids = list(documents.values_list("pk", flat=True))
    authors = _read_authors(document_ids)
    citations = {}
    ids_by_title = defaultdict(list)
    for rank, document in enumerate(documents.iterator()):
        source = document.journal_abbreviation or document.journal or document.coden
        citations[document.pk] = ShortCitation(
            rank,
            document.accession,
            document.marked_title,
            "",
            authors.get(document.pk, ""),
            source or references.format_imprint(document),
            document.year,
        )
        ids_by_title[document.title].append(document.pk)

    alike_ids = []
    for title_ids in ids_by_title.values():
        if len(title_ids) > 1:
            alike_ids += title_ids
    # Reversed, so that each document's first compound is the one that is left.
    for compound in Compound.objects.filter(document__among=alike_ids).reverse():
        name = compound.name or compound.effective_formula
        citations[compound.document_id] = citations[compound.document_id]._replace(compound=name)
    return citations


def _read_authors(document_ids: Collection[int]) -> dict[int, str]:
    names_by_document = defaultdict(list)
    authors = Author.objects.filter(document__among=document_ids)
    for document_id, name in authors.values_list("document", "name").iterator():
        names_by_document[document_id].append(name)
    return {pk: _format_authors(names) for pk, names in names_by_document.items()}


def _format_authors(names: list[str]) -> str:
    if len(names) > 2:
        return f"{_format_surname(names[0])} et al."
    return " & ".join(map(_format_surname, names))


def _format_surname(written: str) -> str:
    name = read_name(written)
    surname = f"{name.particle} {name.surname}".strip()
    return _shorten_at_word(surname or written, MAX_NAME_WIDTH)


def _shorten_at_word(text: str, max_width: int) -> str:
    text = " ".join(text.split())
    if not max_width or measure_width(text) <= max_width:
        return text
    start = take_start(text, max_width)
    whole_words = start.rpartition(" ")[0]
    if len(whole_words) < len(start) / 2:
        return shorten(text, max_width)
    return whole_words.rstrip(",;:.") + "…"


def _end_sentence(text: str) -> str:
    if text.endswith((".", "?", "!", "…", "。", "؟")):
        return text
    return f"{text}."
