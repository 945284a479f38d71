"""What a document is posted under for its compounds."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.residues import read_formula

FORMULA, ELEMENT = "formula", "element"


@dataclass
class Chemistry:
    passages: list[str] = field(default_factory=list)
    headings: set[tuple[str, str]] = field(default_factory=set)  # Field and value.


def chemistry_of(document_ids: Iterable[int]) -> defaultdict[int, Chemistry]:
    found: defaultdict[int, Chemistry] = defaultdict(Chemistry)
    rows = Compound.objects.filter(document__among=document_ids).values_list(
        "document", "name", "synonyms", "index_points", "formula"
    )
    for pk, name, synonyms, index_points, typed in rows:
        for each, points in zip((name, *synonyms), index_points, strict=True):
            found[pk].passages += [each, *_tails(each, points)]
        if formula := read_formula(typed):
            found[pk].headings.update((FORMULA, key) for key in formula.search_keys)
            found[pk].headings.update((ELEMENT, symbol) for symbol in formula.elements)
    return found


def _tails(name: str, points: list[tuple[int, str]]) -> Iterator[str]:
    """From each keyword inside a word, so that “choline iodide” finds acetylcholine iodide."""
    for start, keyword in points:
        if name[start - 1 : start].isalnum():
            yield name[start:]
        if name[start + len(keyword) :][:1].isdigit():
            yield keyword
