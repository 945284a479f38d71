"""The spellings under which an ISBN, an ISSN or a report number is indexed and searched."""

import re

from catalog import words

_DASHES = re.compile("[\u2010-\u2015\u2212]")
_ISBN = re.compile(r"(?<![0-9])(?:97[89][- ]?(?:[0-9][- ]?){9}[0-9]|(?:[0-9][- ]?){9}[0-9X])\b")
_ISSN = re.compile(r"(?<![0-9-])([0-9]{4})[- ]?([0-9]{3}[0-9X])(?![0-9A-Z-])")


def find_isbns(text: str) -> list[str]:
    """Return the ISBNs in the text, without hyphens. Their check digits are not checked."""
    found = _ISBN.findall(_DASHES.sub("-", text.upper()))
    return [re.sub("[- ]", "", isbn) for isbn in found]


def find_issns(text: str) -> list[str]:
    """Return the ISSNs in the text, each with its hyphen."""
    found = _ISSN.findall(_DASHES.sub("-", text.upper()))
    return [f"{first}-{second}" for first, second in found]


def is_valid_isbn(isbn: str) -> bool:
    """Return whether one of the results of `find_isbns` has the right check digit."""
    if len(isbn) == 10:
        return isbn == _complete_isbn10(isbn[:9])
    return isbn == _complete_isbn13(isbn[:12])


def is_valid_issn(issn: str) -> bool:
    """Return whether one of the results of `find_issns` has the right check digit."""
    digits = issn.replace("-", "")
    total = sum((8 - place) * int(digit) for place, digit in enumerate(digits[:7]))
    return digits[7] == "0123456789X"[-total % 11]


def spell_isbns(text: str) -> list[str]:
    """Return each ISBN in the text without hyphens, with both 10 and 13 digits if it has both."""
    spellings = []
    for isbn in find_isbns(text):
        spellings.append(isbn)
        if len(isbn) == 10 and is_valid_isbn(isbn):
            spellings.append(_complete_isbn13(f"978{isbn[:9]}"))
        elif isbn.startswith("978") and is_valid_isbn(isbn):
            spellings.append(_complete_isbn10(isbn[3:12]))
    return spellings


def spell_issns(text: str) -> list[str]:
    """Return each ISSN in the text without its hyphen."""
    return [issn.replace("-", "") for issn in find_issns(text)]


def spell_numbers(text: str) -> list[str]:
    """Return each number in the text closed up, and with its letters and digits set apart.

    So "TR-12", "TR12" and "tr 12" have a spelling in common.
    """
    spellings = []
    for number in text.split(";"):
        number_words = words.split_words(re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", number))
        spellings.append("".join(number_words))
        spellings.append(" ".join(re.findall(r"\d+|[^\d ]+", " ".join(number_words))))
    return [spelling for spelling in dict.fromkeys(spellings) if spelling]


def _complete_isbn10(digits: str) -> str:
    total = sum(weight * int(digit) for weight, digit in enumerate(digits, 1))
    return digits + "0123456789X"[total % 11]


def _complete_isbn13(digits: str) -> str:
    total = sum(map(int, digits[::2])) + 3 * sum(map(int, digits[1::2]))
    return digits + str(-total % 10)
