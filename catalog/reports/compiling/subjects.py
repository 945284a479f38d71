"""What a line of a chemical or KWIC index is about: a document, and one of its compounds."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.chemistry.formulas import Formula
from catalog.documents.compounds.residues import classified_residues, read_formula
from catalog.documents.models import Document


class CompoundFacts(NamedTuple):
    name: str = ""
    synonyms: Sequence[str] = ()
    index_points: Sequence[Sequence[tuple[int, str]]] = ()
    qualifier: str = ""
    formula: str = ""
    classified: Sequence[int] = ()
    basic_class: int | None = None
    cross_classes: Sequence[int] = ()


class DocumentFacts(NamedTuple):
    pk: int
    accession: str
    title: str
    entry_number: str
    accessioned: date
    batch: int | None
    journal: str
    coden: str
    volume: str
    pages: str
    year: int | None


class Subject:
    """Made one at a time and let go, as a large index cannot keep them all."""

    def __init__(self, document: DocumentFacts, compound: CompoundFacts, sequence: int) -> None:
        self.document = document
        self.compound = compound
        self.sequence = sequence  # The document's place in the order of input, from 1.
        self.authors: Sequence[str] = ()  # Filled in by an index that prints them.

    @cached_property
    def formula(self) -> Formula | None:
        return read_formula(self.compound.formula)

    def classified(self, solvents: Sequence[str]) -> list[int]:
        """The numbers of its classified residues; none if its formula cannot be read."""
        formula = self.formula
        return classified_residues(formula, self.compound.classified, solvents) if formula else []


NO_COMPOUND = CompoundFacts()


def read_subjects(documents: QuerySet[Document]) -> Iterator[Subject]:
    """One for each compound, and one for each document that has none, in the order of input."""
    split = len(DocumentFacts._fields)
    rows = documents.order_by("pk", "compounds__position", "compounds__pk").values_list(
        *DocumentFacts._fields, *(f"compounds__{name}" for name in CompoundFacts._fields)
    )
    sequence, previous = 0, None
    for row in rows.iterator():
        sequence, previous = sequence + (row[0] != previous), row[0]
        compound = NO_COMPOUND if row[split] is None else CompoundFacts(*row[split:])
        yield Subject(DocumentFacts(*row[:split]), compound, sequence)
