"""A document's compounds, from and to the objects of JSON Lines."""

import re
from typing import Any

from catalog.errors import BadFile
from catalog.formats.documents import values
from catalog.formats.documents.record import CompoundRecord
from catalog.formats.tables import column_key

_KEYS = ("name", "synonyms", "qualifier", "formula", "classified", "class", "cross_classes")
_KEY_BY_SPELLING = {column_key(key): key for key in (*_KEYS, "keywords")}
_KEY_BY_SPELLING |= {"synonym": "synonyms", "basicclass": "class"}


def read(value: Any) -> list[CompoundRecord]:
    """Each item is an object, or only a name."""
    found = [
        read_compound(item if isinstance(item, dict) else {"name": item})
        for item in values.read_list(value)
    ]
    return [compound for compound in found if compound != CompoundRecord()]


def read_compound(given: dict[str, Any]) -> CompoundRecord:
    parts = {_KEY_BY_SPELLING.get(column_key(key)): part for key, part in given.items()}
    classes = _numbers("class", parts.get("class"))
    keywords = parts.get("keywords")
    return CompoundRecord(
        name=values.read_text(parts.get("name")),
        synonyms=values.read_text_list(parts.get("synonyms")),
        qualifier=values.read_text(parts.get("qualifier")),
        formula=values.read_text(parts.get("formula")),
        classified=_numbers("classified", parts.get("classified")),
        basic_class=classes[0] if classes else None,
        cross_classes=classes[1:] + _numbers("cross_classes", parts.get("cross_classes")),
        keywords=values.read_text_list(keywords) or None,
    )


def serialize_compound(compound: CompoundRecord) -> dict[str, Any]:
    """What `compound_from` would make it from again."""
    return {
        "class" if name == "basic_class" else name: part
        for name, part in vars(compound).items()
        if part not in ("", [], None)
    }


def _numbers(key: str, value: Any) -> list[int]:
    written = " ".join(values.read_text_list(value))
    numbers = re.findall(r"[^\s,\[\]]+", written)
    if not all(re.fullmatch(r"[0-9]{1,4}(\.0)?", number) for number in numbers):
        raise BadFile(f"should have whole numbers up to 9999 for “{key}”, not “{written}”")
    return [int(float(number)) for number in numbers]
