"""Finding a vocabulary's labels in a text, in any inflection and word order."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.suggest.engine.passage import Passage, get_stemmer, split_words

_GLOSS = re.compile(r"\s\([^()]*\)$")
_LONGEST_ACRONYM = 5
_SLACK = 3  # How many other words may stand among a label's own.


class Label(NamedTuple):
    term: int
    text: str
    language: str
    is_preferred: bool


class _Form(NamedTuple):
    term: int
    stems: frozenset[str]
    length: int
    is_preferred: bool
    is_whole: bool  # False where a gloss in brackets has been left off.
    acronym: str


@dataclass
class Mention:
    """What a text says of one term."""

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
        """From 0 to 1. With nothing learnt yet, this alone ranks the terms."""
        often = self.alone + 0.25 * (len(self.spans) - self.alone) + 0.3 * len(self.loose_spans)
        prominence = math.log1p(often) + (1.5 if self.alone else 0.5) * self.in_title
        return 1 - math.exp(-prominence * min(self.rarity, 16) / (25 if self.is_whole else 40))


class LabelMatches(NamedTuple):
    mentions: dict[int, Mention]
    stems: dict[str, set[str]]  # Those of the text, by language.
    title_stems: dict[str, set[str]]


class LabelIndex:
    def __init__(self, labels: Iterable[Label]) -> None:
        forms: defaultdict[str, set[_Form]] = defaultdict(set)
        for label in labels:
            language = label.language.lower().partition("-")[0]
            forms[language].update(_forms_of(label, language))
        self._rarity: dict[str, dict[str, float]] = {}
        self._by_rarest_stem: dict[str, dict[str, list[_Form]]] = {}
        self._by_term: defaultdict[int, list[tuple[str, frozenset[str]]]] = defaultdict(list)
        for language, own in forms.items():
            counts = Counter(stem for form in own for stem in form.stems)
            rarity = {stem: max(10 - math.log(count), 1) for stem, count in counts.items()}
            filed = defaultdict(list)
            for form in own:
                filed[max(sorted(form.stems), key=rarity.__getitem__)].append(form)
                self._by_term[form.term].append((language, form.stems))
            self._rarity[language], self._by_rarest_stem[language] = rarity, dict(filed)

    def find(self, passage: Passage) -> LabelMatches:
        mentions: defaultdict[int, Mention] = defaultdict(Mention)
        stemmed = self._in_likely_languages(passage)
        for language, stems in stemmed.items():
            places = defaultdict(list)
            for place, stem in enumerate(stems):
                places[stem].append(place)
            filed, rarity, present = (
                self._by_rarest_stem[language],
                self._rarity[language],
                set(places),
            )
            for anchor in present & filed.keys():
                for form in filed[anchor]:
                    if form.stems <= present and (
                        spans := list(_spans(form, anchor, places, passage))
                    ):
                        _note(
                            mentions[form.term],
                            form,
                            spans,
                            passage,
                            sum(rarity[s] for s in form.stems),
                        )
        _count_alone(mentions.values())
        return LabelMatches(
            dict(mentions),
            {language: set(stems) for language, stems in stemmed.items()},
            {language: set(stems[: passage.title_length]) for language, stems in stemmed.items()},
        )

    def share_present(self, term: int, stems: dict[str, set[str]]) -> float:
        """How much of the term's best label is anywhere among the stems, rare words first."""
        best = 0.0
        for language, own in self._by_term.get(term, ()):
            if language in stems and (common := own & stems[language]):
                rarity = self._rarity[language].__getitem__
                best = max(best, sum(map(rarity, common)) / sum(map(rarity, own)))
        return best

    def _in_likely_languages(self, passage: Passage) -> dict[str, list[str]]:
        """Labels in a language of which the text has few words would match only by chance."""
        known = {
            language: sum(stem in rarity for stem in map(get_stemmer(language), passage.words[:60]))
            for language, rarity in self._rarity.items()
        }
        return {
            language: list(map(get_stemmer(language), passage.words))
            for language, count in known.items()
            if 3 * (count + 1) >= max(known.values())
        }


def _forms_of(label: Label, language: str) -> Iterator[_Form]:
    stem, bare = get_stemmer(language), _GLOSS.sub("", label.text)
    for text, is_whole in {
        (label.text, True),
        (label.text.replace("-", ""), True),
        (bare, bare == label.text),
    }:
        if written := split_words(text):
            is_acronym = len(written) == 1 and len(text) <= _LONGEST_ACRONYM and text.isupper()
            acronym = written[0] if is_acronym or (len(text) < 3 and text.isascii()) else ""
            stems = frozenset(stem(word.lower()) for word in written)
            yield _Form(label.term, stems, len(written), label.is_preferred, is_whole, acronym)


def _spans(
    form: _Form, anchor: str, places: dict[str, list[int]], passage: Passage
) -> Iterator[tuple[int, int]]:
    for place in places[anchor]:
        if form.acronym and passage.written[place].removesuffix("s") != form.acronym:
            continue
        nearest = [min(places[stem], key=lambda other: abs(other - place)) for stem in form.stems]
        start, end = min(nearest), max(nearest) + 1
        if end - start <= form.length + _SLACK:
            yield start, end


def _note(
    mention: Mention, form: _Form, spans: list[tuple[int, int]], passage: Passage, rarity: float
) -> None:
    for start, end in spans:
        (mention.spans if end - start <= form.length else mention.loose_spans).add((start, end))
        mention.in_title |= end <= passage.title_length
    mention.by_preferred |= form.is_preferred
    mention.is_whole |= form.is_whole
    mention.rarity = max(mention.rarity, rarity)


def _count_alone(mentions: Iterable[Mention]) -> None:
    longer = {span for each in mentions for span in each.spans if span[1] - span[0] > 1}
    inside = {
        (first, last)
        for start, end in longer
        for first in range(start, end)
        for last in range(first + 1, end + 1)
        if (first, last) != (start, end)
    }
    for mention in mentions:
        mention.alone = len(mention.spans - inside)
