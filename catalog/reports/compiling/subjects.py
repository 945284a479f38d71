"""What a line of a chemical or KWIC index is about: a document, and one of its compounds."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.chemistry.formulas import Formula
from catalog.documents.compounds.residues import get_classified_residues, read_formula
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
    """A document with one of its compounds. A large index cannot keep them all in memory."""

    def __init__(self, document: DocumentFacts, compound: CompoundFacts, sequence: int) -> None:
        self.document = document
        self.compound = compound
        self.sequence = sequence  # The document's place in the order of input, from 1.
        self.authors: Sequence[str] = ()  # Filled in by an index that prints them.

    @cached_property
    def formula(self) -> Formula | None:
        return read_formula(self.compound.formula)

    def classified(self, solvents: Sequence[str]) -> list[int]:
        """Return the numbers of the classified residues, or none if the formula is unreadable."""
        if not self.formula:
            return []
        return get_classified_residues(self.formula, self.compound.classified, solvents)


NO_COMPOUND = CompoundFacts()


def read_subjects(documents: QuerySet[Document]) -> Iterator[Subject]:
    """Yield a subject for each compound, and for each document without one, in order of input."""
    compound_columns = [f"compounds__{name}" for name in CompoundFacts._fields]
    compound_columns.append("compounds__derived_formula")
    documents = documents.order_by("pk", "compounds__position", "compounds__pk")
    rows = documents.values_list(*DocumentFacts._fields, *compound_columns)
    compound_start = len(DocumentFacts._fields)
    sequence = 0
    previous_id = None
    for row in rows.iterator():
        document = DocumentFacts(*row[:compound_start])
        if document.pk != previous_id:
            sequence += 1
            previous_id = document.pk
        compound = NO_COMPOUND
        if row[compound_start] is not None:
            compound = CompoundFacts(*row[compound_start:-1])
            if not compound.formula:
                compound = compound._replace(formula=row[-1])
        yield Subject(document, compound, sequence)
