"""CIF: each structure is a document with one compound, as in Allen's file."""

import re
from collections.abc import Iterator
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.crystal.markup import to_unicode
from catalog.formats.documents.fields import make_record
from catalog.formats.documents.record import DocumentRecord, Entry, RecordNumber
from catalog.formats.documents.single_compound import add_compound
from catalog.formats.source import Source

Block = dict[str, list[str]]  # The values that are given, by tag.

# The first of the tags that has a value supplies it.
_CITATION = {
    "title": ("publ_section_title", "citation_title"),
    "abstract": ("publ_section_abstract",),
    "journal": ("journal_name_full", "citation_journal_full", "citation_journal_abbrev"),
    "coden": ("journal_coden_astm", "citation_journal_id_astm", "journal_coden_cambridge"),
    "year": ("journal_year", "citation_year"),
    "volume": ("journal_volume", "citation_journal_volume"),
    "issue": ("journal_issue", "citation_journal_issue"),
    "doi": ("journal_paper_doi", "citation_doi"),
}
_PAGES = [(f"journal_page_{end}", f"citation_page_{end}") for end in ("first", "last")]
_AUTHORS = ("publ_author_name", "citation_author_name", "audit_author_name")
_NAMES = ("chemical_name_systematic", "chemical_name_common", "chemical_name_mineral")
_FORMULAS = tuple(f"chemical_formula_{kind}" for kind in ("moiety", "sum", "iupac", "structural"))
_CODES = (
    "cod_database_code",
    "database_code_csd",
    "database_code_depnum_ccdc_archive",
    "database_code_icsd",
    "database_code_amcsd",
)
_CELL = "cell_length_a"
_WANTED = re.compile(r"_(publ|journal|citation|audit|chemical|cod|database|cell)[_.]", re.I)
_HEADING = re.compile(r"\s*data_[^\s,;]*(\s+[#_].*)?\s*", re.IGNORECASE)
_FAULT = re.compile(r"[a-z]*:([0-9]+)\S*(?: in data_\S*)? (.*)", re.DOTALL)


def recognises(source: Source) -> bool:
    lines = [line for line in source.opening if not line.lstrip().startswith("#")]
    has_tags = any(line.lstrip().startswith("_") for line in lines)
    return has_tags and any(map(_HEADING.fullmatch, lines[:5]))


def read(source: Source) -> Iterator[Entry]:
    blocks = _blocks(source.text)
    structures = [(name, block) for name, block in blocks if _first(block, *_NAMES, *_FORMULAS)]
    structures = structures or [(name, block) for name, block in blocks if _CELL in block]
    # A paper's details often stand once, in a block such as data_global.
    shared: Block = {}
    for each in blocks:
        if each not in structures:
            shared = each[1] | shared
    if not structures and not _first(shared, *_CITATION["title"], *_AUTHORS):
        raise BadFile("No data block has a title, an author, a chemical name or a formula.")
    for number, (name, block) in enumerate(structures or [(blocks[0][0], shared)], start=1):
        yield _record(name, shared | block, RecordNumber(number))


def _blocks(text: str) -> list[tuple[str, Block]]:
    from gemmi import cif  # Slow to load, and most libraries never need it.

    try:
        document = cif.read_string(text, check_level=0)
    except (ValueError, RuntimeError) as error:
        found = _FAULT.match(str(error))
        reason, line = (found[2], int(found[1])) if found else (str(error), None)
        raise BadFile(f"The file is not valid CIF: {reason.rstrip('.')}.", line) from error
    return [(block.name, dict(_values(block, cif.as_string))) for block in document]


def _values(block: Any, unquoted: Any) -> Iterator[tuple[str, list[str]]]:
    for item in block:
        tags = [item.pair[0]] if item.pair else item.loop.tags if item.loop else []
        for tag in filter(_WANTED.match, tags):
            written = (unquoted(value).strip() for value in block.find_values(tag))
            if given := [value for value in written if value not in ("", "?", ".")]:
                yield tag[1:].lower().replace(".", "_"), given


def _record(block_name: str, block: Block, number: RecordNumber) -> Entry:
    given: dict[str, Any] = {
        field: to_unicode(_first(block, *tags)) for field, tags in _CITATION.items()
    }
    given["doi"] = _first(block, *_CITATION["doi"])  # Its signs are not markup.
    given["pages"] = "-".join(dict.fromkeys(filter(None, (_first(block, *end) for end in _PAGES))))
    given["authors"] = _authors(block)
    given["Database code"] = _first(block, *_CODES)
    given["Data block"] = "" if given["Database code"] else block_name
    record = make_record(given.items(), number)
    if isinstance(record, DocumentRecord):
        names = [to_unicode(name) for tag in _NAMES for name in block.get(tag, [])]
        formulas = {tag: to_unicode(_first(block, tag)) for tag in _FORMULAS}
        labelled = {f"Formula ({tag.rpartition('_')[2]})": text for tag, text in formulas.items()}
        add_compound(record, names, labelled, {})
    return record


def _authors(block: Block) -> list[str]:
    tag = next((tag for tag in _AUTHORS if tag in block), "")
    names = block.get(tag, [])
    # Only the first citation is the structure's own.
    if tag == "citation_author_name" and (cited := block.get("citation_author_citation_id")):
        names = [name for name, of in zip(names, cited, strict=False) if of == cited[0]]
    if len(names) == 1:
        return lists.split_authors("\n".join(map(to_unicode, names[0].split("\n"))))
    return list(map(to_unicode, names))


def _first(block: Block, *tags: str) -> str:
    return next((block[tag][0] for tag in tags if tag in block), "")
