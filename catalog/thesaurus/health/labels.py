"""Finds faults in labels and notations."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations

from rapidfuzz.distance import OSA

from catalog import words
from catalog.thesaurus.codes.notation import find_notation_faults
from catalog.thesaurus.health.findings import Finding, SurveyedTerm, VocabularySurvey
from catalog.thesaurus.models import EntryTerm

# English plural endings, and the letters that American spelling drops.
_VARIANT_LETTERS = re.compile(
    r"(?<=\w\w\w)(?:ies|y|(?<=[sxh])es?|s)$|(?<=[a-z])[ao](?=e[a-z])|(?<=\w\wo)u(?=r)"
)
# Words of eight letters or more. Shorter ones that differ by a letter are seldom one word.
_LONG_WORD = re.compile(r"[^\W\d]{8,}")
# More labels than this that differ in one letter are a series, not typing errors.
_MAX_SIMILAR_LABELS = 6
# A language in a smaller share of the terms is not one that the vocabulary aims to cover.
_MIN_LANGUAGE_SHARE = 0.1


def find_shared_labels(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the labels that stand twice among the terms and their entry terms."""
    terms_by_spelling = defaultdict(list)
    for term in survey.terms.values():
        terms_by_spelling[words.normalize_spelling(term.label)].append(term)
    for terms in terms_by_spelling.values():
        if len(terms) > 1:
            yield Finding(f"{_join_names(terms)} have one label.", _get_ids(terms))

    meanings: defaultdict[str, list[SurveyedTerm]] = defaultdict(list)
    for entry in survey.entries:
        term = survey.terms[entry.term]
        if entry.kind == EntryTerm.Kind.TRANSLATION:
            continue
        if entry.language not in ("", term.language or survey.vocabulary.language):
            continue
        spelling = words.normalize_spelling(entry.label)
        same_label_terms = terms_by_spelling.get(spelling, [])
        is_part = entry.kind == EntryTerm.Kind.PART
        if term in same_label_terms:
            message = f"{term} has its own label as an entry term."
            yield Finding(message, (term.pk,), needless_entry=None if is_part else entry.pk)
        elif same_label_terms:
            message = f"“{entry.label}” is a term, so it never leads to {term} as an entry term."
            yield Finding(message, (term.pk, same_label_terms[0].pk))
        elif not is_part and term not in meanings[spelling]:
            meanings[spelling].append(term)

    for label, terms in meanings.items():
        if len(terms) > 1:
            message = f"“{label}” is an ambiguous synonym of {_join_names(terms)}."
            yield Finding(message, _get_ids(terms))


def find_near_duplicates(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the labels that differ only in number, word order, punctuation, spelling or a typo."""
    label_words = {term: words.split_words(term.label) for term in survey.terms.values()}
    pairs = list(_pair_terms(label_words, _make_variant_keys))
    for first, second in _pair_terms(label_words, _make_typo_keys):
        if OSA.distance(" ".join(label_words[first]), " ".join(label_words[second])) == 1:
            pairs.append((first, second))

    # A curator who has related two terms has told them apart.
    seen = {frozenset((edge.source, edge.target)) for edge in survey.edges}
    for first, second in pairs:
        pair_ids = frozenset((first.pk, second.pk))
        if pair_ids not in seen and words.normalize_spelling(
            first.label
        ) != words.normalize_spelling(second.label):
            seen.add(pair_ids)
            yield Finding(f"{first} and {second} are nearly the same.", (first.pk, second.pk))


def find_missing_languages(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the terms that lack a label in a language that many other terms have."""
    default = survey.vocabulary.language
    languages_by_term = {}
    for term_id, term in survey.terms.items():
        languages_by_term[term_id] = {_strip_region(term.language or default)}
    for entry in survey.entries:
        if entry.kind == EntryTerm.Kind.TRANSLATION:
            languages_by_term[entry.term].add(_strip_region(entry.language or default))

    counts: Counter[str] = Counter()
    for languages in languages_by_term.values():
        counts.update(languages)
    min_count = _MIN_LANGUAGE_SHARE * len(languages_by_term)
    expected = {language for language, count in counts.items() if count >= min_count}
    for term_id, languages in languages_by_term.items():
        missing = sorted(expected - languages)
        if missing:
            message = f"{survey.terms[term_id]} has no label in {', '.join(missing)}."
            yield Finding(message, (term_id,))


def find_clashing_notation(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the faults of hierarchical codes, or else the notations that are used twice."""
    if survey.vocabulary.hierarchical_notation:
        for fault in find_notation_faults(survey.vocabulary):
            yield Finding(fault.message, tuple(term.pk for term in fault.terms))
        return
    terms_by_notation = defaultdict(list)
    for term in survey.terms.values():
        if term.notation:
            terms_by_notation[term.notation].append(term)
    for notation, terms in terms_by_notation.items():
        if len(terms) > 1:
            yield Finding(f"The notation {notation} is on {_join_names(terms)}.", _get_ids(terms))


def _pair_terms(
    label_words: dict[SurveyedTerm, list[str]], make_keys: Callable[[list[str]], Iterable[str]]
) -> Iterator[tuple[SurveyedTerm, SurveyedTerm]]:
    """Yield each pair of terms for which `make_keys` gives a key in common."""
    groups = defaultdict(list)
    for term, term_words in label_words.items():
        for comparison_key in make_keys(term_words):
            groups[comparison_key].append(term)
    for group in groups.values():
        if 1 < len(group) <= _MAX_SIMILAR_LABELS:
            yield from combinations(group, 2)


def _make_variant_keys(label_words: list[str]) -> set[str]:
    """Return keys that ignore spelling variants, and either word order or the breaks in words."""
    if not label_words:
        return set()
    # Numbers keep their order and their breaks: 1,2- is neither 2,1- nor 12-.
    numbers = [word for word in label_words if not word.isalpha()]
    plain_words = [word for word in label_words if word.isalpha()]
    in_any_order = " ".join(sorted(map(_normalize_spelling, plain_words)))
    as_one_word = _normalize_spelling("".join(plain_words))
    return {f"{in_any_order} {numbers}", f"{as_one_word} {numbers}"}


def _normalize_spelling(word: str) -> str:
    word = word.replace("ph", "f").replace("iz", "is").replace("yz", "ys")
    return _VARIANT_LETTERS.sub("", word)


def _make_typo_keys(label_words: list[str]) -> set[str]:
    """Return the label, and the label less each letter of a long word.

    A word's first two letters are never dropped: methyl is no typo for ethyl.
    """
    label = " ".join(label_words)
    keys = {label}
    for word in _LONG_WORD.finditer(label):
        for index in range(word.start() + 2, word.end()):
            keys.add(label[:index] + label[index + 1 :])
    return keys


def _strip_region(language: str) -> str:
    return language.lower().partition("-")[0]


def _join_names(terms: list[SurveyedTerm]) -> str:
    return " and ".join(map(str, terms))


def _get_ids(terms: list[SurveyedTerm]) -> tuple[int, ...]:
    return tuple(term.pk for term in terms)
