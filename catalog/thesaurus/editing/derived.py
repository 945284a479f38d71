"""Brings term codes and filing keys up to date after a change, in the same transaction."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import QuerySet

from catalog.alphabets import ICU_VERSION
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
    rules = {section.pk: section.filing_rule}
    term_ids = _refile_terms(section.terms.all(), rules, section.vocabulary.language)
    assign_term_codes(section.vocabulary, moved=term_ids)


@transaction.atomic
def refile_vocabulary(vocabulary: Vocabulary) -> None:
    """File the vocabulary again, once its language or the version of ICU has changed."""
    rules = dict(vocabulary.sections.values_list("pk", "filing_rule"))
    _refile_terms(vocabulary.terms.all(), rules, vocabulary.language)
    assign_term_codes(vocabulary)
    Vocabulary.objects.filter(pk=vocabulary.pk).update(icu_version=ICU_VERSION)


def refile_outdated_vocabularies() -> None:
    """File again each vocabulary whose keys another version of ICU made."""
    for vocabulary in Vocabulary.objects.exclude(icu_version=ICU_VERSION):
        refile_vocabulary(vocabulary)


def _refile_terms(terms: QuerySet[Term], section_rules: dict[int, str], language: str) -> list[int]:
    """Store the filing keys of the terms and of their entry terms, and return the terms' ids."""
    rules = {}
    term_rows = []
    columns = ("pk", "label", "file_as", "section")
    for pk, label, file_as, section_id in terms.order_by().values_list(*columns):
        rules[pk] = section_rules.get(section_id, filing.GENERAL)
        place = filing.compute_place(label, rules[pk], file_as, language)
        term_rows.append((place.key, place.initial, pk))
    update_rows(Term, ("filing_key", "initial"), term_rows)

    entry_rows = []
    entries = EntryTerm.objects.filter(term__among=rules)
    for pk, label, term_id in entries.values_list("pk", "label", "term"):
        place = filing.compute_place(label, rules[term_id], language=language)
        entry_rows.append((place.key, place.initial, pk))
    update_rows(EntryTerm, ("filing_key", "initial"), entry_rows)
    return list(rules)
