"""Finds the labels of the thesaurus that have a word, in any inflection."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import NamedTuple

from django.db import connection

from catalog.search import stemming
from catalog.search.inverted.full_text import Word
from catalog.thesaurus.autocomplete.index import FIRST_WORD, LATER_WORD, make_word_key
from catalog.thesaurus.models import EntryTerm, LabelWord, Vocabulary

_SHORTEST_BEGINNING = 3
# In plain SQL, because a question asks this once for each of its words.
_SELECT_LABELS = f"""
    SELECT label.term_id, entry_id, vocabulary_key, words, entry.language
    FROM {LabelWord._meta.db_table} AS label
    LEFT JOIN {EntryTerm._meta.db_table} AS entry ON entry.id = entry_id
    WHERE place IN ({{places}}) AND key >= %s AND key < %s AND words || ' ' LIKE %s"""


class Label(NamedTuple):
    term_id: int
    entry_id: int | None  # None for the preferred label.
    vocabulary_id: int
    words: list[str]
    language: str  # One that has a stemmer.


def find_terms_with_words(words: Collection[Word]) -> dict[Word, set[int]]:
    """Return for each word the ids of the terms whose preferred labels have it."""
    term_ids: dict[Word, set[int]] = {word: set() for word in words}
    by_letters = find_labels({word.letters for word in words}, preferred_only=True)
    for word in words:
        for label in by_letters[word.letters]:
            stem_keys = stemming.get_stem_keys(label.language)
            if any(_is_form_of(word, label_word, stem_keys) for label_word in label.words):
                term_ids[word].add(label.term_id)
    return term_ids


def find_labels(
    words: Iterable[str], preferred_only: bool = False, first_word_only: bool = False
) -> dict[str, list[Label]]:
    """Return for each word the labels that may have an inflection of it, among some others."""
    languages = {}
    for pk, tag in Vocabulary.objects.order_by().values_list("pk", "language"):
        languages[pk] = _choose_language(tag)
    places = f"{FIRST_WORD}" if first_word_only else f"{FIRST_WORD}, {LATER_WORD}"
    statement = _SELECT_LABELS.format(places=places)
    if preferred_only:
        statement += " AND COALESCE(entry_id, 0) = 0"  # So that the index of entries is not used.

    labels: dict[str, list[Label]] = {}
    with connection.cursor() as cursor:
        for word in set(words):
            # A word of one or two letters begins much of the thesaurus, and has no inflections.
            pattern = f"% {word} %" if len(word) < _SHORTEST_BEGINNING else "%"
            rows = []
            for key in map(make_word_key, _list_beginnings(word, set(languages.values()))):
                cursor.execute(statement, [key, key + b"\xff", pattern])
                rows += cursor.fetchall()
            labels[word] = []
            for term_id, entry_id, vocabulary_id, text, tag in dict.fromkeys(rows):
                language = _choose_language(tag) if tag else languages[vocabulary_id]
                label_words = stemming.split_words(text)
                labels[word].append(Label(term_id, entry_id, vocabulary_id, label_words, language))
    return labels


def _is_form_of(wanted: Word, word: str, stem_keys: stemming.StemKeys) -> bool:
    if wanted.is_stem:
        return word.startswith(wanted.letters)
    return stem_keys[wanted.letters] == stem_keys[word]


def _list_beginnings(word: str, languages: Iterable[str]) -> set[str]:
    """Return what the word's inflections begin with: "stud" for studies, which has study."""
    beginnings = set()
    for language in languages:
        stem = stemming.get_stem_keys(language).stem(word)
        if len(stem) > _SHORTEST_BEGINNING:
            stem = stem.removesuffix("i")
        beginnings.add(stem)
        if not word.startswith(stem):  # It is a British spelling, or its stem changes.
            beginnings.add(word[: max(len(stem) - 1, 1)])
    return beginnings


@lru_cache(maxsize=200)
def _choose_language(tag: str) -> str:
    return stemming.find_language(tag) or stemming.DEFAULT_LANGUAGE
