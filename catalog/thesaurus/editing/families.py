"""Makes a substance's family of terms, as in Kokoropoulos 1968: Styrene (0), Styrene (1), ..."""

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
    """Make a term for each suffix, under its parent, and return those that did not exist yet."""
    name = words.tidy(name)
    if not words.match_key(name) or not parents:
        raise Refusal("Give the substance's name, and tick at least one term.")
    parent_ids = [parent.pk for parent in parents.values() if parent]
    new_terms = []
    with record_change(actor, f"Made the family of “{name}”", parent_ids):
        for suffix, parent in parents.items():
            term = Term(vocabulary=vocabulary, label=f"{name} ({suffix})")
            if not find_duplicate(term):
                _save_under(term, parent)
                new_terms.append(term)
    after_vocabulary_change([vocabulary.pk])
    return new_terms


def _save_under(term: Term, parent: Term | None) -> None:
    """Save a new term under the parent, in its section and with a code under its code."""
    post_ons = []
    if parent:
        post_ons.append(Neighbour(Relation.Kind.POST_ON, parent.pk))
        term.section = parent.section
        if term.vocabulary.hierarchical_notation and parent.notation:
            term.notation = find_next_free_code(term.vocabulary, parent)
    save_term(term, ClusterChange(add_relations=post_ons))
