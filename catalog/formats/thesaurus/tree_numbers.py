"""Tree numbers, as in MeSH: C06.405 stands under C06, and that under the category C."""

from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Concept, Relation, Thesaurus


def iter_prefixes(number: str) -> Iterator[str]:
    """Yield the tree numbers above this one, the nearest first: A01.236 gives A01, then A."""
    while "." in number:
        number = number.rpartition(".")[0]
        yield number
    if len(number) > 1 and number[0].isalpha():
        yield number[0]


def join_numbers(*lists: list[str]) -> str:
    """Return the numbers as they are stored and written: each once, in order, spaces between."""
    return " ".join(sorted(set().union(*lists)))


def add_post_ons(thesaurus: Thesaurus) -> None:
    """Post each heading on the nearest one whose tree number begins its own."""
    headings: dict[str, Concept] = {}  # By tree number.
    for concept in thesaurus.concepts.values():
        for number in concept.tree_numbers:
            holder = headings.setdefault(number, concept)
            if holder is not concept:
                reason = f"{number} is already the tree number of “{holder.label}”."
                raise BadFile(reason, concept.line)

    for number, concept in headings.items():
        prefixes = list(iter_prefixes(number))
        ancestor = next((headings[prefix] for prefix in prefixes if prefix in headings), None)
        if ancestor and ancestor is not concept:
            thesaurus.relations.append(Relation(concept.key, "post_on", ancestor.key))
        # The published files have no records for the lettered categories.
        if "." in number and prefixes[0] not in headings:
            place = f"posts on “{ancestor.label}”" if ancestor else "has no broader term there"
            gap = describe_gap(prefixes[0], concept.label, number)
            thesaurus.warnings.append(f"{gap} {place}.")


def describe_gap(parent_number: str, label: str, number: str) -> str:
    """Return how the warning of a missing parent begins."""
    return f"The file lacks {parent_number}, so “{label}” ({number})"
