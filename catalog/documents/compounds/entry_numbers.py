"""Entry numbers v.c.n: the volume, the basic class, and the place in that class by formula."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from catalog import words
from catalog.accounts.models import User
from catalog.database import update_rows
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.compounds.residues import get_classified_residues, read_formula
from catalog.documents.history.revisions import record_revision
from catalog.documents.models import Document, Revision
from catalog.documents.visibility import released_documents
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import load_solvents

MAX_VOLUME = 9999
_ENTRY_NUMBER = re.compile(r"([0-9]+)\. ?([0-9]+)(?:\. ?([0-9]+))?")


@dataclass(frozen=True)
class Volume:
    number: int
    first_day: date | None = None  # Of accession, for the documents that it takes in.
    last_day: date | None = None
    renumber: bool = False  # Also the entries that it has already.


class NumberedEntry(NamedTuple):
    number: str
    document_id: int
    accession: str
    compound: CompoundRecord


class Numbering(NamedTuple):
    entries: list[NumberedEntry]
    unclassed: list[str]  # Accession numbers of those left out for want of a basic class.


def plan_numbers(volume: Volume) -> Numbering:
    """Return the numbers that the volume's entries would be given, without saving them.

    A number that may be in print stays: new entries follow the last of their class.
    """
    if not 1 <= volume.number <= MAX_VOLUME:
        raise Refusal(f"A volume has a number from 1 to {MAX_VOLUME}.")
    if volume.first_day and volume.last_day and volume.first_day > volume.last_day:
        raise Refusal("The accession dates run backwards.")

    numbered = _get_existing_numbers(volume.number)
    documents = _get_unnumbered_documents(volume)
    if volume.renumber:
        documents |= Document.objects.filter(pk__among=numbered)
    accessions = dict(documents.values_list("pk", "accession"))
    compounds = _get_first_classed_compounds(accessions)

    last_serials: Counter[int | None] = Counter()
    for document_id, (basic_class, serial) in numbered.items():
        if document_id not in compounds:
            last_serials[basic_class] = max(last_serials[basic_class], serial)

    solvent_formulas = load_solvents()
    # The sort is stable, so equal compounds stay in accession order.
    document_ids = sorted(compounds, key=lambda pk: _make_sort_key(compounds[pk], solvent_formulas))
    entries = []
    for document_id in document_ids:
        compound = compounds[document_id]
        last_serials[compound.basic_class] += 1
        number = f"{volume.number}.{compound.basic_class}.{last_serials[compound.basic_class]}"
        entries.append(NumberedEntry(number, document_id, accessions[document_id], compound))
    unclassed = [accession for pk, accession in accessions.items() if pk not in compounds]
    return Numbering(entries, unclassed)


@transaction.atomic
def assign_numbers(volume: Volume, actor: User | None) -> tuple[Numbering, Revision | None]:
    """Save the planned numbers as one revision, which can be undone."""
    numbering = plan_numbers(volume)
    document_ids = [entry.document_id for entry in numbering.entries]
    rows = [(entry.number, entry.document_id) for entry in numbering.entries]
    with record_revision(
        document_ids, actor, f"Gave entry numbers for volume {volume.number}"
    ) as change:
        update_rows(Document, ["entry_number"], rows)
    return numbering, change.revision


def read_entry_number(text: str) -> tuple[int, int, int] | None:
    """Return the volume, the class and the serial number, or None if the text is no v.c.n."""
    match = _ENTRY_NUMBER.match(text)
    if not match:
        return None
    volume, basic_class, serial = match.groups("0")
    return int(volume), int(basic_class), int(serial)


def _get_existing_numbers(volume_number: int) -> dict[int, tuple[int, int]]:
    """Return the class and serial number of each document in the volume, by document id."""
    numbers = {}
    documents = Document.objects.exclude(entry_number="").order_by()
    for document_id, entry_number in documents.values_list("pk", "entry_number"):
        figures = read_entry_number(entry_number)
        if figures and figures[0] == volume_number:
            numbers[document_id] = figures[1:]
    return numbers


def _get_unnumbered_documents(volume: Volume) -> QuerySet[Document]:
    return released_documents().filter(
        entry_number="",
        pk__in=Compound.objects.values("document"),
        accessioned__range=(volume.first_day or date.min, volume.last_day or date.max),
    )


def _get_first_classed_compounds(document_ids: Collection[int]) -> dict[int, CompoundRecord]:
    """Return each document's first compound that has a basic class, in the order of the ids."""
    compounds_by_document = get_compounds_by_document(document_ids)
    first_compounds = {}
    for document_id in document_ids:
        for compound in compounds_by_document[document_id]:
            if compound.basic_class is not None:
                first_compounds[document_id] = compound
                break
    return first_compounds


def _make_sort_key(compound: CompoundRecord, solvent_formulas: Iterable[str]) -> tuple[Any, ...]:
    """Return a key that sorts by class, then as the formula index files the compound.

    A compound with no formula comes last in its class.
    """
    name_key = words.filing_key(compound.name)
    formula = read_formula(compound.formula)
    if not formula:
        return compound.basic_class, True, name_key
    first_residue = min(get_classified_residues(formula, compound.classified, solvent_formulas))
    return compound.basic_class, False, formula.led_by(first_residue).sort_key, name_key
