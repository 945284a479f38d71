"""Reads a sheet, after finding its shape and any delimiter from its first rows."""

from collections.abc import Iterable, Iterator
from itertools import islice

from catalog.errors import BadFile
from catalog.formats.tables import DelimitedText, TableRow, unwrap_rows
from catalog.formats.thesaurus import mesh, tagged
from catalog.formats.thesaurus.clusters import Cluster, assemble
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.sheets import levels, relation_rows, term_rows
from catalog.formats.thesaurus.sheets.columns import SheetLayout
from catalog.formats.thesaurus.source import Source
from catalog.formats.workbooks import is_workbook, read_workbook

_OPENING_ROWS = 100
_NO_SHAPE = (
    "No row near the top names the columns of a thesaurus. Name them “Term”, “Broader”, “UF” and "
    "so on; or “Term”, “Relation”, “Value”; or “Level 1”, “Level 2” and so on."
)


def recognises_text(source: Source) -> bool:
    lines = source.opening
    tag_count = sum(map(tagged.is_tag_line, lines))
    if tagged.is_markup(lines) or tag_count * 5 > len(lines):
        return False
    detected = _find_text_layout(source)
    if detected is None:
        return False
    layout, _ = detected
    # A lone "Heading" may as well stand above a MeSH tree file, or be the top of an outline.
    is_outline = lines[0][0] != "\t" and any(line[0].isspace() for line in lines)
    return layout.evidence > 1 or not (mesh.recognises(source) or is_outline)


def read_text(source: Source) -> Thesaurus:
    detected = _find_text_layout(source)
    if detected is None:
        raise BadFile(_NO_SHAPE)
    layout, rows = detected
    warnings: list[str] = []
    return _build_thesaurus(layout.read(rows, warnings), warnings, source)


def recognises_workbook(source: Source) -> bool:
    return is_workbook(source.data)


def read_sheets(source: Source) -> Thesaurus:
    """Read every sheet that has a known shape, as one thesaurus."""
    sheets = read_workbook(source.data)
    layouts = [_find_layout(sheet.rows) for sheet in sheets]
    if len(sheets) == 1:
        layouts = [layouts[0] or levels.find_headerless_layout(sheets[0].rows)]
    if not any(layouts):
        raise BadFile(_NO_SHAPE)
    clusters: list[Cluster] = []
    warnings: list[str] = []
    for sheet, layout in zip(sheets, layouts, strict=True):
        if layout is None:
            warnings.append(f"The sheet “{sheet.name}” has no known columns, and is left out.")
            continue
        try:
            clusters += layout.read(sheet.rows, warnings)
        except BadFile as fault:
            raise BadFile(f"{fault.reason} This is in “{sheet.name}”.", fault.line) from None
    return _build_thesaurus(clusters, warnings, source)


def _build_thesaurus(clusters: list[Cluster], warnings: list[str], source: Source) -> Thesaurus:
    thesaurus = assemble(clusters, source.use_means_all)
    thesaurus.warnings[:0] = warnings
    return thesaurus


def _find_layout(rows: Iterable[TableRow]) -> SheetLayout | None:
    opening = list(islice(rows, _OPENING_ROWS))
    # Named levels decide it: a branch such as "History" may fill a column like a relation's name.
    if by_levels := levels.find_layout(opening):
        return by_levels
    layouts = [*relation_rows.find_layouts(opening), *term_rows.find_layouts(opening)]
    return max(layouts, key=lambda layout: layout.evidence, default=None)


def _find_text_layout(source: Source) -> tuple[SheetLayout, Iterator[TableRow]] | None:
    """Return the best layout under any delimiter, and the rows as that delimiter splits them."""
    for prepare in (str, unwrap_rows):
        text = DelimitedText(prepare(source.decoded.text))
        layouts = {}
        for delimiter in text.delimiters:
            if layout := _find_layout(text.rows(delimiter)):
                layouts[delimiter] = layout
        if layouts:
            best = max(layouts, key=lambda delimiter: layouts[delimiter].evidence)
            return layouts[best], text.rows(best)
    text = DelimitedText(source.decoded.text)
    for delimiter in ",;":
        opening = list(islice(text.rows(delimiter), _OPENING_ROWS))
        if all(row.cells[0] for row in opening):
            continue
        if layout := levels.find_headerless_layout(opening):
            return layout, text.rows(delimiter)
    return None
