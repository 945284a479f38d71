"""Describes a change to a document's compounds, for the document's history."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from itertools import zip_longest
from typing import Any

from catalog.formats.documents.compounds import IDENTIFIERS
from catalog.formats.documents.record import CompoundRecord

CAPTIONS = {
    "name": "name",
    "synonyms": "synonyms",
    "qualifier": "qualifier",
    "formula": "formula",
    "classified": "classified residues",
    "basic_class": "basic class",
    "cross_classes": "cross-reference classes",
    "keywords": "keywords",
    "cas": "CAS number",
    "inchikey": "InChIKey",
    "smiles": "SMILES",
}

CompoundValues = dict[str, Any]


def serialize_for_history(compound: CompoundRecord) -> CompoundValues:
    """Return the values without empty identifiers, as revisions from before those have them."""
    values = asdict(compound)
    for name in IDENTIFIERS:
        if not values[name]:
            del values[name]
    return values


def describe_compound_changes(
    before: list[CompoundValues], after: list[CompoundValues], shown: Callable[[Any], str]
) -> Iterator[str]:
    """Yield a sentence for each difference. `shown` formats the value of one field."""
    removed = [compound for compound in before if compound not in after]
    added = [compound for compound in after if compound not in before]
    if not removed and not added:
        if len(before) == len(after):
            yield "Compounds: reordered"
        else:
            yield "Compounds: repeats changed"
    for old, new in zip_longest(removed, added):
        if old and new and _is_same_compound(old, new):
            yield from _describe_field_changes(old, new, shown)
            continue
        if old:
            yield f"Removed compound: {_format_name_and_formula(old)}"
        if new:
            yield f"Added compound: {_format_name_and_formula(new)}"


def _is_same_compound(old: CompoundValues, new: CompoundValues) -> bool:
    return any(
        old.get(field) and old[field] == new.get(field)
        for field in ("name", "formula", *IDENTIFIERS)
    )


def _describe_field_changes(
    old: CompoundValues, new: CompoundValues, format_value: Callable[[Any], str]
) -> Iterator[str]:
    name = new["name"] or new["formula"]
    for field, caption in CAPTIONS.items():
        if old.get(field) != new.get(field):
            old_text = _format_field(field, old.get(field, ""), format_value)
            new_text = _format_field(field, new.get(field, ""), format_value)
            yield f"Compound {name}, {caption}: {old_text} → {new_text}"


def _format_field(field: str, value: Any, format_value: Callable[[Any], str]) -> str:
    if field in ("classified", "keywords") and not value:
        return "by default"
    return format_value(value)


def _format_name_and_formula(compound: CompoundValues) -> str:
    parts = [compound.get(field) for field in ("name", "formula", *IDENTIFIERS)]
    return ", ".join(filter(None, parts))
