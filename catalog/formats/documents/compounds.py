"""Converts a document's compounds from and to the objects of JSON Lines."""

import re
from typing import Any

from catalog.chemistry.identifiers import normalize_cas, normalize_inchikey
from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.record import CompoundRecord
from catalog.formats.tables import column_key

_KEYS = ("name", "synonyms", "qualifier", "formula", "classified", "class", "cross_classes")
IDENTIFIERS = ("cas", "inchikey", "smiles")
_KEY_BY_SPELLING = {column_key(key): key for key in (*_KEYS, "keywords", *IDENTIFIERS)}
_KEY_BY_SPELLING |= {
    "synonym": "synonyms",
    "basicclass": "class",
    "casnumber": "cas",
    "casrn": "cas",
}


def read(value: Any) -> list[CompoundRecord]:
    """Return the compounds in a list whose items are objects, or only names."""
    compounds = []
    for item in values.read_list(value):
        if not isinstance(item, dict):
            item = {"name": item}
        compound = read_compound(item)
        if compound != CompoundRecord():
            compounds.append(compound)
    return compounds


def read_compound(given: dict[str, Any]) -> CompoundRecord:
    parts = {_KEY_BY_SPELLING.get(column_key(key)): part for key, part in given.items()}
    classes = _read_numbers("class", parts.get("class"))
    return CompoundRecord(
        name=values.read_text(parts.get("name")),
        synonyms=values.read_text_list(parts.get("synonyms")),
        qualifier=values.read_text(parts.get("qualifier")),
        formula=values.read_text(parts.get("formula")),
        classified=_read_numbers("classified", parts.get("classified")),
        basic_class=classes[0] if classes else None,
        cross_classes=classes[1:] + _read_numbers("cross_classes", parts.get("cross_classes")),
        keywords=values.read_text_list(parts.get("keywords")) or None,
        cas=normalize_cas(values.read_text(parts.get("cas"))),
        inchikey=normalize_inchikey(values.read_text(parts.get("inchikey"))),
        smiles=values.read_text(parts.get("smiles")),
    )


def serialize_compound(compound: CompoundRecord) -> dict[str, Any]:
    """Return the object from which `read_compound` would make the compound again."""
    parts = {}
    for name, value in vars(compound).items():
        if name == "basic_class":
            name = "class"
        if value not in ("", [], None):
            parts[name] = value
    return parts


def _read_numbers(key: str, value: Any) -> list[int]:
    written = " ".join(values.read_text_list(value))
    numbers = re.findall(r"[^\s,\[\]]+", written)
    if not all(re.fullmatch(r"[0-9]{1,4}(\.0)?", number) for number in numbers):
        raise BadFile(f"should have whole numbers up to 9999 for “{key}”, not “{written}”")
    return [int(float(number)) for number in numbers]
