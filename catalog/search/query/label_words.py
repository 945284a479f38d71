"""Finds the labels of the thesaurus that have a word, in any inflection."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from django.db.models import Q

from catalog.search import stemming
from catalog.search.inverted.full_text import Word
from catalog.thesaurus.autocomplete.index import FIRST_WORD, LATER_WORD, make_word_key
from catalog.thesaurus.models import LabelWord, Vocabulary

_SHORTEST_BEGINNING = 3


class Label(NamedTuple):
    term_id: int
    entry_id: int | None  # None for the preferred label.
    vocabulary_id: int
    words: list[str]
    language: str  # One that has a stemmer.


def find_terms_with_word(word: Word) -> set[int]:
    """Return the ids of the terms whose preferred labels have this word."""
    term_ids = set()
    for label in find_labels([word.letters], preferred_only=True):
        stem_keys = stemming.get_stem_keys(label.language)
        if any(_is_form_of(word, label_word, stem_keys) for label_word in label.words):
            term_ids.add(label.term_id)
    return term_ids


def find_labels(
    words: Iterable[str], preferred_only: bool = False, first_word_only: bool = False
) -> list[Label]:
    """Return the labels that may have an inflection of one of these words, among some others."""
    vocabulary_languages = dict(Vocabulary.objects.values_list("pk", "language"))
    languages = set(map(_choose_language, vocabulary_languages.values()))
    places = [FIRST_WORD] if first_word_only else [FIRST_WORD, LATER_WORD]
    rows = []
    for word in set(words):
        condition = Q(pk=None)
        for beginning in _list_beginnings(word, languages):
            key = make_word_key(beginning)
            for place in places:
                condition |= Q(place=place, key__gte=key, key__lt=key + b"\xff")
        found = LabelWord.objects.filter(condition)
        if len(word) < _SHORTEST_BEGINNING:  # It would begin a large part of the thesaurus.
            found = found.filter(Q(words__contains=f" {word} ") | Q(words__endswith=f" {word}"))
        rows += found.values_list("term", "entry", "vocabulary_key", "words", "entry__language")

    labels = []
    for term_id, entry_id, vocabulary_id, text, language in dict.fromkeys(rows):
        if entry_id is None or not preferred_only:
            language = _choose_language(language or vocabulary_languages[vocabulary_id])
            label_words = stemming.split_words(text)
            labels.append(Label(term_id, entry_id, vocabulary_id, label_words, language))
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
