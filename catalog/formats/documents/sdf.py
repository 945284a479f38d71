"""Reads SDF and MOL files. Each molecule is a document with one compound."""

import re
from collections.abc import Iterator

from catalog.chemistry.identifiers import get_cas_error
from catalog.chemistry.structures import molfiles, toolkit
from catalog.errors import BadFile
from catalog.formats.documents.fields import make_record
from catalog.formats.documents.record import DocumentRecord, RecordOrError
from catalog.formats.documents.single_compound import add_compound
from catalog.formats.source import Source
from catalog.formats.tables import column_key

MOLFILE_NOTE = "Molfile"

_END_OF_RECORD = "$$$$"
_END_OF_TABLE = re.compile(r"M +END\s*")
_COUNTS_LINE = re.compile(r"[ 0-9]{6,36}(V[23]000)?\s*")
_DATA_HEADER = re.compile(r">.*?<(.+?)>.*|> *(DT[0-9]+).*")
_HEADER_LINES = 3
_FILE_NAME = re.compile(r".*\.(mol|sdf?|cdx|cdxml|skc|mrv)|untitled.*", re.I)
_SUPPLIER = re.compile(r"^(pubchem|chebi|chembl|drugbank|dsstox)(openeye)?")
# By part of a compound, the data items that give it, as `column_key` spells them. The best first.
_ITEMS = {
    "name": (
        *("name", "compoundname", "chemicalname", "genericname", "preferredname", "commonname"),
        *("productname", "substancename", "moleculename", "molname", "iupacname", "iupacnames"),
        "systematicname",
    ),
    "synonyms": ("synonyms", "synonym", "substancesynonym", "othernames"),
    "formula": ("formula", "molecularformula", "molformula", "formulae", "mf"),
    "cas": (
        *("cas", "casno", "casnr", "casnumber", "casrn", "casregistrynumber"),
        "casregistrynumbers",
    ),
    "inchikey": ("inchikey", "stdinchikey", "standardinchikey", "iupacinchikey"),
    "smiles": ("isomericsmiles", "isosmiles", "smiles", "canonicalsmiles", "cansmiles"),
}


def recognises(source: Source) -> bool:
    for line in source.opening[: _HEADER_LINES + 1]:
        counts = _COUNTS_LINE.fullmatch(line)
        if counts and (counts[1] or any(map(_END_OF_TABLE.fullmatch, source.opening))):
            return True
    return False


def read(source: Source) -> Iterator[RecordOrError]:
    if not toolkit.is_installed():
        source.warnings.append(
            "Without RDKit, a SMILES made from atoms and bonds has no stereochemistry and no "
            f"InChIKey, so each molfile is also kept as a note. {toolkit.HOW_TO_INSTALL}"
        )
    start = 0
    for index, line in enumerate([*source.lines, _END_OF_RECORD]):
        if line.strip() == _END_OF_RECORD:
            lines = source.lines[start:index]
            if any(map(str.strip, lines)):
                yield _read_record(lines, start + 1)
            start = index + 1


def _read_record(lines: list[str], line_number: int) -> RecordOrError:
    ends = [index for index, line in enumerate(lines) if _END_OF_TABLE.fullmatch(line)]
    if not ends:
        return BadFile("The molecule has no line “M  END”. Is the file cut short?", line_number)
    if len(ends) > 1:
        return BadFile(f"No line “{_END_OF_RECORD}” divides these molecules.", line_number)
    start = _find_counts_line(lines[: ends[0]])
    if start is None:
        return BadFile("The molecule has no line that counts its atoms and bonds.", line_number)
    header = ([""] * _HEADER_LINES + lines[:start])[-_HEADER_LINES:]
    table = [line.rstrip() for line in lines[start : ends[0] + 1]]

    items = _read_data_items(lines[ends[0] + 1 :])
    parts = {part: _take_items(items, part) for part in _ITEMS}
    names = _list_names(parts, header[0].strip(), items)
    if header[2].strip():
        items.setdefault("Molfile comment", header[2].strip())
    record = make_record(items.items(), line_number)
    if isinstance(record, DocumentRecord):
        _add_molecule(record, names, parts, header, table)
    return record


