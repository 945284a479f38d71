"""Taking an author's name apart, and filing it by the sort key of Allen 1979. No Django here."""

import re
from typing import NamedTuple

from catalog import words

_SUFFIX = re.compile(r"(?:[JS]n?r|JR|Junior|Senior|II|III|IV|2nd|3rd|[4-9]th)\.?")
_BODY_WORDS = frozenset(
    """academy administration agency association authority board bureau center centre chemicals co
    collaboration collaborative collaborators college commission committee company
    conference congress consortium corp corporation council department development division
    engineering for foundation gmbh group hospital inc industries institut institute
    investigators laboratoire laboratories laboratory library limited llc ltd ministry
    museum network of office organisation organization panel plc program programme project
    research school sciences section service services society study survey symposium systems
    team technology the trial trialists unit universitat universite university workshop""".split()  # noqa: SIM905
)
_MOST_WORDS_OF_A_PERSON = 5  # Particles and initials apart.
# As in "van der Helm", "d'Alembert" and "al-Farabi": whatever precedes the first capital.
_PARTICLE = re.compile(r"['’]?[^\W\d_]+(?:['’-]\s*|\.?\s+)")
_UNFILED = re.compile(r"[^\w -]|_")
_LETTERS = re.compile(r"[^\W\d_]+")
_AFTER_INITIALS = re.compile(r"(?<=\.)(?=[^\W\d_][^\s.]+(?:\s|$))")  # As in D.P.Arnold.
_MOST_RUN_ON_INITIALS = 4


class Name(NamedTuple):
    heading: str  # As it is printed: "McKenzie Junior, Yu.G. de la".
    surname: str  # Or the whole name of a body.
    given: str = ""
    particle: str = ""
    suffix: str = ""

    @property
    def forenames(self) -> list[str]:
        """Folded, whether initials or in full. "PJ" is two of them and "Yu." is one."""
        found = _LETTERS.findall(self.given)
        return [words.fold(each) for run in found for each in (run if _is_initials(run) else [run])]

    @property
    def letter(self) -> str:
        return words.initial(self.surname)

    @property
    def sort_key(self) -> str:
        """Surname, the places of its capitals, initials, particle. Accents only break ties."""
        surname = _UNFILED.sub("", words.fold(words.spelling(f"{self.surname} {self.suffix}")))
        inner = "" if self.surname.isupper() else self.surname[1:]
        capitals = "".join(chr(ord("A") + at) for at, each in enumerate(inner) if each.isupper())
        parts = (surname.strip(" -"), capitals, " ".join(self.forenames), words.fold(self.particle))
        return "\x00".join((*parts, self.heading))


def read_name(written: str) -> Name:
    """From "Horvath, P.J.", "Horvath PJ" or "Paul J. Horvath". A body's name stays whole."""
    text = words.tidy(written)
    first, *rest = [part.strip() for part in text.split(",") if part.strip()] or [text]
    suffixes = [part for part in rest if _SUFFIX.fullmatch(part)]
    if len(rest) == 1 and rest[0].startswith("I") and len(first.split()) == 1:
        suffixes = []  # "Ivanov, II" has initials.
    given = ", ".join(part for part in rest if part not in suffixes)
    if _is_body(first, given):
        return Name(text, re.sub(r"^[Tt]he ", "", text))
    if given:
        return _person(first.split(), given.split(), suffixes)

    pieces = _AFTER_INITIALS.sub(" ", first).split()
    if len(pieces) > 2 and _SUFFIX.fullmatch(pieces[-1]):
        suffixes.insert(0, pieces.pop())
    if len(pieces) < 2 or first.islower():
        return Name(text, text)
    cut = len(pieces)
    while cut > 1 and _is_initials(pieces[cut - 1], after=pieces[cut - 2]):
        cut -= 1
    if cut < len(pieces):
        return _person(pieces[:cut], pieces[cut:], suffixes, between=" ")
    particles = (at for at, piece in enumerate(pieces) if piece[0].islower() and "." not in piece)
    cut = next(particles, len(pieces) - 1)
    return _person(pieces[cut:], pieces[:cut], suffixes)


def _person(family: list[str], given: list[str], suffixes: list[str], between: str = ", ") -> Name:
    for pieces in (given, family):
        if len(pieces) > 1 and _SUFFIX.fullmatch(pieces[-1]):
            suffixes = [pieces.pop(), *suffixes]
    particle, surname = _without_particle(" ".join(family))
    trailing: list[str] = []
    while len(given) > 1 and given[-1].islower() and "." not in given[-1]:
        trailing.insert(0, given.pop())
    forenames, suffix = " ".join(given), " ".join(suffixes)
    particle = " ".join([*trailing, particle]).strip()
    halves = (f"{surname} {suffix}".strip(), f"{forenames} {particle}".strip())
    heading = (between if forenames else ", ").join(filter(None, halves))
    return Name(heading, surname, forenames, particle, suffix)


def _without_particle(family: str) -> tuple[str, str]:
    start = 0
    while (found := _PARTICLE.match(family, start)) and found[0].islower():
        start = found.end()
    return (
        (family[:start].strip(), family[start:]) if family[start:][:1].isupper() else ("", family)
    )


def _is_initials(piece: str, after: str = "") -> bool:
    """After initials, a short word in capitals is a surname: "J. LEE"."""
    letters = piece.replace(".", "").replace("-", "")
    if piece.endswith(".") and all(len(run) <= 2 for run in _LETTERS.findall(piece)):
        return piece[0].isupper()
    is_short = len(letters) <= _MOST_RUN_ON_INITIALS and letters.isalpha()
    return is_short and letters.isupper() and not after.endswith(".")


def _is_body(first: str, given: str) -> bool:
    """One word before a comma is a surname, even Board or Center."""
    pieces = first.split()
    if "&" in first or words.words(given) in (["inc"], ["ltd"]):
        return True
    if len(pieces) < 2 or (len(pieces) == 2 and _is_initials(pieces[1])):
        return False
    full = [piece for piece in pieces if not _is_initials(piece)]
    return (
        not _BODY_WORDS.isdisjoint(words.words(" ".join(full).replace("-", "")))
        or sum(piece[0].isupper() for piece in full) > _MOST_WORDS_OF_A_PERSON
    )
