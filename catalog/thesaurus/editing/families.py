"""A substance's family of terms, as in Kokoropoulos 1968: Styrene (0), Styrene (1), ..."""

from collections.abc import Mapping

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.codes.notation_changes import find_next_free_code
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.editing.terms import ClusterChange, Neighbour, save_term
from catalog.thesaurus.editing.unique_labels import find_duplicate
from catalog.thesaurus.history import record_change
from catalog.thesaurus.models import Relation, Term, Vocabulary

SUFFIXES = {
    "0": "The monomer",
    "1": "Its homopolymer",
    "2": "In a copolymer of two",
    "3": "In a terpolymer",
    "4": "In a quaterpolymer",
    "s": "As a substituent on a monomer",
    "side": "As a side group of a polymer",
    "Cat": "As a catalyst",
    "Stablr": "As a stabiliser",
    "Plast": "As a plasticiser",
    "Vul ag": "As a vulcanising agent",
    "Antiox": "As an antioxidant",
    "Intr": "As an initiator",
    "Emulr": "As an emulsifier",
    "Pig": "As a pigment",
    "Actv": "As an activator",
}


@transaction.atomic
def make_family(
    name: str, parents: Mapping[str, Term | None], vocabulary: Vocabulary, actor: User | None
) -> list[Term]:
    """One term for each suffix, under its parent. Returns the new ones; the rest exist already."""
    name = words.tidy(name)
    if not words.match_key(name) or not parents:
        raise Refusal("Give the substance's name, and tick at least one term.")
    above = [parent.pk for parent in parents.values() if parent]
    made = []
    with record_change(actor, f"Made the family of “{name}”", above):
        for suffix, parent in parents.items():
            term = Term(vocabulary=vocabulary, label=f"{name} ({suffix})")
            if find_duplicate(term):
                continue
            if parent:
                term.section = parent.section
                if vocabulary.hierarchical_notation and parent.notation:
                    term.notation = find_next_free_code(vocabulary, parent)
            post_ons = [Neighbour(Relation.Kind.POST_ON, parent.pk)] if parent else []
            save_term(term, ClusterChange(add_relations=post_ons))
            made.append(term)
    after_vocabulary_change([vocabulary.pk])
    return made
