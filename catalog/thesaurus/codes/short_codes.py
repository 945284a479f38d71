"""Kirschner's short codes: two or three letters that stand for one term of a vocabulary."""

from collections.abc import Iterator
from itertools import chain, combinations, product
from string import ascii_uppercase

from catalog import words
from catalog.chemistry.elements import ELEMENTS, OTHER_SPELLINGS, Element
from catalog.errors import Refusal
from catalog.thesaurus.models import Term, Vocabulary

_MOST_LETTERS_TRIED = 24


def get_element_code(element: Element) -> str:
    """The symbol in capitals, after a Q if it has one letter: QC is carbon."""
    return element.symbol.upper().rjust(2, "Q")


_ELEMENT_CODES = {
    words.match_key(name): get_element_code(element)
    for element in ELEMENTS
    for name in (element.name, OTHER_SPELLINGS.get(element.name, element.name))
}


def is_element_code(term: Term) -> bool:
    """Whether the term is a chemical element, with the code that is kept for it."""
    return _ELEMENT_CODES.get(term.match_key) == term.short_code


def clean_short_code(term: Term, typed: str) -> str:
    """The code as it is stored, if the term may have it."""
    code = typed.upper()
    if not (len(typed) in (2, 3) and typed.isascii() and typed.isalpha()):
        raise Refusal("A short code is two or three letters.")
    if holder := term.vocabulary.terms.exclude(pk=term.pk).filter(short_code=code).first():
        free = find_free_short_code(term.vocabulary, term.label)
        raise Refusal(f"The short code {code} belongs to “{holder}”. {free} is free.")
    return code


def find_free_short_code(vocabulary: Vocabulary, label: str) -> str:
    """One that recalls the label if it can. The elements' codes are kept for the elements."""
    taken = set(vocabulary.terms.exclude(short_code="").values_list("short_code", flat=True))
    own = _ELEMENT_CODES.get(words.match_key(label))
    if own and own not in taken:
        return own
    taken.update(_ELEMENT_CODES.values())
    every = (product(ascii_uppercase, repeat=length) for length in (2, 3))
    for code in map("".join, chain(_recalling(label), *every)):
        if code not in taken:
            return code
    raise Refusal("Every short code of this vocabulary is taken.")


def _recalling(label: str) -> Iterator[tuple[str, ...]]:
    """The label's first letter with later ones: initials first, and pairs before threes."""
    spelt = [
        [each for each in word.upper() if each in ascii_uppercase] for word in words.words(label)
    ]
    if spelt := list(filter(None, spelt)):
        first, *letters = chain(*spelt)
        later = [*(word[0] for word in spelt[1:]), *letters][:_MOST_LETTERS_TRIED]
        for length in (1, 2):
            yield from ((first, *rest) for rest in combinations(later, length))
