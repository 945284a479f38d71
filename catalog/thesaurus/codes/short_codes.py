"""Kirschner's short codes: two or three letters that stand for one term of a vocabulary."""

from collections.abc import Iterator
from itertools import chain, combinations, product
from string import ascii_uppercase

from catalog import words
from catalog.chemistry.elements import ELEMENTS, OTHER_SPELLINGS, Element
from catalog.errors import Refusal
from catalog.thesaurus.models import Term, Vocabulary

_CODE_LENGTHS = (2, 3)
_MAX_LETTERS_TRIED = 24


def get_element_code(element: Element) -> str:
    """Return the element's symbol in capitals, after a Q if it has one letter: QC is carbon."""
    return element.symbol.upper().rjust(2, "Q")


def _build_element_codes() -> dict[str, str]:
    """Return the elements' codes, by the match key of each spelling of their names."""
    codes = {}
    for element in ELEMENTS:
        for name in (element.name, OTHER_SPELLINGS.get(element.name, element.name)):
            codes[words.match_key(name)] = get_element_code(element)
    return codes


_ELEMENT_CODES = _build_element_codes()


def is_element_code(term: Term) -> bool:
    """Return whether the term is a chemical element, with the code that is reserved for it."""
    return _ELEMENT_CODES.get(term.match_key) == term.short_code


def clean_short_code(term: Term, typed: str) -> str:
    """Return the code as it is stored, or raise `Refusal` if the term may not have it."""
    if not (len(typed) in _CODE_LENGTHS and typed.isascii() and typed.isalpha()):
        raise Refusal("A short code is two or three letters.")
    code = typed.upper()
    owner = term.vocabulary.terms.exclude(pk=term.pk).filter(short_code=code).first()
    if owner:
        free_code = find_free_short_code(term.vocabulary, term.label)
        raise Refusal(f"The short code {code} belongs to “{owner}”. {free_code} is free.")
    return code


def find_free_short_code(vocabulary: Vocabulary, label: str) -> str:
    """Return a free code, made from the label if possible. Only elements get elements' codes."""
    taken = set(vocabulary.terms.exclude(short_code="").values_list("short_code", flat=True))
    element_code = _ELEMENT_CODES.get(words.match_key(label))
    if element_code and element_code not in taken:
        return element_code
    taken.update(_ELEMENT_CODES.values())
    for code in chain(_generate_codes_from(label), _generate_all_codes()):
        if code not in taken:
            return code
    raise Refusal("Every short code of this vocabulary is taken.")


def _generate_codes_from(label: str) -> Iterator[str]:
    """Yield the label's first letter with later ones: initials first, and pairs before threes."""
    initials = []
    letters = []
    for word in words.split_words(label):
        word_letters = [letter for letter in word.upper() if letter in ascii_uppercase]
        if word_letters:
            initials.append(word_letters[0])
            letters.extend(word_letters)
    if not letters:
        return
    later_letters = initials[1:] + letters[1:]
    for length in _CODE_LENGTHS:
        for rest in combinations(later_letters[:_MAX_LETTERS_TRIED], length - 1):
            yield letters[0] + "".join(rest)


def _generate_all_codes() -> Iterator[str]:
    for length in _CODE_LENGTHS:
        for letters in product(ascii_uppercase, repeat=length):
            yield "".join(letters)
