"""The thesaurus formats, and how a file's content chooses among them."""

import gzip
import io
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from catalog.errors import BadFile, Refusal
from catalog.formats.thesaurus import (
    annif,
    dotted,
    dspace,
    marc_authority,
    mesh,
    mesh_ascii,
    mesh_xml,
    obo,
    outline,
    schedule,
    tagged,
    tematres,
    unread_formats,
)
from catalog.formats.thesaurus.cards import reader as cards
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.sheets import reader as sheets
from catalog.formats.thesaurus.skos import reader as skos
from catalog.formats.thesaurus.source import OPENING_BYTES, Source
from catalog.limits import LARGEST_FILE, LARGEST_UNPACKED, MEGABYTE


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
    ThesaurusFormat("mesh-xml", "MeSH descriptors in XML", mesh_xml.recognises, mesh_xml.read),
    ThesaurusFormat(
        "marc", "MARC authority records", marc_authority.recognises, marc_authority.read
    ),
    ThesaurusFormat("dspace", "DSpace vocabulary", dspace.recognises, dspace.read),
    ThesaurusFormat(
        "mesh-ascii", "MeSH descriptors in ASCII", mesh_ascii.recognises, mesh_ascii.read
    ),
    ThesaurusFormat("obo", "OBO ontology", obo.recognises, obo.read),
    ThesaurusFormat("annif", "Annif vocabulary", annif.recognises, annif.read),
    ThesaurusFormat("tematres", "TemaTres text", tematres.recognises, tematres.read),
    _make_skos_format("turtle", "SKOS in Turtle"),
    _make_skos_format("rdfxml", "SKOS in RDF/XML"),
    _make_skos_format("ntriples", "SKOS in N-Triples"),
    _make_skos_format("jsonld", "SKOS in JSON-LD"),
    ThesaurusFormat("cards", "80-column cards", cards.recognises, cards.read),
    ThesaurusFormat("csv", "spreadsheet text", sheets.recognises_text, sheets.read_text),
    ThesaurusFormat("mesh", "MeSH tree file", mesh.recognises, mesh.read),
    ThesaurusFormat("schedule", "classified schedule", schedule.recognises, schedule.read),
    ThesaurusFormat("dotted", "text indented by dots", dotted.recognises, dotted.read),
    ThesaurusFormat("indented", "indented text", outline.recognises, outline.read),
    ThesaurusFormat("text", "tagged text", tagged.recognises, tagged.read),
)
# These accept almost any XML or any text, so what is known to be something else is kept from them.
_GUARDS = {
    "rdfxml": unread_formats.name_xml_format,
    "csv": unread_formats.name_table_format,
    "indented": unread_formats.name_text_format,
}


def open_source(
    file: bytes | Path, encoding: str | None = None, use_means_all: bool = False, language: str = ""
) -> Source:
    """Return the source for a file's content or its path. MeSH's XML is left on disk, to stream."""
    if not isinstance(file, Path):
        return Source(_unpack(file), encoding, use_means_all, language)
    try:
        with file.open("rb") as stream:
            opening = stream.read(OPENING_BYTES)
            if file.is_file() and mesh_xml.recognises(Source(opening)):
                return Source(opening, encoding, use_means_all, language, file)
            if file.stat().st_size > LARGEST_FILE:
                raise Refusal(f"{file} is larger than {LARGEST_FILE // MEGABYTE:,} MB. Divide it.")
            data = _unpack(opening + stream.read())
            return Source(data, encoding, use_means_all, language)
    except OSError as error:
        raise Refusal(f"{file} cannot be read: {error.strerror}.") from error


def _unpack(data: bytes) -> bytes:
    """Return the data, unpacked if it was packed by gzip."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.open(io.BytesIO(data)) as stream:
            unpacked = stream.read(LARGEST_UNPACKED + 1)
    except (OSError, EOFError, zlib.error):
        raise BadFile("The file is packed by gzip, but is damaged or cut short.") from None
    if len(unpacked) > LARGEST_UNPACKED:
        limit = LARGEST_UNPACKED // MEGABYTE
        raise BadFile(f"The file is packed by gzip, and holds over {limit} MB: unpack it first.")
    return unpacked


def choose_format(source: Source, name: str | None = None) -> ThesaurusFormat:
    """Return the format of that name, or else the first that recognises the content."""
    known = ", ".join(f"{candidate.name} ({candidate.title})" for candidate in FORMATS)
    if name:
        for candidate in FORMATS:
            if candidate.name == name:
                return candidate
        raise BadFile(f"There is no thesaurus format “{name}”. The formats are: {known}.")
    _refuse_by_name(unread_formats.name_binary_format(source), known)
    for candidate in FORMATS:
        if candidate.name in _GUARDS:
            _refuse_by_name(_GUARDS[candidate.name](source), known)
        if candidate.recognises(source):
            return candidate
    raise BadFile(
        f"The file is in no known thesaurus format. If it is one of these, name it: {known}."
    )


def _refuse_by_name(name: str, known: str) -> None:
    if name:
        raise BadFile(f"The file is {name}. It is in no known thesaurus format: {known}.")
