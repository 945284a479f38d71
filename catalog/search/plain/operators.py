"""Decides whether "and", "or" and "not" in small letters are operators or words."""

from collections.abc import Iterator
from itertools import groupby

from catalog.search.plain.terms import TermFinder
from catalog.search.plain.tokens import Kind, Token, split_words
from catalog.search.stop_words import STOP_WORDS

MOST_WORDS_IN_GROUP = 3  # A term counts as one.

_SPELLINGS = {"and": "AND", "or": "OR", "not": "NOT", "and/or": "OR", "|": "OR"}
# "Treatment of ulcers not aspirin" is still no sentence.
_ALLOWED_BESIDE_NOT = {"of", "in"}


def find_possible_operators(tokens: list[Token], terms: TermFinder) -> set[int]:
    """Return the places of the words that could be operators. Those inside a term cannot."""
    places = set()
    for run in _iter_word_runs(tokens):
        in_terms = _find_places_in_terms(tokens, run, terms)
        for place in run:
            if tokens[place].text.lower() in _SPELLINGS and place not in in_terms:
                places.add(place)
    # An operator needs something after it, and something before it unless it is NOT.
    for place in sorted(places, reverse=True):
        is_not = tokens[place].text.lower() == "not"
        following = tokens[place + 1] if place + 1 < len(tokens) else None
        if (
            following is None
            or following.kind in (Kind.CLOSE, Kind.TAG)
            or (place + 1 in places and following.text.lower() != "not")
            or (not is_not and (place == 0 or tokens[place - 1].kind in (Kind.OPEN, Kind.OPERATOR)))
        ):
            places.remove(place)
    return places


def is_sentence(tokens: list[Token], places: set[int], terms: TermFinder) -> bool:
    """Return whether the words between the possible operators are more than short groups."""
    if 0 in places and tokens[1].kind is Kind.WORD:  # "Not all seals leak"
        return True
    stop_words = STOP_WORDS["en"]
    if any(tokens[place].text.lower() == "not" for place in places):
        stop_words -= _ALLOWED_BESIDE_NOT
    converted = convert_to_operators(tokens, places)
    for run in _iter_word_runs(converted):
        if _is_long_group([converted[place] for place in run], stop_words, terms):
            return True
    return False


def convert_to_operators(tokens: list[Token], places: set[int]) -> list[Token]:
    """Return the tokens with the words at these places as operators. "but not" is NOT."""
    converted: list[Token] = []
    for place, token in enumerate(tokens):
        if place in places:
            text = _SPELLINGS[token.text.lower()]
            if text == "NOT" and len(converted) > 1 and converted[-1].text.lower() == "but":
                converted.pop()
            token = token._replace(kind=Kind.OPERATOR, text=text)
        converted.append(token)
    return converted


def _is_long_group(group: list[Token], stop_words: frozenset[str], terms: TermFinder) -> bool:
    run = list(range(len(group)))
    in_terms = _find_places_in_terms(group, run, terms)
    size = len(terms.find(split_words(group)))
    for place in set(run) - in_terms:
        text = group[place].text
        is_abbreviation = text.isupper() and (len(text) > 1 or place > 0)
        if text.lower() in stop_words and not is_abbreviation:
            return True
        size += 1
    return size > MOST_WORDS_IN_GROUP


def _iter_word_runs(tokens: list[Token]) -> Iterator[list[int]]:
    """Yield the places of each run of words."""
    for kind, run in groupby(range(len(tokens)), key=lambda place: tokens[place].kind):
        if kind is Kind.WORD:
            yield list(run)


def _find_places_in_terms(tokens: list[Token], run: list[int], terms: TermFinder) -> set[int]:
    words = []
    owners = []
    for place in run:
        token_words = split_words([tokens[place]])
        words += token_words
        owners += [place] * len(token_words)
    places = set()
    for match in terms.find(words):
        places.update(owners[match.start : match.end])
    return places
