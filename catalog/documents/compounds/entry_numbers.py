"""Entry numbers v.c.n: the volume, the basic class, and the place in that class by formula."""

import re
from collections import Counter
from collections.abc import Iterable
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
from catalog.documents.models import Document, Revision
from catalog.documents.queries import released_documents
from catalog.documents.revisions import revising
from catalog.errors import Refusal
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import solvents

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
    """A number that may be in print stays: new entries follow the last of their class."""
    if not 1 <= volume.number <= MAX_VOLUME:
        raise Refusal(f"A volume has a number from 1 to {MAX_VOLUME}.")
    if volume.first_day and volume.last_day and volume.first_day > volume.last_day:
        raise Refusal("The accession dates run backwards.")
    numbered = _numbered(volume.number)
    documents = _unnumbered(volume)
    if volume.renumber:
        documents |= Document.objects.filter(pk__among=numbered)
    accessions = dict(documents.values_list("pk", "accession"))
    leading = {
        pk: compound
        for pk, own in get_compounds_by_document(accessions).items()
        if (compound := next((each for each in own if each.basic_class is not None), None))
    }
    last: Counter[int | None] = Counter()
    for pk, (basic_class, serial) in numbered.items():
        if pk not in leading:
            last[basic_class] = max(last[basic_class], serial)
    entries, trivial = [], solvents()
    in_accession_order = (pk for pk in accessions if pk in leading)
    for pk in sorted(in_accession_order, key=lambda pk: _place(leading[pk], trivial)):
        compound = leading[pk]
        last[compound.basic_class] += 1
        number = f"{volume.number}.{compound.basic_class}.{last[compound.basic_class]}"
        entries.append(NumberedEntry(number, pk, accessions[pk], compound))
    return Numbering(entries, [each for pk, each in accessions.items() if pk not in leading])


@transaction.atomic
def assign_numbers(volume: Volume, actor: User | None) -> tuple[Numbering, Revision | None]:
    """As one revision, which can be undone."""
    numbering = plan_numbers(volume)
    numbers = {entry.document_id: entry.number for entry in numbering.entries}
    with revising(numbers, actor, f"Gave entry numbers for volume {volume.number}") as change:
        update_rows(Document, ["entry_number"], ((number, pk) for pk, number in numbers.items()))
    return numbering, change.revision


def _numbered(volume: int) -> dict[int, tuple[int, int]]:
    """The class and serial of each document in the volume."""
    rows = Document.objects.exclude(entry_number="").order_by().values_list("pk", "entry_number")
    return {
        pk: (int(parts[2]), int(parts[3] or 0))
        for pk, number in rows
        if (parts := _ENTRY_NUMBER.match(number)) and int(parts[1]) == volume
    }


def _unnumbered(volume: Volume) -> QuerySet[Document]:
    return released_documents().filter(
        entry_number="",
        pk__in=Compound.objects.values("document"),
        accessioned__range=(volume.first_day or date.min, volume.last_day or date.max),
    )


def _place(compound: CompoundRecord, trivial: Iterable[str]) -> tuple[Any, ...]:
    """By class, then as the formula index files it. One with no formula ends its class."""
    name = words.filing_key(compound.name)
    if not (formula := read_formula(compound.formula)):
        return compound.basic_class, True, name
    first = min(get_classified_residues(formula, compound.classified, trivial))
    return compound.basic_class, False, formula.led_by(first).sort_key, name
