"""What follows every change to a vocabulary, in the same transaction."""

from collections.abc import Collection

from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.signals import vocabulary_changed


def after_vocabulary_change(
    vocabulary_ids: Collection[int], relabelled: Collection[int] = ()
) -> None:
    """Number what is new or out of place, and post the documents that waited for new words."""
    for vocabulary in Vocabulary.objects.filter(pk__among=vocabulary_ids):
        assign_term_codes(vocabulary, moved=relabelled)
        vocabulary_changed.send(sender=Vocabulary, vocabulary=vocabulary)


def find_vocabulary_ids(term_ids: Collection[int]) -> set[int]:
    terms = Term.objects.filter(pk__among=term_ids).order_by()
    return set(terms.values_list("vocabulary", flat=True).distinct())
