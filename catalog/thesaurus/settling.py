"""What follows every change to a vocabulary, in the same transaction."""

from collections.abc import Collection

from catalog.thesaurus.codes.term_codes import give_term_codes
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.signals import terms_learnt


def settle(vocabulary_ids: Collection[int], relabelled: Collection[int] = ()) -> None:
    """Number what is new or out of place, and post the documents that waited for new words."""
    for vocabulary in Vocabulary.objects.filter(pk__among=vocabulary_ids):
        give_term_codes(vocabulary, moved=relabelled)
        terms_learnt.send(sender=Vocabulary, vocabulary=vocabulary)


def vocabularies_of(term_ids: Collection[int]) -> set[int]:
    terms = Term.objects.filter(pk__among=term_ids).order_by()
    return set(terms.values_list("vocabulary", flat=True).distinct())