def _find_counts_line(lines: list[str]) -> int | None:
    """Return where the table begins: on the fourth line, unless blank ones were lost or added."""
    for index, line in enumerate(lines):
        counts = _COUNTS_LINE.fullmatch(line)
        if counts and line.strip() and (counts[1] or index >= _HEADER_LINES):
            return index
    return None


def _read_data_items(lines: list[str]) -> dict[str, str]:
    """Return the values by name. Those of a name that is repeated are joined."""
    value_lines: dict[str, list[str]] = {}
    name = "Text after the molecule"
    for line in lines:
        if header := _DATA_HEADER.fullmatch(line):
            name = header[1] or header[2]
        elif line.strip():
            value_lines.setdefault(name, []).append(line.strip())
    return {name: "\n".join(values) for name, values in value_lines.items()}


def _take_items(items: dict[str, str], part: str) -> dict[str, str]:
    """Remove the items that give this part of the compound, and return them, the best first."""
    taken = {}
    names_by_key = {_SUPPLIER.sub("", column_key(name)): name for name in items}
    for key in _ITEMS[part]:
        if name := names_by_key.get(key):
            taken[name] = items.pop(name)
    return taken


def _list_names(parts: dict[str, dict[str, str]], heading: str, items: dict[str, str]) -> list[str]:
    """Return the compound's names. A heading that is no name is added to the other items."""
    names = []
    for value in parts["name"].values():
        names += value.splitlines()
    if re.search(r"[^\W\d_]", heading) and not _FILE_NAME.fullmatch(heading):
        names.append(heading)
    elif heading and not parts["cas"] and not get_cas_error(heading):
        parts["cas"] = {"Molfile heading": heading}
    elif heading:
        items["Molfile heading"] = heading
    for value in parts["synonyms"].values():
        names += re.split(r"\n|; ", value)
    return names


def _add_molecule(
    record: DocumentRecord,
    names: list[str],
    parts: dict[str, dict[str, str]],
    header: list[str],
    table: list[str],
) -> None:
    molfile = "\n".join([*header, *table, ""])
    smiles = ""
    formula = ""
    try:
        smiles, formula = _convert_table(molfile, table)
    except molfiles.BadMolfile as error:
        record.warnings.append(f"The structure is only kept as a note, as {error}.")
    has_groups = "M  STY" in molfile or "BEGIN SGROUP" in molfile  # Such as repeat units.
    if not smiles or has_groups or not toolkit.is_installed():
        record.extra[MOLFILE_NOTE] = molfile

    identifiers = {"smiles": smiles}
    for part in ("cas", "inchikey", "smiles"):
        for index, (name, value) in enumerate(parts[part].items()):
            if index == 0:
                identifiers[part] = "; ".join(value.splitlines())
            else:
                record.extra[name] = value
    if smiles and identifiers["smiles"] != smiles and toolkit.is_installed():
        _keep_fuller_smiles(record, identifiers, smiles)
    add_compound(record, names, parts["formula"] or {"Formula": formula}, identifiers)


def _keep_fuller_smiles(record: DocumentRecord, identifiers: dict[str, str], drawn: str) -> None:
    """Take the drawn structure where a data item's SMILES differs, and keep that as a note."""
    given = toolkit.read_structure(identifiers["smiles"])
    structure = toolkit.read_structure(drawn)
    adds_configuration = "@" in identifiers["smiles"] and "@" not in drawn
    if given and structure and adds_configuration and given.skeleton == structure.skeleton:
        return
    if structure and (not given or given.inchikey != structure.inchikey):
        record.extra["SMILES as given"] = identifiers["smiles"]
        record.warnings.append(
            "The SMILES differs from the drawn structure, and is kept as a note."
        )
        identifiers["smiles"] = drawn


def _convert_table(molfile: str, table: list[str]) -> tuple[str, str]:
    """Return the SMILES and the formula. Both are empty for a table with no atoms."""
    if toolkit.is_installed():
        smiles = toolkit.convert_molfile(molfile)
        if structure := toolkit.read_structure(smiles):
            return smiles, structure.formula
    atoms = molfiles.read_atoms(table)
    if atoms and toolkit.is_installed():
        raise molfiles.BadMolfile("its atoms and bonds make no possible molecule")
    return molfiles.write_smiles(atoms), molfiles.write_formula(atoms)
