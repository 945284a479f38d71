"""Keys for the parts of a citation, which are equal however a source spells them."""

import re
from typing import NamedTuple

from catalog import names, words
from catalog.documents.models import UNTITLED

# Punctuation is dropped, except the signs that tell (+)-camphor from (-)-camphor.
_TITLE_PARTS = re.compile(r"[^\W_]+|[+±]|\(-\)")
_APOSTROPHES = re.compile(r"['’]")


class AuthorKey(NamedTuple):
    surname: str = ""  # Its last word: sources disagree on where "van der" belongs.
    rest: tuple[str, ...] = ()

    def may_be(self, other: "AuthorKey") -> bool:
        """Return whether the surnames are equal and the forenames do not disagree."""
        if self.surname != other.surname:
            return False
        return names.are_compatible_forenames(self.rest, other.rest)


def make_author_key(author: str) -> AuthorKey:
    """Return a key that "Ash, Peter J.", "Ash PJ" and "P. J. Ash" can be compared by."""
    # Without its apostrophe, d'Alembert is the same word as D'Alembert.
    name = names.read_name(_APOSTROPHES.sub("", author), names.MOST_CERTAIN_INITIALS)
    surname_words = words.split_words(name.surname)
    if not surname_words:
        return AuthorKey()
    forenames = names.split_forenames(name.given, names.MOST_CERTAIN_INITIALS)
    # A corporate name has no forenames, so its other words are compared instead.
    rest = forenames or surname_words[:-1]
    return AuthorKey(surname_words[-1], tuple(rest))


def make_title_key(title: str) -> str:
    if title == UNTITLED:
        return ""
    folded = words.fold(words.normalize_spelling(title))
    return "".join(_TITLE_PARTS.findall(folded)) or title


def make_pages_key(pages: str) -> str:
    """Return one key for 124-30, 124–130 and pp. 124--130."""
    numbers = [word for word in words.split_words(pages) if word not in ("p", "pp")]
    if len(numbers) == 2 and numbers[1].isdigit():
        first, last = numbers
        omitted_digits = max(len(first) - len(last), 0)
        numbers[1] = first[:omitted_digits] + last
    return "-".join(dict.fromkeys(numbers))
