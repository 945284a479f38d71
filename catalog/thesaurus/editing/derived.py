"""Brings term codes and filing keys up to date after a change, in the same transaction."""

from collections.abc import Collection

from django.db import transaction

from catalog.database import update_rows
from catalog.thesaurus import filing
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary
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


@transaction.atomic
def refile_section(section: Section) -> None:
    """File and number the section's terms and entry terms again, once its rule has changed."""
    term_ids = []
    term_rows = []
    for pk, label, file_as in section.terms.order_by().values_list("pk", "label", "file_as"):
        place = filing.compute_place(label, section.filing_rule, file_as)
        term_rows.append((place.key, place.initial, pk))
        term_ids.append(pk)
    update_rows(Term, ("filing_key", "initial"), term_rows)

    entry_rows = []
    for pk, label in EntryTerm.objects.filter(term__section=section).values_list("pk", "label"):
        place = filing.compute_place(label, section.filing_rule)
        entry_rows.append((place.key, place.initial, pk))
    update_rows(EntryTerm, ("filing_key", "initial"), entry_rows)

    assign_term_codes(section.vocabulary, moved=term_ids)
