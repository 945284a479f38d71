"""What a document is posted under for its compounds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from hashlib import blake2b

from catalog.chemistry.identifiers import find_cas_numbers, get_inchikey_error
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.residues import read_formula

FORMULA = "formula"
ELEMENT = "element"
CAS = "cas"
INCHIKEY = "inchikey"
SMILES = "smiles"


@dataclass
class CompoundPostings:
    """The names that go into one document's full text, and its other headings."""

    passages: list[str] = field(default_factory=list)
    headings: set[tuple[str, str]] = field(default_factory=set)  # Field and value.


def read_compound_postings(document_ids: Iterable[int]) -> defaultdict[int, CompoundPostings]:
    by_document: defaultdict[int, CompoundPostings] = defaultdict(CompoundPostings)
    for compound in Compound.objects.filter(document__among=document_ids):
        postings = by_document[compound.document_id]
        postings.headings.update(_list_identifier_headings(compound))
        for name, points in zip(compound.names, compound.index_points, strict=True):
            postings.passages.append(name)
            postings.passages.extend(_iter_name_parts(name, points))
        if formula := read_formula(compound.effective_formula):
            postings.headings.update((FORMULA, key) for key in formula.search_keys)
            postings.headings.update((ELEMENT, symbol) for symbol in formula.elements)
    return by_document


def make_smiles_key(smiles: str) -> str:
    """Return a digest, as a SMILES may be too long for a database index."""
    return blake2b(smiles.encode(), digest_size=16).hexdigest()


def _list_identifier_headings(compound: Compound) -> list[tuple[str, str]]:
    headings = []
    if compound.cas:
        headings += [(CAS, number) for number in find_cas_numbers(compound.cas)]
    for key in (compound.inchikey, compound.derived_inchikey):
        if key and not get_inchikey_error(key):
            headings.append((INCHIKEY, key))
    if compound.smiles:
        headings.append((SMILES, make_smiles_key(compound.smiles)))
    return headings


def _iter_name_parts(name: str, points: list[tuple[int, str]]) -> Iterator[str]:
    """Yield the parts that begin inside a word: “choline iodide” finds acetylcholine iodide."""
    for start, keyword in points:
        end = start + len(keyword)
        if name[start - 1 : start].isalnum():
            yield name[start:]
        if name[end : end + 1].isdigit():
            yield keyword
