"""What a document is posted under for its compounds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.residues import read_formula

FORMULA = "formula"
ELEMENT = "element"


@dataclass
class CompoundPostings:
    """The names that go into one document's full text, and its formula and element headings."""

    passages: list[str] = field(default_factory=list)
    headings: set[tuple[str, str]] = field(default_factory=set)  # Field and value.


def read_compound_postings(document_ids: Iterable[int]) -> defaultdict[int, CompoundPostings]:
    by_document: defaultdict[int, CompoundPostings] = defaultdict(CompoundPostings)
    rows = Compound.objects.filter(document__among=document_ids).values_list(
        "document", "name", "synonyms", "index_points", "formula"
    )
    for document_id, main_name, synonyms, index_points, typed_formula in rows:
        postings = by_document[document_id]
        for name, points in zip((main_name, *synonyms), index_points, strict=True):
            postings.passages.append(name)
            postings.passages.extend(_iter_name_parts(name, points))
        if formula := read_formula(typed_formula):
            postings.headings.update((FORMULA, key) for key in formula.search_keys)
            postings.headings.update((ELEMENT, symbol) for symbol in formula.elements)
    return by_document


def _iter_name_parts(name: str, points: list[tuple[int, str]]) -> Iterator[str]:
    """Yield the parts that begin inside a word: “choline iodide” finds acetylcholine iodide."""
    for start, keyword in points:
        end = start + len(keyword)
        if name[start - 1 : start].isalnum():
            yield name[start:]
        if name[end : end + 1].isdigit():
            yield keyword
