"""Reads and stores the translations of many terms at once."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.languages import clean_tag, get_language_name, normalize_tag
from catalog.thesaurus.editing.derived import after_vocabulary_change
from catalog.thesaurus.history import record_change
from catalog.thesaurus.languages.labels import find_translation_tags, get_translations
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up_many


class Translation(NamedTuple):
    """A term's label in another language, as the curator saw it and as it is to be."""

    term: Term
    before: str
    after: str


def clean_target_language(vocabulary: Vocabulary, tag: str) -> str:
    language = clean_tag(tag)
    if language == normalize_tag(vocabulary.language):
        raise Refusal(f"{get_language_name(language)} is this vocabulary’s own language.")
    return language


def list_spellings(vocabulary: Vocabulary, language: str) -> list[str]:
    """Return the tags under which the vocabulary's translations into the language are stored."""
    tags = find_translation_tags(vocabulary.pk)
    return sorted(tag for tag in tags if normalize_tag(tag) == language)


def read_translations(
    vocabulary: Vocabulary, language: str, term_ids: Collection[int]
) -> dict[int, EntryTerm]:
    """Return each term's translation into the language, by the term's id."""
    tags = list_spellings(vocabulary, language)
    entries = get_translations().filter(term__among=term_ids, language__in=tags)
    return {entry.term_id: entry for entry in entries.order_by("-pk")}


def find_problems(
    vocabulary: Vocabulary, language: str, translations: Sequence[Translation]
) -> dict[int, str]:
    """Return why translations cannot be stored, by their terms' ids."""
    stored = read_translations(vocabulary, language, [row.term.pk for row in translations])
    problems = {}
    for term, before, after in translations:
        current = stored[term.pk].label if term.pk in stored else ""
        if term.retired:
            problems[term.pk] = "This term has been retired or merged meanwhile. Empty its box."
        elif current not in (before, after):
            problems[term.pk] = (
                f"Someone has changed this to “{current}” meanwhile. Save again to replace that."
            )
        elif len(after) > MAX_LABEL_LENGTH:
            problems[term.pk] = f"A label has at most {MAX_LABEL_LENGTH} characters."
        elif after and not words.match_key(after):
            problems[term.pk] = "This label has nothing in it that can be seen."
    return problems


@transaction.atomic
def save_translations(
    vocabulary: Vocabulary, language: str, translations: Sequence[Translation], actor: User | None
) -> list[str]:
    """Store the translations as one entry of the history. An empty one is removed.

    Return a warning for each label that, when it is typed, does not lead to its term alone.
    """
    language = clean_target_language(vocabulary, language)
    if problems := find_problems(vocabulary, language, translations):
        raise Refusal(" ".join(problems.values()))
    term_ids = [row.term.pk for row in translations]
    stored = read_translations(vocabulary, language, term_ids)
    count = words.format_count(len(translations), "term")
    with record_change(actor, f"Translated {count} into {get_language_name(language)}", term_ids):
        for term, _, label in translations:
            _write_translation(term, language, label, stored.get(term.pk))
    after_vocabulary_change([vocabulary.pk])

    results = look_up_many([row.after for row in translations if row.after], vocabulary)
    warnings = []
    for term, _, label in translations:
        if label and (others := [other for other in results[label].terms if other != term]):
            warnings.append(f"“{label}” also stands for {', '.join(map(str, others))}.")
    return warnings


def _write_translation(term: Term, language: str, label: str, entry: EntryTerm | None) -> None:
    if entry and entry.label == label:
        return
    if entry:
        language = entry.language
        entry.delete()
    if label:
        term.entry_terms.get_or_create(
            kind=EntryTerm.Kind.TRANSLATION, language=language, label=label
        )
