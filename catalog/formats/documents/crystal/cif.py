"""Reads CIF. Each structure is a document with one compound, as in Allen's file."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.crystal.markup import convert_lines, to_unicode
from catalog.formats.documents.fields import make_record
from catalog.formats.documents.record import DocumentRecord, RecordNumber, RecordOrError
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
_FIRST_PAGE = ("journal_page_first", "citation_page_first")
_LAST_PAGE = ("journal_page_last", "citation_page_last")
_AUTHORS = ("publ_author_name", "citation_author_name", "audit_author_name")
_NAMES = ("chemical_name_systematic", "chemical_name_common", "chemical_name_mineral")
_FORMULAS = {
    "chemical_formula_moiety": "Formula (moiety)",
    "chemical_formula_sum": "Formula (sum)",
    "chemical_formula_iupac": "Formula (iupac)",
    "chemical_formula_structural": "Formula (structural)",
}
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


def read(source: Source) -> Iterator[RecordOrError]:
    blocks = _parse_blocks(source.text)
    structures = _select_structures(blocks)
    # A paper's details often stand once, in a block such as data_global.
    shared: Block = {}
    for name, block in blocks:
        if (name, block) not in structures:
            shared = block | shared
    if not structures:
        if not _get_first(shared, *_CITATION["title"], *_AUTHORS):
            raise BadFile("No data block has a title, an author, a chemical name or a formula.")
        first_name, _ = blocks[0]
        structures = [(first_name, shared)]
    for number, (name, block) in enumerate(structures, start=1):
        yield _read_record(name, shared | block, RecordNumber(number))


def _select_structures(blocks: list[tuple[str, Block]]) -> list[tuple[str, Block]]:
    """Return the blocks with a chemical name or formula, or else those with a unit cell."""
    named = [(name, block) for name, block in blocks if _get_first(block, *_NAMES, *_FORMULAS)]
    if named:
        return named
    return [(name, block) for name, block in blocks if _CELL in block]


def _parse_blocks(text: str) -> list[tuple[str, Block]]:
    from gemmi import cif  # Slow to load, and most libraries never need it.

    try:
        document = cif.read_string(text, check_level=0)
    except (ValueError, RuntimeError) as error:
        reason = str(error)
        line = None
        if match := _FAULT.match(reason):
            line = int(match[1])
            reason = match[2]
        raise BadFile(f"The file is not valid CIF: {reason.rstrip('.')}.", line) from error
    return [(block.name, _read_block(block, cif.as_string)) for block in document]


def _read_block(gemmi_block: Any, unquote: Callable[[str], str]) -> Block:
    block = {}
    for tag in filter(_WANTED.match, _list_tags(gemmi_block)):
        values = []
        for quoted in gemmi_block.find_values(tag):
            value = unquote(quoted).strip()
            if value not in ("", "?", "."):
                values.append(value)
        if values:
            block[tag[1:].lower().replace(".", "_")] = values
    return block


def _list_tags(gemmi_block: Any) -> list[str]:
    tags = []
    for item in gemmi_block:
        if item.pair:
            tags.append(item.pair[0])
        elif item.loop:
            tags += item.loop.tags
    return tags


def _read_record(block_name: str, block: Block, number: RecordNumber) -> RecordOrError:
    values: dict[str, Any] = {}
    for field, tags in _CITATION.items():
        values[field] = to_unicode(_get_first(block, *tags))
    values["doi"] = _get_first(block, *_CITATION["doi"])  # Its signs are not markup.
    pages = (_get_first(block, *_FIRST_PAGE), _get_first(block, *_LAST_PAGE))
    values["pages"] = "-".join(dict.fromkeys(filter(None, pages)))
    values["authors"] = _read_authors(block)
    if code := _get_first(block, *_CODES):
        values["Database code"] = code
    else:
        values["Data block"] = block_name
    record = make_record(values.items(), number)
    if isinstance(record, DocumentRecord):
        _read_compound(record, block)
    return record


def _read_compound(record: DocumentRecord, block: Block) -> None:
    names: list[str] = []
    for tag in _NAMES:
        names += map(to_unicode, block.get(tag, []))
    formulas = {label: to_unicode(_get_first(block, tag)) for tag, label in _FORMULAS.items()}
    add_compound(record, names, formulas, {})


def _read_authors(block: Block) -> list[str]:
    tag = next((tag for tag in _AUTHORS if tag in block), "")
    names = block.get(tag, [])
    citation_ids = block.get("citation_author_citation_id")
    if tag == "citation_author_name" and citation_ids:
        # Only the first citation is the structure's own.
        pairs = zip(names, citation_ids, strict=False)
        names = [name for name, citation_id in pairs if citation_id == citation_ids[0]]
    if len(names) == 1:
        return lists.split_authors(convert_lines(names[0]))
    return [to_unicode(name) for name in names]


def _get_first(block: Block, *tags: str) -> str:
    for tag in tags:
        if tag in block:
            return block[tag][0]
    return ""
