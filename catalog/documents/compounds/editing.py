"""Saves a document's compounds, with their derived fields."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from catalog.chemistry.keywords import WordLists
from catalog.database import insert_rows
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.name_keywords import find_corrected_keywords
from catalog.documents.compounds.queries import RECORD_FIELDS, get_compounds_by_document
from catalog.documents.compounds.residues import get_formula_error
from catalog.documents.compounds.structures import STRUCTURE_FIELDS, compute_structure_values
from catalog.documents.signals import records_changed
from catalog.formats.documents.compounds import IDENTIFIERS
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import load_keyword_lists

DERIVED_FIELDS = ("index_points", "formula_fault")

CompoundsByDocument = Mapping[int, Sequence[CompoundRecord]]


@transaction.atomic(savepoint=False)
def set_compounds(compounds: CompoundsByDocument, *, announce: bool = True) -> None:
    """Replace each document's compounds. A formula that cannot be read is kept as text.

    Leave out `announce` only if `set_authors` follows, which makes the records findable too.
    """
    if not compounds:
        return
    lists = load_keyword_lists()
    Compound.objects.filter(document__among=compounds).delete()
    columns = ("document_id", "position", *RECORD_FIELDS, *DERIVED_FIELDS, *STRUCTURE_FIELDS)
    insert_rows(Compound, columns, _build_rows(compounds, lists))
    if announce:
        records_changed.send(Compound, document_ids=compounds)


def update_compounds(compounds: CompoundsByDocument) -> None:
    """Replace each document's compounds with those from a file.

    Where the file gives none, a compound keeps the corrected keywords and the identifiers that
    are stored under its name.
    """
    stored = get_compounds_by_document(compounds)
    updated = {}
    for document_id, records in compounds.items():
        updated[document_id] = [
            _copy_identifiers(_copy_corrections(record, stored[document_id]), stored[document_id])
            for record in records
        ]
    set_compounds(updated)


def compute_derived_values(compound: CompoundRecord, lists: WordLists) -> tuple[list[Any], str]:
    """Return the values of the `DERIVED_FIELDS`, in the form that JSON gives back."""
    index_points = []
    for keywords in find_corrected_keywords(compound, lists):
        index_points.append([[keyword.start, keyword.text] for keyword in keywords])
    return index_points, get_formula_error(compound.formula)


def encode_columns(*values: Any) -> list[Any]:
    """Return the values as a bulk write needs them, with lists as JSON."""
    columns = []
    for value in values:
        if isinstance(value, list | tuple):
            value = json.dumps(value)
        columns.append(value)
    return columns


def _build_rows(compounds: CompoundsByDocument, lists: WordLists) -> Iterator[tuple[Any, ...]]:
    for document_id, records in compounds.items():
        for position, record in enumerate(records):
            record_values = [getattr(record, name) for name in RECORD_FIELDS]
            derived_values = compute_derived_values(record, lists)
            structure_values = compute_structure_values(record.smiles)
            values = encode_columns(*record_values, *derived_values, *structure_values)
            yield document_id, position, *values


def _copy_corrections(compound: CompoundRecord, stored: list[CompoundRecord]) -> CompoundRecord:
    if compound.keywords is not None:
        return compound
    for stored_compound in stored:
        if stored_compound.name == compound.name:
            return replace(compound, keywords=stored_compound.keywords)
    return compound


def _copy_identifiers(compound: CompoundRecord, stored: list[CompoundRecord]) -> CompoundRecord:
    """Return the compound with the identifiers that it lacks, unless one of its own differs."""
    namesakes = [other for other in stored if other.name and other.name == compound.name]
    if len(namesakes) != 1:
        return compound
    kept: dict[str, Any] = {}
    for name in IDENTIFIERS:
        given = getattr(compound, name)
        old = getattr(namesakes[0], name)
        if given and old and given != old and name != "cas":  # Another structure.
            return compound
        kept[name] = given or old
    return replace(compound, **kept)
