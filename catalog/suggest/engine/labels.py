"""Finds a vocabulary's labels in a text, in any inflection and word order."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, combinations
from typing import NamedTuple

from catalog.suggest.engine.passage import Passage, get_stemmer, split_words

_GLOSS = re.compile(r"\s\([^()]*\)$")
_LONGEST_ACRONYM = 5
_MOST_WORDS_BETWEEN = 3  # How many other words may stand among a label's own.
_WORDS_TO_GUESS_LANGUAGE = 60


class Label(NamedTuple):
    term: int
    text: str
    language: str
    is_preferred: bool


class _LabelForm(NamedTuple):
    """One way of writing a label, as the stems of its words."""

    term: int
    stems: frozenset[str]
    length: int  # In words.
    is_preferred: bool
    is_whole: bool  # False where a gloss in brackets has been left off.
    acronym: str  # The spelling that the text must have, where case matters; or "".


@dataclass
class Mention:
    """Where and how a text names one term. A span is a range of word positions."""

    spans: set[tuple[int, int]] = field(default_factory=set)  # The words, side by side.
    loose_spans: set[tuple[int, int]] = field(default_factory=set)  # With others among them.
    alone: int = 0  # Spans that are not inside a longer label's.
    in_title: bool = False
    by_preferred: bool = False
    is_whole: bool = False
    rarity: float = 0.0

    @property
    def first_span(self) -> tuple[int, int]:
        return min(self.spans or self.loose_spans)

    @property
    def strength(self) -> float:
        """A score from 0 to 1. With nothing learnt yet, this alone ranks the terms."""
        inside_longer = len(self.spans) - self.alone
        occurrences = self.alone + 0.25 * inside_longer + 0.3 * len(self.loose_spans)
        prominence = math.log1p(occurrences)
        if self.in_title:
            prominence += 1.5 if self.alone else 0.5
        scale = 25 if self.is_whole else 40
        return 1 - math.exp(-prominence * min(self.rarity, 16) / scale)


class LabelMatches(NamedTuple):
    mentions: dict[int, Mention]  # By term id.
    stems: dict[str, set[str]]  # Those of the text, by language.
    title_stems: dict[str, set[str]]


class LabelIndex:
    """A vocabulary's labels, each filed by language under the rarest of its stems."""

    def __init__(self, labels: Iterable[Label]) -> None:
        forms_by_language: defaultdict[str, set[_LabelForm]] = defaultdict(set)
        for label in labels:
            language = label.language.lower().partition("-")[0]
            forms_by_language[language].update(_make_forms(label, language))

        self._rarity: dict[str, dict[str, float]] = {}
        self._by_rarest_stem: dict[str, dict[str, list[_LabelForm]]] = {}
        self._by_term: defaultdict[int, list[tuple[str, frozenset[str]]]] = defaultdict(list)
        for language, forms in forms_by_language.items():
            self._add_language(language, forms)

    def find(self, passage: Passage) -> LabelMatches:
        """Return the terms whose labels are in the passage."""
        mentions: defaultdict[int, Mention] = defaultdict(Mention)
        text_stems = {}
        title_stems = {}
        for language in self._guess_languages(passage):
            stems = list(map(get_stemmer(language), passage.words))
            text_stems[language] = set(stems)
            title_stems[language] = set(stems[: passage.title_length])
            for form, spans in self._match_forms(language, stems, passage):
                rarity = self._sum_rarity(language, form.stems)
                _add_to_mention(mentions[form.term], form, spans, passage, rarity)
        _count_spans_alone(mentions.values())
        return LabelMatches(dict(mentions), text_stems, title_stems)

    def share_present(self, term: int, stems: dict[str, set[str]]) -> float:
        """Return how much of the term's best label is among the stems. Rare words count more."""
        best = 0.0
        for language, label_stems in self._by_term.get(term, ()):
            if language not in stems:
                continue
            present = label_stems & stems[language]
            if present:
                share = self._sum_rarity(language, present) / self._sum_rarity(
                    language, label_stems
                )
                best = max(best, share)
        return best

    def _add_language(self, language: str, forms: set[_LabelForm]) -> None:
        counts = Counter(chain.from_iterable(form.stems for form in forms))
        rarity = {stem: max(10 - math.log(count), 1) for stem, count in counts.items()}
        by_rarest_stem = defaultdict(list)
        for form in forms:
            rarest_stem = max(sorted(form.stems), key=rarity.__getitem__)
            by_rarest_stem[rarest_stem].append(form)
            self._by_term[form.term].append((language, form.stems))
        self._rarity[language] = rarity
        self._by_rarest_stem[language] = dict(by_rarest_stem)

    def _sum_rarity(self, language: str, stems: Iterable[str]) -> float:
        return sum(map(self._rarity[language].__getitem__, stems))

    def _guess_languages(self, passage: Passage) -> list[str]:
        """Return the languages that the passage may be in.

        Labels in a language of which the text has few words would match only by chance.
        """
        opening = passage.words[:_WORDS_TO_GUESS_LANGUAGE]
        known_counts = {}
        for language, rarity in self._rarity.items():
            stem = get_stemmer(language)
            known_counts[language] = sum(1 for word in opening if stem(word) in rarity)
        most = max(known_counts.values(), default=0)
        return [language for language, count in known_counts.items() if 3 * (count + 1) >= most]

    def _match_forms(
        self, language: str, stems: list[str], passage: Passage
    ) -> Iterator[tuple[_LabelForm, list[tuple[int, int]]]]:
        """Yield each form of a label that the passage has, with its spans."""
        positions = defaultdict(list)
        for position, stem in enumerate(stems):
            positions[stem].append(position)
        present = set(positions)
        by_rarest_stem = self._by_rarest_stem[language]
        for rarest_stem in present & by_rarest_stem.keys():
            for form in by_rarest_stem[rarest_stem]:
                if form.stems <= present:
                    spans = _find_spans(form, rarest_stem, positions, passage)
                    if spans:
                        yield form, spans


