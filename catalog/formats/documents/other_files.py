"""Names what a file seems to be when it is in no format that can be imported."""

import re

from catalog.formats.documents.bibliographic import xml_records
from catalog.formats.source import Source

_OPENING_LENGTH = 20_000
_THESAURUS = "a thesaurus. Import it on the thesaurus pages, or with import_thesaurus"
_EXPORT_AGAIN = "Export the records again as RIS, CSV or MARC 21"
# The first kind with all of its marks in the file is named. The first mark begins the file.
_BINARY_KINDS = (
    ((b"PK\x03\x04", b"word/document"), "a Word document. Attach it to a record"),
    ((b"PK\x03\x04", b"opendocument.text"), "a word-processor file. Attach it to a record"),
    ((b"PK\x03\x04", b".enl"), "a packed EndNote library. Export it from EndNote as XML"),
    (
        (b"\xd0\xcf\x11\xe0", "EncryptedPackage".encode("utf-16-le")),
        "locked with a password. Save it without one",
    ),
    (
        (b"\xd0\xcf\x11\xe0", "WordDocument".encode("utf-16-le")),
        "a Word document. Attach it to a record",
    ),
    ((b"SQLite format 3",), f"an SQLite database, as Zotero and EndNote keep. {_EXPORT_AGAIN}"),
    ((b"\x00\x01\x00\x00Standard ",), "an Access database. Export its table as CSV"),
)
_TEXT_KINDS = (
    (
        r"(?i)\A\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?"
        r"<(!doctype html|html|head|body|table|div|meta)\b",
        "a web page (HTML). Save the export itself, or save its table from a spreadsheet as CSV",
    ),
    (
        r"\A\s*<(?s:.*)urn:schemas-microsoft-com:office:spreadsheet",
        "an Excel 2003 XML workbook. Save it as XLSX",
    ),
    (r"\A\s*(<|[\[\s]*\{(?=(?s:.*)\"@(context|id)\"))(?s:.*)www\.w3\.org/2004/02/skos", _THESAURUS),
    (r"\A\s*<(?s:.*)(zotero\.org/namespaces|purl\.org/net/biblio)", f"Zotero RDF. {_EXPORT_AGAIN}"),
    (r"\A\s*\{\\rtf", f"a formatted document (RTF). {_EXPORT_AGAIN}"),
    (
        r"(?i)\A(\s*#.*\n)*\s*(@?prefix \w*: |@base |<https?://\S+> +<)",
        f"RDF, perhaps {_THESAURUS}",
    ),
    (r"(?im)^(Powered by|Generado por): TemaTres", _THESAURUS),
    (r"\A(format-version: |\s*\*NEWRECORD)", _THESAURUS),
    (
        r"(?im)\A\s*(--|/\*|create |set |begin|pragma)(?s:.*)^(create table|insert into) ",
        "an SQL dump. Export its table as CSV",
    ),
    (r"(?m)\A\s*cff-version: ", f"a citation file in YAML. {_EXPORT_AGAIN}"),
    (
        r"(?m)\A(Received|Return-Path|MIME-Version|Delivered-To|From): (?s:.*)^Subject: ",
        "an e-mail. Save its attachment",
    ),
    (r"\A\s*(\\documentclass|\\begin\{thebibliography)", "a LaTeX document. Import its .bib file"),
    (r'\A\s*\{(?s:.{0,200})"message-type"', f"a reply from Crossref. {_EXPORT_AGAIN}"),
    (r'\A[\s\[]*\{\s*"leader"\s*:', "MARC in JSON. Export it as MARC 21 or MARCXML"),
    (r'\A\s*\{\s*"user"\s*:.*"hit_level"', "a file of profiles. Import it with import_profiles"),
    (
        r"(?m)\A\s*(\d{9} (FMT|LDR|001)   L |(LDR|LEADER|000)[ \t]+[\d #*-]{5}[a-z]{2})",
        "MARC as a catalogue displays it. Export it as MARC 21 or MARCXML",
    ),
    (
        r"\A\s*1[.:] .*(?s:.*)\bPMID: \d",
        "PubMed's summary or abstract text. Save it again in the format “PubMed”",
    ),
    (r"\AScopus\nEXPORT DATE", f"Scopus's plain text. {_EXPORT_AGAIN}"),
)


def describe_binary_file(data: bytes) -> str:
    """Return a refusal that names the kind of binary file, or "" if it is none of those known."""
    for marks, kind in _BINARY_KINDS:
        if data.startswith(marks[0]) and all(mark in data for mark in marks):
            return f"The file seems to be {kind}."
    return ""


def describe_text_file(source: Source) -> str:
    """Return a refusal that names the kind of text, or "" if it is none of those known."""
    opening = source.text[:_OPENING_LENGTH]
    for pattern, kind in _TEXT_KINDS:
        if re.search(pattern, opening):
            return f"The file seems to be {kind}."
    return ""


def describe_other_xml(source: Source) -> str:
    """Return a refusal for XML that no reader has recognised, or "" if the file is not XML."""
    root = xml_records.find_root_name(source.text)
    if not root:
        return ""
    return (
        f"The file seems to be XML of a kind that cannot be imported: it begins with <{root}>. "
        f"{_EXPORT_AGAIN}."
    )
