"""Faults in labels and notations."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations

from rapidfuzz.distance import OSA

from catalog import words
from catalog.thesaurus.codes.notation import find_notation_faults
from catalog.thesaurus.health.findings import Finding, SurveyedTerm, VocabularySurvey
from catalog.thesaurus.models import EntryTerm

# English plural endings, and the letters that American spelling drops.
_SPELLINGS = re.compile(
    r"(?<=\w\w\w)(?:ies|y|(?<=[sxh])es?|s)$|(?<=[a-z])[ao](?=e[a-z])|(?<=\w\wo)u(?=r)"
)
_SHORTEST_MISSPELT_WORD = 8  # Shorter words that differ by a letter are seldom one word.
_MOST_ALIKE = 6  # More labels than this that differ in one letter are a series, not slips.
_EXPECTED_SHARE = 0.1  # A language in fewer terms than this is a stray, not an aim.


def find_shared_labels(survey: VocabularySurvey) -> Iterator[Finding]:
    holders = _grouped((words.spelling(term.label), term) for term in survey.terms.values())
    for twins in holders.values():
        if len(twins) > 1:
            yield Finding(f"{_listed(twins)} have one label.", tuple(twin.pk for twin in twins))

    meanings = defaultdict(list)
    for entry in survey.entries:
        own, spelt = survey.terms[entry.term], words.spelling(entry.label)
        if entry.kind == EntryTerm.Kind.TRANSLATION:
            continue
        if entry.language not in ("", own.language or survey.vocabulary.language):
            continue
        if own in holders.get(spelt, ()):
            is_safe = entry.kind != EntryTerm.Kind.PART
            message = f"{own} has its own label as an entry term."
            yield Finding(message, (own.pk,), needless_entry=entry.pk if is_safe else None)
        elif spelt in holders:
            message = f"“{entry.label}” is a term, so it never leads to {own} as an entry term."
            yield Finding(message, (own.pk, holders[spelt][0].pk))
        elif entry.kind != EntryTerm.Kind.PART:
            meanings[spelt].append(own)
    for label, terms in meanings.items():
        if len(distinct := list(dict.fromkeys(terms))) > 1:
            message = f"“{label}” is an ambiguous synonym of {_listed(distinct)}."
            yield Finding(message, tuple(term.pk for term in distinct))


def find_near_duplicates(survey: VocabularySurvey) -> Iterator[Finding]:
    """Labels that differ in number, word order, punctuation, spelling, or by one slip."""
    # A curator who has related two terms has told them apart.
    seen = {frozenset((tie.source, tie.target)) for tie in survey.ties}
    split = {term: words.words(term.label) for term in survey.terms.values()}
    same = _grouped((key, term) for term, each in split.items() for key in _plain_keys(each))
    slips = _grouped((key, term) for term, each in split.items() for key in _slip_keys(each))
    pairs = [
        pair
        for group in same.values()
        if len(group) <= _MOST_ALIKE
        for pair in combinations(group, 2)
    ]
    pairs += [
        (one, other)
        for group in slips.values()
        if 1 < len(group) <= _MOST_ALIKE
        for one, other in combinations(group, 2)
        if OSA.distance(" ".join(split[one]), " ".join(split[other])) == 1
    ]
    for one, other in pairs:
        pair = frozenset((one.pk, other.pk))
        if pair not in seen and words.spelling(one.label) != words.spelling(other.label):
            seen.add(pair)
            yield Finding(f"{one} and {other} are nearly the same.", (one.pk, other.pk))


def find_missing_languages(survey: VocabularySurvey) -> Iterator[Finding]:
    def plain(language: str) -> str:
        return (language or survey.vocabulary.language).lower().partition("-")[0]

    labelled = {pk: {plain(term.language)} for pk, term in survey.terms.items()}
    for entry in survey.entries:
        if entry.kind == EntryTerm.Kind.TRANSLATION:
            labelled[entry.term].add(plain(entry.language))
    counts = Counter(language for languages in labelled.values() for language in languages)
    expected = {each for each, count in counts.items() if count >= _EXPECTED_SHARE * len(labelled)}
    for pk, languages in labelled.items():
        if missing := expected - languages:
            yield Finding(
                f"{survey.terms[pk]} has no label in {', '.join(sorted(missing))}.", (pk,)
            )


def find_clashing_notation(survey: VocabularySurvey) -> Iterator[Finding]:
    if survey.vocabulary.hierarchical_notation:
        for fault in find_notation_faults(survey.vocabulary):
            yield Finding(fault.message, tuple(term.pk for term in fault.terms))
        return
    for notation, terms in _grouped(
        (term.notation, term) for term in survey.terms.values()
    ).items():
        if notation and len(terms) > 1:
            message = f"The notation {notation} is on {_listed(terms)}."
            yield Finding(message, tuple(term.pk for term in terms))


def _plain_keys(label_words: list[str]) -> set[str]:
    def plain(word: str) -> str:
        return _SPELLINGS.sub("", word.replace("ph", "f").replace("iz", "is").replace("yz", "ys"))

    if not label_words:
        return set()
    # Numbers keep their order and their breaks: 1,2- is neither 2,1- nor 12-.
    numbers = [word for word in label_words if not word.isalpha()]
    letters = [word for word in label_words if word.isalpha()]
    in_any_order = " ".join(sorted(map(plain, letters)))
    return {f"{in_any_order} {numbers}", f"{plain(''.join(letters))} {numbers}"}


def _slip_keys(label_words: list[str]) -> set[str]:
    """The label, and the label less one letter. First letters are spared: methyl, ethyl."""
    whole = " ".join(label_words)
    keys = {whole}
    for word in re.finditer(rf"[^\W\d]{{{_SHORTEST_MISSPELT_WORD},}}", whole):
        keys.update(whole[:at] + whole[at + 1 :] for at in range(word.start() + 2, word.end()))
    return keys


def _grouped(pairs: Iterable[tuple[str, SurveyedTerm]]) -> dict[str, list[SurveyedTerm]]:
    groups = defaultdict(list)
    for key, term in pairs:
        groups[key].append(term)
    return dict(groups)


def _listed(terms: list[SurveyedTerm]) -> str:
    return " and ".join(map(str, terms))