def _make_forms(label: Label, language: str) -> Iterator[_LabelForm]:
    """Yield the label as it stands, without its hyphens, and without a gloss in brackets."""
    stem = get_stemmer(language)
    without_gloss = _GLOSS.sub("", label.text)
    spellings = {
        (label.text, True),
        (label.text.replace("-", ""), True),
        (without_gloss, without_gloss == label.text),
    }
    for text, is_whole in spellings:
        words = split_words(text)
        if not words:
            continue
        is_acronym = len(words) == 1 and len(text) <= _LONGEST_ACRONYM and text.isupper()
        is_symbol = len(text) < 3 and text.isascii()
        acronym = words[0] if is_acronym or is_symbol else ""
        stems = frozenset(stem(word.lower()) for word in words)
        yield _LabelForm(label.term, stems, len(words), label.is_preferred, is_whole, acronym)


def _find_spans(
    form: _LabelForm, rarest_stem: str, positions: dict[str, list[int]], passage: Passage
) -> list[tuple[int, int]]:
    """Return the spans in which all of the form's stems stand close to its rarest one."""
    spans = []
    for position in positions[rarest_stem]:
        if form.acronym and passage.written[position].removesuffix("s") != form.acronym:
            continue
        nearest = [_find_nearest(positions[stem], position) for stem in form.stems]
        start = min(nearest)
        end = max(nearest) + 1
        if end - start <= form.length + _MOST_WORDS_BETWEEN:
            spans.append((start, end))
    return spans


def _find_nearest(positions: list[int], target: int) -> int:
    return min(positions, key=lambda position: abs(position - target))


def _add_to_mention(
    mention: Mention,
    form: _LabelForm,
    spans: list[tuple[int, int]],
    passage: Passage,
    rarity: float,
) -> None:
    for start, end in spans:
        if end - start <= form.length:
            mention.spans.add((start, end))
        else:
            mention.loose_spans.add((start, end))
        if end <= passage.title_length:
            mention.in_title = True
    mention.by_preferred |= form.is_preferred
    mention.is_whole |= form.is_whole
    mention.rarity = max(mention.rarity, rarity)


def _count_spans_alone(mentions: Collection[Mention]) -> None:
    """Set each mention's `alone` to the number of its spans that are inside no longer span."""
    inner_spans: set[tuple[int, int]] = set()
    for mention in mentions:
        for start, end in mention.spans:
            for span in combinations(range(start, end + 1), 2):
                if span != (start, end):
                    inner_spans.add(span)
    for mention in mentions:
        mention.alone = len(mention.spans - inner_spans)
