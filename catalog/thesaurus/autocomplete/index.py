"""Keeps `LabelWord` equal to what the labels of the terms in use imply.

Saving or deleting a term or an entry term does that by itself. A bulk write calls `refresh_words`.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import QuerySet

from catalog import words
from catalog.database import insert_rows
from catalog.thesaurus.models import MAX_LABEL_LENGTH, EntryTerm, LabelWord, Term

FIRST_WORD, LATER_WORD = 0, 1
_KEY_BYTES = 80
_COLUMNS = ("term_id", "entry_id", "vocabulary_key", "place", "key", "size", "words")

LabelWordRow = tuple[int, int | None, int, int, bytes, int, str]


class IndexDifferences(NamedTuple):
    missing: list[LabelWordRow]
    stale: list[int]  # Keys of `LabelWord`.


def split_words(text: str) -> list[str]:
    """Signs alone, such as "+", are a word where there is no other."""
    return words.words(text) or [words.match_key(text)]


def make_word_key(word: str) -> bytes:
    return word.encode(errors="replace")[:_KEY_BYTES]


def find_differences(terms: QuerySet[Term] | None = None) -> IndexDifferences:
    """How the stored words of these terms, or of all, depart from their labels."""
    terms = Term.objects.all() if terms is None else terms
    implied = dict.fromkeys(_implied(terms))
    stale = []
    stored = LabelWord.objects.filter(term__in=terms).values_list("pk", *_COLUMNS)
    for pk, term, entry, vocabulary, place, key, size, held in stored.iterator():
        if (row := (term, entry, vocabulary, place, bytes(key), size, held)) in implied:
            del implied[row]
        else:
            stale.append(pk)
    return IndexDifferences(list(implied), stale)


def refresh_words(terms: QuerySet[Term]) -> None:
    """Call in the transaction that writes these terms or their entry terms."""
    missing, stale = find_differences(terms)
    if stale:
        LabelWord.objects.filter(pk__among=stale).delete()
    insert_rows(LabelWord, _COLUMNS, missing)


@transaction.atomic
def rebuild() -> None:
    refresh_words(Term.objects.all())


def on_term_saved(instance: Term, **_: Any) -> None:
    refresh_words(Term.objects.filter(pk=instance.pk))


def on_entry_saved(instance: EntryTerm, created: bool, **_: Any) -> None:
    if not created:
        LabelWord.objects.filter(entry=instance).delete()
    insert_rows(LabelWord, _COLUMNS, _of_entries(EntryTerm.objects.filter(pk=instance.pk)))


def _implied(terms: QuerySet[Term]) -> Iterator[LabelWordRow]:
    in_use = terms.filter(retired=False).order_by("pk")
    for pk, vocabulary, label in in_use.values_list("pk", "vocabulary", "label"):
        yield from _rows(pk, None, vocabulary, label)
    yield from _of_entries(EntryTerm.objects.filter(term__in=terms))


def _of_entries(entries: QuerySet[EntryTerm]) -> Iterator[LabelWordRow]:
    in_use = entries.filter(term__retired=False).order_by("pk")
    for entry in in_use.values_list("term", "pk", "term__vocabulary", "label"):
        yield from _rows(*entry)


def _rows(term: int, entry: int | None, vocabulary: int, label: str) -> Iterator[LabelWordRow]:
    found = split_words(label)
    # The first word runs on into the others, so that "seatb" begins "Seat belts".
    whole, held = "".join(found), f" {' '.join(found)}"[: MAX_LABEL_LENGTH + 1]
    yield term, entry, vocabulary, FIRST_WORD, make_word_key(whole), len(whole), held
    for key in dict.fromkeys(map(make_word_key, found[1:])):
        yield term, entry, vocabulary, LATER_WORD, key, len(whole), held
