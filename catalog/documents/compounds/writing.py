"""Storing a document's compounds."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from django.db import transaction

from catalog.chemistry.keywords import WordLists
from catalog.database import insert_rows
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.name_keywords import corrected
from catalog.documents.compounds.queries import GIVEN, compounds_of
from catalog.documents.compounds.residues import fault_in
from catalog.documents.signals import records_changed
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import keyword_lists

DERIVED = ("index_points", "formula_fault")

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
        (pk, position, *as_columns(*(getattr(each, name) for name in GIVEN), *derived(each, lists)))
        for pk, own in compounds.items()
        for position, each in enumerate(own)
    )
    insert_rows(Compound, ("document_id", "position", *GIVEN, *DERIVED), rows)
    if announce:
        records_changed.send(Compound, document_ids=compounds)


def update_compounds(compounds: CompoundsByDocument) -> None:
    """From a file. Where it says nothing of keywords, a name keeps its corrections."""
    stored = compounds_of(compounds)
    set_compounds(
        {pk: [_inheriting(each, stored[pk]) for each in own] for pk, own in compounds.items()}
    )


def derived(compound: CompoundRecord, lists: WordLists) -> tuple[list[Any], str]:
    """The values of the `DERIVED` fields."""
    points = [[[each.start, each.text] for each in own] for own in corrected(compound, lists)]
    return points, fault_in(compound.formula)


def as_columns(*values: Any) -> list[Any]:
    return [json.dumps(value) if isinstance(value, list | tuple) else value for value in values]


def _inheriting(compound: CompoundRecord, stored: list[CompoundRecord]) -> CompoundRecord:
    namesake = next((each for each in stored if each.name == compound.name), None)
    if namesake is None or compound.keywords is not None:
        return compound
    return replace(compound, keywords=namesake.keywords)
