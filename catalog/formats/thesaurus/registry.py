"""The thesaurus formats, and how a file's content chooses among them."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from catalog.errors import BadFile
from catalog.formats.thesaurus import mesh, outline, schedule, tagged
from catalog.formats.thesaurus.cards import reading as cards
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.sheets import reading as sheets
from catalog.formats.thesaurus.skos import reading as skos
from catalog.formats.thesaurus.source import Source


class Format(NamedTuple):
    name: str  # As `--format` takes it.
    title: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Thesaurus]


def _skos(syntax: str, title: str) -> Format:
    return Format(syntax, title, partial(skos.recognises, syntax), partial(skos.read, syntax))


# Tried in this order: the most distinctive first.
FORMATS = (
    Format("xlsx", "workbook", sheets.recognises_workbook, sheets.read_sheets),
    _skos("turtle", "SKOS in Turtle"),
    _skos("rdfxml", "SKOS in RDF/XML"),
    _skos("ntriples", "SKOS in N-Triples"),
    _skos("jsonld", "SKOS in JSON-LD"),
    Format("cards", "80-column cards", cards.recognises, cards.read),
    Format("csv", "spreadsheet text", sheets.recognises_text, sheets.read_text),
    Format("mesh", "MeSH tree file", mesh.recognises, mesh.read),
    Format("schedule", "classified schedule", schedule.recognises, schedule.read),
    Format("indented", "indented text", outline.recognises, outline.read),
    Format("text", "tagged text", tagged.recognises, tagged.read),
)


def choose_format(source: Source, name: str | None = None) -> Format:
    """The format of that name, or else the first that recognises the content."""
    for candidate in FORMATS:
        if candidate.name == name if name else candidate.recognises(source):
            return candidate
    known = ", ".join(f"{each.name} ({each.title})" for each in FORMATS)
    if name:
        raise BadFile(f"There is no thesaurus format “{name}”. The formats are: {known}.")
    raise BadFile(
        f"The file is in no known thesaurus format. If it is one of these, name it: {known}."
    )
