"""The parts of a citation, in a form in which every source spells them alike."""

import re
from typing import NamedTuple

from catalog import words
from catalog.documents.models import UNTITLED

# Punctuation is dropped, except the signs that tell (+)-camphor from (-)-camphor.
_TITLE_PARTS = re.compile(r"[^\W_]+|[+±]|\(-\)")
_NAME_PARTS = re.compile(r"[^\W_]+")
_MOST_INITIALS = 3


class AuthorKey(NamedTuple):
    surname: str = ""  # Its last word: sources disagree on where "van der" belongs.
    rest: tuple[str, ...] = ()

    def may_be(self, other: "AuthorKey") -> bool:
        """An initial stands for any name that it begins, and a middle name may be left out."""
        return self.surname == other.surname and all(
            mine in (theirs, theirs[0]) or theirs == mine[0]
            for mine, theirs in zip(self.rest, other.rest, strict=False)
        )


def make_author_key(author: str) -> AuthorKey:
    """From "Ash, Peter J.", "Ash PJ" or "P. J. Ash"."""
    before, comma, after = author.replace("'", "").replace("’", "").partition(",")
    family, given = _NAME_PARTS.findall(before), _NAME_PARTS.findall(after)
    while not comma and len(family) > 1 and _is_initials(family[-1]):
        given.insert(0, family.pop())
    if not family:
        return AuthorKey()
    if not given:
        given, family = family[:-1], family[-1:]
    spelt_out = [part for word in given for part in (word if _is_initials(word) else [word])]
    return AuthorKey(words.fold(family[-1]), tuple(words.words(" ".join(spelt_out))))


def _is_initials(word: str) -> bool:
    return word.isupper() and len(word) <= _MOST_INITIALS


def make_title_key(title: str) -> str:
    if title == UNTITLED:
        return ""
    return "".join(_TITLE_PARTS.findall(words.fold(words.spelling(title)))) or title


def make_pages_key(pages: str) -> str:
    """124-30, 124–130 and pp. 124--130 are the same pages."""
    found = [word for word in words.words(pages) if word not in ("p", "pp")]
    if len(found) == 2 and found[1].isdigit():
        first, last = found
        found[1] = first[: max(len(first) - len(last), 0)] + last
    return "-".join(dict.fromkeys(found))
