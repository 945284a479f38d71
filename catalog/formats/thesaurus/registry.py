"""The thesaurus formats, and how a file's content chooses among them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.thesaurus import mesh, outline, schedule, tagged
from catalog.formats.thesaurus.cards import reader as cards
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.sheets import reader as sheets
from catalog.formats.thesaurus.skos import reader as skos
from catalog.formats.thesaurus.source import Source


class ThesaurusFormat(NamedTuple):
    name: str  # As `--format` takes it.
    title: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Thesaurus]


def _make_skos_format(syntax: str, title: str) -> ThesaurusFormat:
    return ThesaurusFormat(
        syntax, title, partial(skos.recognises, syntax), partial(skos.read, syntax)
    )


# Tried in this order: the most distinctive first.
FORMATS = (
    ThesaurusFormat("xlsx", "workbook", sheets.recognises_workbook, sheets.read_sheets),
    _make_skos_format("turtle", "SKOS in Turtle"),
    _make_skos_format("rdfxml", "SKOS in RDF/XML"),
    _make_skos_format("ntriples", "SKOS in N-Triples"),
    _make_skos_format("jsonld", "SKOS in JSON-LD"),
    ThesaurusFormat("cards", "80-column cards", cards.recognises, cards.read),
    ThesaurusFormat("csv", "spreadsheet text", sheets.recognises_text, sheets.read_text),
    ThesaurusFormat("mesh", "MeSH tree file", mesh.recognises, mesh.read),
    ThesaurusFormat("schedule", "classified schedule", schedule.recognises, schedule.read),
    ThesaurusFormat("indented", "indented text", outline.recognises, outline.read),
    ThesaurusFormat("text", "tagged text", tagged.recognises, tagged.read),
)


def choose_format(source: Source, name: str | None = None) -> ThesaurusFormat:
    """Return the format of that name, or else the first that recognises the content."""
    known = ", ".join(f"{candidate.name} ({candidate.title})" for candidate in FORMATS)
    if name:
        for candidate in FORMATS:
            if candidate.name == name:
                return candidate
        raise BadFile(f"There is no thesaurus format “{name}”. The formats are: {known}.")
    for candidate in FORMATS:
        if candidate.recognises(source):
            return candidate
    raise BadFile(
        f"The file is in no known thesaurus format. If it is one of these, name it: {known}."
    )
