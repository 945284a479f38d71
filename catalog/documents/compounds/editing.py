"""Storing a document's compounds."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from catalog.chemistry.keywords import WordLists
from catalog.database import insert_rows
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.name_keywords import find_corrected_keywords
from catalog.documents.compounds.queries import RECORD_FIELDS, get_compounds_by_document
from catalog.documents.compounds.residues import get_formula_error
from catalog.documents.signals import records_changed
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import keyword_lists

DERIVED_FIELDS = ("index_points", "formula_fault")

CompoundsByDocument = Mapping[int, Sequence[CompoundRecord]]


@transaction.atomic(savepoint=False)
def set_compounds(compounds: CompoundsByDocument, *, announce: bool = True) -> None:
    """Replace each document's compounds. A formula that cannot be read is kept as text.

    Leave out `announce` only if `set_authors` follows, which makes the records findable too.
    """
    if not compounds:
        return
    lists = keyword_lists()
    Compound.objects.filter(document__among=compounds).delete()
    rows = (
        (
            pk,
            position,
            *encode_columns(
                *(getattr(each, name) for name in RECORD_FIELDS),
                *compute_derived_values(each, lists),
            ),
        )
        for pk, own in compounds.items()
        for position, each in enumerate(own)
    )
    insert_rows(Compound, ("document_id", "position", *RECORD_FIELDS, *DERIVED_FIELDS), rows)
    if announce:
        records_changed.send(Compound, document_ids=compounds)


def update_compounds(compounds: CompoundsByDocument) -> None:
    """From a file. Where it says nothing of keywords, a name keeps its corrections."""
    stored = get_compounds_by_document(compounds)
    set_compounds(
        {pk: [_inheriting(each, stored[pk]) for each in own] for pk, own in compounds.items()}
    )


def compute_derived_values(compound: CompoundRecord, lists: WordLists) -> tuple[list[Any], str]:
    """The values of the `DERIVED` fields."""
    points = [
        [[each.start, each.text] for each in own]
        for own in find_corrected_keywords(compound, lists)
    ]
    return points, get_formula_error(compound.formula)


def encode_columns(*values: Any) -> list[Any]:
    return [json.dumps(value) if isinstance(value, list | tuple) else value for value in values]


def _inheriting(compound: CompoundRecord, stored: list[CompoundRecord]) -> CompoundRecord:
    namesake = next((each for each in stored if each.name == compound.name), None)
    if namesake is None or compound.keywords is not None:
        return compound
    return replace(compound, keywords=namesake.keywords)
