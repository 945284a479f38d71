"""Names the formats that are not read, so that none is loaded as a list of terms."""

import re

from catalog.formats.thesaurus import tagged
from catalog.formats.thesaurus.source import OPENING_BYTES, Source

_BY_FIRST_BYTES = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "packed by gzip twice: unpack it first",
    b"BZh9": "packed by bzip2: unpack it first",
    b"\xfd7zXZ": "packed by xz: unpack it first",
    b"{\\rtf": "a document in RTF: save it as plain text",
    b"SQLite format 3": "an SQLite database",
    b"\x89PNG": "an image",
    b"\xff\xd8\xff": "an image",
}
_XML_PROLOGUE = re.compile(r"\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*(\[.*?\]\s*)?>", re.DOTALL)
_XML_ROOT = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)[\s>/]")
_BY_XML_ROOT = {
    "html": "a web page (HTML)",
    "Zthes": "Zthes XML",
    "vdex": "IMS VDEX XML",
    "topicMap": "a topic map (XTM)",
    "mads": "MADS XML",
    "madsCollection": "MADS XML",
    "Ontology": "OWL/XML",
    "ClaML": "ClaML",
    "THESAURUS": "MultiTes XML",
    "QualifierRecordSet": "MeSH qualifiers: import the file of descriptors",
    "SupplementalRecordSet": "MeSH supplementary concepts: import the file of descriptors",
    "PubmedArticleSet": "PubMed XML: import it as documents",
}
_UMLS_ROW = re.compile(r"C\d{7}\|.*\|\s*$")
_BY_LINE = {
    r"TY  - ": "RIS: import it as documents",
    r"PMID- ": "MEDLINE: import it as documents",
    r"%0 [A-Z]": "EndNote's tagged text: import it as documents",
    r"FN (Clarivate|Thomson|ISI)|PT [JBSP]\s*$": "Web of Science text: import it as documents",
    r"@[A-Za-z]+\s*\{": "BibTeX: import it as documents",
    r"(DROP|CREATE) TABLE .*[(;]|INSERT INTO \S+ (VALUES|\()|-- \w+ (SQL )?[Dd]ump": "an SQL dump",
    r"(Prefix|Ontology)\(": "OWL in functional syntax",
    r"Prefix: \S*: <|Ontology: <": "OWL in Manchester syntax",
    r"\d{9} (LDR|FMT)  ": "Aleph sequential MARC: export it as MARCXML",
    r"(LDR|LEADER|000) +[\d ]{5}[a-z]{2}": "a display of MARC: export it as MARCXML",
    r"%YAML ": "YAML",
}
# What most lines of a file look like when they are no terms.
_BY_MOST_LINES = {
    r"\s*[\w .-]{1,30} ?= ?\S": "made of fields such as “name = value”",
    r"\s*(- )?[a-z_][\w-]*:( |$)": "made of fields such as “name: value”, as YAML is",
    r"\s*<?https?://": "a list of addresses",
    r"\s*([-*+]|#+) \S": "a list in Markdown: take its marks off",
}


def find_xml_root(source: Source) -> str:
    """Return the name of the file's outermost element, or "" if it does not open as XML."""
    opening = source.text[:OPENING_BYTES]
    position = 0
    while prologue := _XML_PROLOGUE.match(opening, position):
        position = prologue.end()
    root = _XML_ROOT.match(opening, position)
    return root[1] if root else ""


def name_binary_format(source: Source) -> str:
    """Return what the file is, as the end of "The file is …", or else ""."""
    for first_bytes, name in _BY_FIRST_BYTES.items():
        if source.data.startswith(first_bytes):
            return name
    return ""


def name_xml_format(source: Source) -> str:
    """Return what XML other than RDF the file is, or else ""."""
    root = find_xml_root(source)
    if not root or root == "RDF" or "rdf-syntax-ns" in source.text[:OPENING_BYTES]:
        return ""
    if root in _BY_XML_ROOT:
        return _BY_XML_ROOT[root]
    # A guide term, such as <rocks by origin>, is no XML.
    if "</" in source.text or "/>" in source.text:
        return f"XML of the kind <{root}>"
    return ""


def name_table_format(source: Source) -> str:
    """Return what a file is that would otherwise pass for a sheet of relations, or else ""."""
    if source.opening and _UMLS_ROW.match(source.opening[0]):
        return "a table of the UMLS (RRF)"
    return ""


def name_text_format(source: Source) -> str:
    """Return what a file is that would otherwise pass for terms, or else ""."""
    lines = source.opening
    for pattern, name in _BY_LINE.items():
        if any(re.match(pattern, line) for line in lines[:20]):
            return name
    if any(map(tagged.is_tag_line, lines)):
        return ""
    for pattern, name in _BY_MOST_LINES.items():
        matching = [line for line in lines if re.match(pattern, line)]
        if len(matching) > 1 and len(matching) * 2 > len(lines):
            return name
    return ""
