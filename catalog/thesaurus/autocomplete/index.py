"""Keeps the `LabelWord` table equal to what the labels of the active terms imply.

Saving or deleting a term or an entry term does that by itself. A bulk write calls `refresh_words`.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from catalog import words
from catalog.database import chunked, insert_rows
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, LabelWord, Term

# The values of `LabelWord.place`.
FIRST_WORD = 0
LATER_WORD = 1

_MAX_KEY_BYTES = 80
_TERMS_AT_ONCE = 2000  # All of MeSH has a million words, too many to hold in memory.
_COLUMNS = ("term_id", "entry_id", "vocabulary_key", "place", "key", "size", "words")

# The values of `_COLUMNS`.
LabelWordRow = tuple[int, int | None, int, int, bytes, int, str]


class IndexDifferences(NamedTuple):
    missing: list[LabelWordRow]
    stale: list[int]  # Ids of `LabelWord` rows.


def split_words(text: str) -> list[str]:
    """Return the text's words. Signs alone, such as "+", are a word where there is no other."""
    return words.split_words(text) or [words.match_key(text)]


def make_word_key(word: str) -> bytes:
    return word.encode(errors="replace")[:_MAX_KEY_BYTES]


def find_differences(terms: QuerySet[Term] | None = None) -> IndexDifferences:
    """Return how the stored words of these terms, or of all terms, differ from their labels."""
    if terms is None:
        terms = Term.objects.all()
    missing = dict.fromkeys(_generate_rows(terms))
    stale_ids = []
    stored = LabelWord.objects.filter(term__in=terms).values_list("pk", *_COLUMNS)
    for pk, term_id, entry_id, vocabulary_id, place, word_key, size, text in stored.iterator():
        row = (term_id, entry_id, vocabulary_id, place, bytes(word_key), size, text)
        if row in missing:
            del missing[row]
        else:
            stale_ids.append(pk)
    return IndexDifferences(list(missing), stale_ids)


def refresh_words(terms: QuerySet[Term]) -> None:
    """Bring these terms' words up to date. Call it in the transaction that writes their labels."""
    term_ids = list(terms.order_by("pk").values_list("pk", flat=True))
    for some_ids in chunked(term_ids, _TERMS_AT_ONCE):
        _store_differences(Term.objects.filter(pk__among=some_ids))


def _store_differences(terms: QuerySet[Term]) -> None:
    missing, stale_ids = find_differences(terms)
    if stale_ids:
        LabelWord.objects.filter(pk__among=stale_ids).delete()
    insert_rows(LabelWord, _COLUMNS, missing)


@transaction.atomic
def rebuild() -> None:
    refresh_words(Term.objects.all())


def on_term_saved(instance: Term, **_: Any) -> None:
    refresh_words(Term.objects.filter(pk=instance.pk))


def on_entry_saved(instance: EntryTerm, created: bool, **_: Any) -> None:
    if not created:
        LabelWord.objects.filter(entry=instance).delete()
    rows = _generate_entry_rows(EntryTerm.objects.filter(pk=instance.pk))
    insert_rows(LabelWord, _COLUMNS, rows)


def _generate_rows(terms: QuerySet[Term]) -> Iterator[LabelWordRow]:
    active = terms.filter(retired=False).order_by("pk")
    for term_id, vocabulary_id, label in active.values_list("pk", "vocabulary", "label"):
        yield from _generate_label_rows(term_id, None, vocabulary_id, label)
    yield from _generate_entry_rows(EntryTerm.objects.filter(term__in=terms))


def _generate_entry_rows(entries: QuerySet[EntryTerm]) -> Iterator[LabelWordRow]:
    active = entries.filter(term__retired=False).order_by("pk")
    rows = active.values_list("term", "pk", "term__vocabulary", "label")
    for term_id, entry_id, vocabulary_id, label in rows:
        yield from _generate_label_rows(term_id, entry_id, vocabulary_id, label)


def _generate_label_rows(
    term_id: int, entry_id: int | None, vocabulary_id: int, label: str
) -> Iterator[LabelWordRow]:
    label_words = split_words(label)
    # The first word runs on into the others, so that "seatb" begins "Seat belts".
    joined = "".join(label_words)
    size = len(joined)
    text = " " + " ".join(label_words)[:MAX_LABEL_LENGTH]
    yield term_id, entry_id, vocabulary_id, FIRST_WORD, make_word_key(joined), size, text
    for word_key in dict.fromkeys(map(make_word_key, label_words[1:])):
        yield term_id, entry_id, vocabulary_id, LATER_WORD, word_key, size, text
