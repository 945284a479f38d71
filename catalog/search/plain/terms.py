"""Finds the thesaurus's terms and synonyms among the words of a longer query."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from catalog.search import stemming
from catalog.search.query.label_words import Label, find_labels
from catalog.search.stop_words import STOP_WORDS
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, look_up_in_each

_LONGEST_ABBREVIATION = 5
_PLURAL_ENDINGS = (
    (re.compile(r"(?<=\w\w)(ies|ie)$"), "y"),
    (re.compile(r"(?<=\w\w)([sxz]|[cs]h)es?$"), r"\1"),
    (re.compile(r"(?<=\w\w[^isu])s$"), ""),
)


class TermMatch(NamedTuple):
    """Some words in a row, and the labels that they are a form of."""

    start: int
    end: int
    labels: tuple[str, ...]


class TermFinder:
    """Knows the labels that can be made from some words."""

    def __init__(self, words: Sequence[str], vocabulary: Vocabulary | None) -> None:
        # Every label of one or more of these words begins with one of them.
        candidates = chain(*find_labels(words, first_word_only=True).values())
        known: dict[str, set[str]] = {}
        self._labels: list[Label] = []
        for label in candidates:
            if vocabulary and label.vocabulary_id != vocabulary.pk:
                continue
            if label.language not in known:
                known[label.language] = {_reduce(word, label.language) for word in words}
            if all(_reduce(word, label.language) in known[label.language] for word in label.words):
                self._labels.append(label)
        self._texts = _read_texts(self._labels)
        self._vocabulary = vocabulary
        self._lookups: dict[str, list[LookupResult]] = {}

    def look_up(self, text: str) -> list[LookupResult]:
        """Return what these very words stand for in each vocabulary."""
        if text not in self._lookups:
            self._lookups[text] = look_up_in_each(text, self._vocabulary)
        return self._lookups[text]

    def find(self, words: Sequence[str]) -> list[TermMatch]:
        """Return the terms among words in a row. Of two that overlap, the longer is taken."""
        labels_by_span = defaultdict(list)
        for label in self._labels:
            text = self._texts[label.term_id, label.entry_id]
            for start in range(len(words) - len(label.words) + 1):
                end = start + len(label.words)
                if _is_form_of(words[start:end], label, text):
                    labels_by_span[start, end].append(text)
                elif "s" in words[start + 1 : end]:  # As in "Barrett's esophagus".
                    bare = [word for word in words[start : end + 1] if word != "s"]
                    if _is_form_of(bare, label, text):
                        labels_by_span[start, end + 1].append(text)

        matches = []
        taken: set[int] = set()
        for start, end in sorted(labels_by_span, key=lambda span: (span[0] - span[1], span[0])):
            if taken.isdisjoint(range(start, end)):
                taken.update(range(start, end))
                labels = sorted(set(labels_by_span[start, end]))
                matches.append(TermMatch(start, end, tuple(labels)))
        return sorted(matches)


def _is_form_of(typed: Sequence[str], label: Label, text: str) -> bool:
    if all(word in STOP_WORDS.get(label.language, ()) for word in typed):
        return False
    if text.isupper() and len(text) <= _LONGEST_ABBREVIATION:  # AIDS is not the plural of aid.
        return list(typed) == label.words
    typed_forms = [_reduce(word, label.language) for word in typed]
    label_forms = [_reduce(word, label.language) for word in label.words]
    if ", " in text:  # It is inverted, as is "Hypertension, Pulmonary".
        return sorted(typed_forms) == sorted(label_forms)
    return typed_forms == label_forms


@lru_cache(maxsize=50_000)
def _reduce(word: str, language: str) -> str:
    """Return what a word shares with its inflections.

    English stems go too far for this: "animation" would bring all that posts on Animals.
    """
    if language != "en":
        return stemming.get_stem_keys(language).stem(word)
    for ending, singular in _PLURAL_ENDINGS:
        word, count = ending.subn(singular, word)
        if count:
            break
    return stemming.americanize(word)


def _read_texts(labels: list[Label]) -> dict[tuple[int, int | None], str]:
    """Return each label as it is written, by the ids of its term and its entry term."""
    texts: dict[tuple[int, int | None], str] = defaultdict(str)
    if term_ids := {label.term_id for label in labels if not label.entry_id}:
        for pk, text in Term.objects.filter(pk__among=term_ids).values_list("pk", "label"):
            texts[pk, None] = text
    if entry_ids := {label.entry_id for label in labels if label.entry_id}:
        entries = EntryTerm.objects.filter(pk__among=entry_ids)
        for term_id, pk, text in entries.values_list("term", "pk", "label"):
            texts[term_id, pk] = text
    return texts
