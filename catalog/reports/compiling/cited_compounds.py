"""What the bibliography says of a compound (Allen 1979, Table I), and its order by class."""

from collections.abc import Collection, Iterable, Iterator
from typing import Any, NamedTuple

from django.db.models import Prefetch, prefetch_related_objects

from catalog import words
from catalog.chemistry.identifiers import find_cas_numbers, get_cas_error
from catalog.database import chunked
from catalog.documents.compounds.entry_numbers import read_entry_number
from catalog.documents.compounds.residues import read_formula
from catalog.documents.models import Compound, Document
from catalog.reports.compiling.indexed_documents import DOCUMENTS_PER_QUERY, IndexedDocument
from catalog.reports.compiling.subscripts import format_formula


class ClassPlace(NamedTuple):
    """Where a document stands in the order by class. The fields are in the order of sorting."""

    is_unclassed: bool
    basic_class: int
    is_unnumbered: bool
    entry_number: tuple[int, ...]
    entry_key: bytes  # For what follows the figures, as in 1.58.67a, or is no v.c.n at all.


def prefetch_compounds(rows: Iterable[IndexedDocument]) -> Iterator[IndexedDocument]:
    """Yield the rows, with the compounds of their documents read a batch at a time."""
    compounds = Compound.objects.defer("fingerprint", "molecule", "index_points")
    for batch in chunked(rows, DOCUMENTS_PER_QUERY):
        documents = [row.document for row in batch]
        prefetch_related_objects(documents, Prefetch("compounds", compounds))
        yield from batch


def format_name(compound: Compound) -> str:
    """Return the name with its qualifier: "Urea (neutron study)"."""
    name = next(filter(None, compound.names), "")
    qualifier = compound.qualifier
    if qualifier and not (qualifier.startswith("(") and qualifier.endswith(")")):
        qualifier = f"({qualifier})"
    return f"{name} {qualifier}".strip()


def format_compound_formula(compound: Compound, is_typeset: bool) -> str:
    """Return the formula, as it was typed if it cannot be read."""
    formula = read_formula(compound.effective_formula)
    if not formula:
        return compound.effective_formula
    return format_formula(formula, is_typeset)


def list_compound_details(compound: Compound) -> list[str]:
    """Return the synonyms, classes and identifiers, each with its caption."""
    synonyms = list(filter(None, compound.names))[1:]
    captioned = (
        ("Also called", "; ".join(synonyms)),
        ("Class", "" if compound.basic_class is None else str(compound.basic_class)),
        ("Also in class", ", ".join(map(str, compound.cross_classes))),
        ("CAS", _format_cas(compound.cas)),
        ("InChIKey", compound.effective_inchikey),
    )
    return [f"{caption} {text}" for caption, text in captioned if text]


def describe_compound(compound: Compound) -> dict[str, Any]:
    """Return the compound for JSON Lines, with the keys that an export gives it."""
    record: dict[str, Any] = {"name": compound.name, "formula": compound.effective_formula}
    if compound.basic_class is not None:
        record["class"] = compound.basic_class
    for name in ("synonyms", "qualifier", "classified", "cross_classes", "cas", "smiles"):
        if value := getattr(compound, name):
            record[name] = value
    if compound.effective_inchikey:
        record["inchikey"] = compound.effective_inchikey
    return record


def find_class_places(document_ids: Collection[int]) -> dict[int, ClassPlace]:
    """Return each document's place: by the class in its entry number, or else its compounds'."""
    classed = Compound.objects.filter(document__among=document_ids).exclude(basic_class=None)
    # Reversed, so that each document's first compound is the one left in the dict.
    classes = dict(classed.reverse().values_list("document", "basic_class"))
    places = {}
    documents = Document.objects.filter(pk__among=document_ids)
    for document_id, entry_number in documents.values_list("pk", "entry_number"):
        figures = read_entry_number(entry_number)
        basic_class = figures[1] if figures else classes.get(document_id)
        places[document_id] = ClassPlace(
            basic_class is None,
            basic_class or 0,
            not entry_number,
            figures or (),
            words.filing_key(entry_number),
        )
    return places


def _format_cas(text: str) -> str:
    """Return the CAS number as it was given, with a remark if it cannot be right."""
    if any(map(get_cas_error, find_cas_numbers(text))):
        return f"{text} (wrong check digit)"
    return text
