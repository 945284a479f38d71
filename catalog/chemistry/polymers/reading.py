"""A typed name to its fragments."""

from catalog.chemistry.polymers.lists import BUILT_IN, WordLists
from catalog.chemistry.polymers.spelling import key, split, unwrap
from catalog.chemistry.polymers.terms import Fragment, coded
from catalog.errors import Refusal


def fragments(name: str, lists: WordLists = BUILT_IN) -> list[Fragment]:
    """The indexing terms for a polymer or monomer of the list."""
    text = name.strip().lower()
    parts = split("-co-", unwrap(text.removeprefix("poly")))
    species = [found for part in parts if (found := lists.find("monomers", key(part)))]
    if len(species) < len(parts):
        raise Refusal(f"“{name}” is not recognised: it is not in the lists.")
    return [Fragment(term) for term in coded(species, len(parts) * text.startswith("poly"))]
