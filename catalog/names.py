"""Reads authors' names: surname, forenames or initials, particle and suffix. No Django here.

`read_name` takes a whole name apart, and `invert_name` puts a person's surname first.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from catalog import words

# PubMed writes up to four initials together. Where nothing says that they are initials, four
# capitals are as likely to be a name or an acronym: "Wei WANG", "IEEE Press".
MOST_INITIALS = 4
MOST_CERTAIN_INITIALS = 3

_SUFFIX = re.compile(r"(?:[JS]n?r|JR|Junior|Senior|II|III|IV|2nd|3rd|[4-9]th)\.?")
_CORPORATE_WORDS = frozenset(
    """academy administration agency association authority board bureau center centre chemicals co
    collaboration collaborative collaborators college commission committee company
    conference congress consortium corp corporation council department development division
    engineering for foundation gmbh group hospital inc industries institut institute
    investigators laboratoire laboratories laboratory library limited llc ltd ministry
    museum network of office organisation organization panel plc program programme project
    research school sciences section service services society study survey symposium systems
    team technology the trial trialists unit universitat universite university workshop
    associates gesellschaft instituto labs ministere nations partners press publishers
    publishing staff universidad""".split()  # noqa: SIM905
)
# After a name these are as likely to be a company's legal form or country as initials.
_LEGAL_FORM = re.compile(r"A\.?[BGS]\.?|S\.?A\.?|[BN]\.?V\.?|K\.?[GK]\.?|SE|LP|LLP|UK|USA?")
# Capitals that spell a surname, as in "Wei WANG", and so are not initials, as in "Berg PAJM".
_SURNAME_IN_CAPITALS = re.compile(
    r"(?:[CSZPT]H|[BCDFGPT]R|TS|[B-DF-HJ-NP-TV-Z])?[AEIOU]{1,3}(?:NG|N|RK|LL|NN|RD|TZ)?(?<=....)"
    r"|[B-DF-HJ-NP-TV-Z][AEIOU][B-DF-HJ-NP-TV-Z][AEIOU]"
    r"|[LQ]IU|[ZC]HU|[GLK]UO|[CGYZ]AO|X[IU]E|[HWXY]U|LEE|KIM|LI[MN]|SUN|[HY]AN|CHO|WEI|ITO"
)
_PINYIN_FORENAME = re.compile(r"(?i)(?:(?:[zcs]h|[b-df-hj-np-tw-z])[aeiou]{1,3}(?:ng?)?-?){1,2}")
_MOST_WORDS_OF_A_PERSON = 5  # Not counting particles and initials.
# As in "van der Helm", "d'Alembert" and "al-Farabi": whatever precedes the first capital.
_PARTICLE = re.compile(r"['’]?[^\W\d_]+(?:['’-]\s*|\.?\s+)")
_ABBREVIATED_PARTICLE = re.compile(r"(?:[vd]\.)+")  # As in "D. v. d. Spoel".
_CAPITALISED_PARTICLES = re.compile(r"^(?:(?:van|von|de|den|der|del|della|di|da|du|la|le) )+")
_IGNORED_IN_FILING = re.compile(r"[^\w -]|_")
_LETTERS = re.compile(r"[^\W\d_]+")
_AFTER_INITIALS = re.compile(r"(?<=\.)(?=[^\W\d_][^\s.]+(?:\s|$))")  # As in D.P.Arnold.
_FINAL_INITIALS = re.compile(rf"(?<=[a-z] )[A-Z]{{2,{MOST_CERTAIN_INITIALS}}}$")


class Name(NamedTuple):
    """The parts of one author's name."""

    heading: str  # As the author index prints it: "McKenzie Junior, Yu.G. de la".
    surname: str  # Or the whole name of an organisation.
    given: str = ""
    particle: str = ""
    suffix: str = ""

    @property
    def forenames(self) -> list[str]:
        """The folded forenames or initials. "PJ" is two of them and "Yu." is one."""
        return split_forenames(self.given)

    @property
    def is_corporate(self) -> bool:
        """Whether this is the name of an organisation or a team."""
        if self.given:
            return False
        before_comma, given, _ = _split_at_commas(self.heading)
        return _is_corporate(before_comma, given)

    @property
    def bare_surname(self) -> str:
        """The folded surname without spaces, or a capitalised particle as in "Van Bael"."""
        folded = " ".join(words.split_words(self.surname))
        return _CAPITALISED_PARTICLES.sub("", folded).replace(" ", "")

    @property
    def letter(self) -> str:
        """The letter that the name files under."""
        return words.get_initial(self.surname)

    @property
    def sort_key(self) -> str:
        """Allen's (1979) key: surname, the positions of its capitals, initials, particle.

        Accents only break ties.
        """
        surname = words.fold(words.normalize_spelling(f"{self.surname} {self.suffix}"))
        surname = _IGNORED_IN_FILING.sub("", surname).strip(" -")
        capitals = _encode_inner_capitals(self.surname)
        forenames = " ".join(self.forenames)
        return "\x00".join([surname, capitals, forenames, words.fold(self.particle), self.heading])


class NameWords(NamedTuple):
    """The words of a personal name, sorted into its parts but otherwise as written."""

    family: list[str]  # With any particle.
    given: list[str]
    suffixes: list[str]
    ends_with_initials: bool = False  # As in "Horvath PJ".

    @property
    def inverted(self) -> str:
        """The name as it is stored: "van der Waals, J. D., Jr."."""
        return join_inverted(" ".join(self.family), " ".join(self.given), *self.suffixes)


def read_name(written: str, most_initials: int = MOST_INITIALS) -> Name:
    """Read "Horvath, P.J.", "Horvath PJ" or "Paul J. Horvath". A corporate name stays whole."""
    text = words.tidy(written)
    before_comma, given, suffixes = _split_at_commas(text)
    if _is_corporate(before_comma, given):
        return Name(text, re.sub(r"^[Tt]he ", "", text))
    if given:
        return _make_personal_name(NameWords(before_comma.split(), given.split(), suffixes))

    name_words = _AFTER_INITIALS.sub(" ", before_comma).split()
    if len(name_words) < 2 or before_comma.islower():
        return Name(text, text)
    parts = split_words(name_words, most_initials)
    parts.suffixes.extend(suffixes)
    return _make_personal_name(parts)


def invert_name(written: str, is_person: bool = False) -> str:
    """Return "Zeller, P." for "P. Zeller" or "Zeller P.". A name in doubt stays as it is.

    "Peter Zeller" could be a firm, like "Dow Corning", so it is inverted only if `is_person`.
    """
    before_comma, given, suffixes = _split_at_commas(written)
    name_words = _AFTER_INITIALS.sub(" ", before_comma).split()
    if given or len(name_words) < 2 or before_comma.islower() or _is_corporate(before_comma, ""):
        return written
    parts = split_words(name_words)
    parts.suffixes.extend(suffixes)
    surname = " ".join(parts.family)
    if not parts.given or re.search(r"[\d()\[\]@/:]", " ".join(parts.family + parts.given)):
        return written
    if not any(map(str.isupper, surname)) or is_initials(surname, most=1):
        return written
    if not is_person:
        may_be_firm = parts.ends_with_initials and _LEGAL_FORM.fullmatch("".join(parts.given))
        has_any_initial = any(is_initials(word, MOST_CERTAIN_INITIALS) for word in parts.given)
        begins_with_acronym = (
            len(name_words[0]) > 1 and name_words[0].isalpha() and name_words[0].isupper()
        )
        is_marked = has_any_initial or (surname.isupper() and not before_comma.isupper())
        if may_be_firm or not is_marked or (begins_with_acronym and not parts.ends_with_initials):
            return written
    return parts.inverted


def split_words(
    name_words: Sequence[str], most_initials: int = MOST_INITIALS, *, is_short_form: bool = False
) -> NameWords:
    """Sort the words of a name that has no comma: "Horvath PJ" or "J. D. van der Waals".

    In PubMed's short form, capitals at the end are initials even if they spell a surname.
    """
    remaining = list(name_words)
    suffixes = []
    if len(remaining) > 2 and is_suffix(remaining[-1]) and _has_given_name(remaining[:-1]):
        suffixes.append(remaining.pop())

    if len(remaining) > 1 and not is_short_form:
        if _is_surname_in_capitals(remaining[-1], remaining[:-1]):
            first_of_surname = _find_surname(remaining)
            return NameWords(remaining[first_of_surname:], remaining[:first_of_surname], suffixes)
        if _is_surname_in_capitals(remaining[0], remaining[1:]):
            return NameWords(remaining[:1], remaining[1:], suffixes)
    first_initial = _find_final_initials(remaining, most_initials)
    if first_initial < len(remaining):
        family = remaining[:first_initial]
        return NameWords(family, remaining[first_initial:], suffixes, ends_with_initials=True)
    first_of_surname = _find_surname(remaining)
    return NameWords(remaining[first_of_surname:], remaining[:first_of_surname], suffixes)


def split_forenames(given: str, most_initials: int = MOST_INITIALS) -> list[str]:
    """Return each forename or initial, folded."""
    forenames: list[str] = []
    for word in _LETTERS.findall(given):
        if is_initials(word, most_initials):
            forenames.extend(word)
        else:
            forenames.append(word)
    return [words.fold(forename) for forename in forenames]


def is_inverted(written: str) -> bool:
    """Return whether the name is written "Surname, Forenames"."""
    return "," in written


def split_inverted(written: str) -> tuple[str, str]:
    """Return the surname and the rest of "Surname, Forenames", both as written."""
    surname, _, forenames = written.partition(",")
    return surname.strip(), forenames.strip()


def join_inverted(*parts: str | None) -> str:
    """Join surname, forenames and suffix with commas, leaving out any that is empty."""
    return ", ".join(part for part in parts if part)


def is_suffix(word: str) -> bool:
    """Return whether the word is one such as "Jr.", "III" or "2nd"."""
    return bool(_SUFFIX.fullmatch(word))


def is_initials(word: str, most: int = MOST_INITIALS) -> bool:
    """Return whether the word is initials: "P.J.", "Yu.", or up to `most` capitals, as "PJ"."""
    if word.endswith(".") and _is_abbreviated(word):
        return word[0].isupper()
    letters = word.replace(".", "").replace("-", "")
    return len(letters) <= most and letters.isalpha() and letters.isupper()


def is_only_initials(text: str) -> bool:
    """Return whether the text is certain to be initials and nothing else: "PJ", "P. J."."""
    text_words = text.split()
    if len(text_words) == 1:
        return is_initials(text, MOST_CERTAIN_INITIALS)
    # Among several words, "LI" in "LI J" is a surname.
    return bool(text_words) and all(is_initials(word, most=1) for word in text_words)


def has_initials(written: str) -> bool:
    """Return whether the name begins or ends with initials, and so is plainly a person's."""
    name_words = written.split()
    # After a lone surname, "JR" is two initials.
    if len(name_words) > 2 and is_suffix(name_words[-1]) and _has_given_name(name_words[:-1]):
        name_words.pop()
        name_words[-1] = name_words[-1].removesuffix(",")
    if len(name_words) < 2:
        return False
    ends = (name_words[0], name_words[-1])
    return any(is_initials(word, MOST_CERTAIN_INITIALS) for word in ends)


def are_compatible_forenames(one: Sequence[str], other: Sequence[str]) -> bool:
    """Return whether two lists of `Name.forenames` agree as far as the shorter one goes.

    Only an initial stands for a longer name: Jan is not short for Janet.
    """
    for first, second in zip(one, other, strict=False):
        if first not in (second, second[:1]) and second != first[:1]:
            return False
    return True


def list_search_forms(typed: str) -> set[str]:
    """Return the word orders in which a name that someone searches for may be stored.

    What is typed may be any part of a name, so no word is taken for the surname.
    """
    surname, forenames = split_inverted(typed)
    without_commas = typed.replace(",", "")
    spaced_initials = _FINAL_INITIALS.sub(lambda match: " ".join(match[0]), without_commas)
    last_word_first = " ".join(reversed(typed.rsplit(" ", 1)))
    return {typed, spaced_initials, f"{forenames} {surname}", last_word_first}


def _split_at_commas(text: str) -> tuple[str, str, list[str]]:
    """Return what precedes the first comma, the forenames after it, and the suffixes."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    first, *rest = parts or [text]
    if len(rest) == 1 and rest[0].startswith(("I", "JR")) and not _has_given_name(first.split()):
        return first, rest[0], []  # "Ivanov, II" and "Birch, JR" have initials.
    suffixes = [part for part in rest if is_suffix(part)]
    given = ", ".join(part for part in rest if part not in suffixes)
    return first, given, suffixes


def _has_given_name(name_words: Sequence[str]) -> bool:
    """Return whether the words are more than a surname and its particles."""
    return sum(not word.islower() for word in name_words) > 1


def _is_surname_in_capitals(word: str, forenames: Sequence[str]) -> bool:
    """Return whether capitals mark the word as the surname: "Wei WANG" or "DUPONT Jean"."""
    letters = word.replace("-", "")
    if not (letters.isalpha() and letters.isupper()) or any(map(str.isupper, forenames)):
        return False
    if forenames[0].islower():  # "van der Berg JANE" begins with its surname.
        return False
    if word == "LI":
        return bool(_PINYIN_FORENAME.fullmatch("".join(forenames)))
    return len(letters) > MOST_INITIALS or bool(_SURNAME_IN_CAPITALS.fullmatch(word))


def _find_final_initials(name_words: list[str], most_initials: int) -> int:
    """Return where the initials at the end begin, or the number of words if there are none."""
    start = len(name_words)
    while start > 1:
        word = name_words[start - 1]
        # After initials, a short word in capitals is a surname: "J. LEE".
        is_surname = name_words[start - 2].endswith(".") and not word.endswith(".")
        if is_surname or not is_initials(word, most_initials):
            break
        start -= 1
    return start


def _find_surname(name_words: list[str]) -> int:
    """Return the position of the first particle, or else of the last word."""
    for position, word in enumerate(name_words):
        if word[:1].islower() and ("." not in word or _ABBREVIATED_PARTICLE.fullmatch(word)):
            return position
    return len(name_words) - 1


def _make_personal_name(parts: NameWords) -> Name:
    family, given, suffixes, ends_with_initials = parts
    for name_words in (given, family):
        if len(name_words) > 1 and is_suffix(name_words[-1]):
            suffixes.insert(0, name_words.pop())
    particle, surname = _split_particle(" ".join(family))
    # A particle may follow the forenames: "Helm, D. van der".
    while len(given) > 1 and given[-1].islower() and "." not in given[-1]:
        particle = f"{given.pop()} {particle}".strip()
    forenames = " ".join(given)
    suffix = " ".join(suffixes)

    filed_part = f"{surname} {suffix}".strip()
    rest = f"{forenames} {particle}".strip()
    separator = " " if ends_with_initials else ", "
    heading = separator.join(filter(None, (filed_part, rest)))
    return Name(heading, surname, forenames, particle, suffix)


def _split_particle(family: str) -> tuple[str, str]:
    """Return the lower-case particle, if there is one, and the surname."""
    start = 0
    match = _PARTICLE.match(family)
    while match and match[0].islower():
        start = match.end()
        match = _PARTICLE.match(family, start)
    surname = family[start:]
    if not surname[:1].isupper():
        return "", family
    return family[:start].strip(), surname


def _is_abbreviated(word: str) -> bool:
    return all(len(letters) <= 2 for letters in _LETTERS.findall(word))


def _is_corporate(before_comma: str, given: str) -> bool:
    if "&" in before_comma or words.split_words(given) in (["inc"], ["ltd"]):
        return True
    name_words = before_comma.split()
    # One word, alone or with initials, is a surname, even Board or Center.
    if len(name_words) < 2 or (len(name_words) == 2 and is_initials(name_words[1])):
        return False
    full_words = [word for word in name_words if not is_initials(word)]
    if _CORPORATE_WORDS.intersection(words.split_words(" ".join(full_words).replace("-", ""))):
        return True
    capitalised = [word for word in full_words if word[0].isupper()]
    return len(capitalised) > _MOST_WORDS_OF_A_PERSON


def _encode_inner_capitals(surname: str) -> str:
    """Return a letter for the position of each inner capital, so McKenzie follows Mckenzie."""
    if surname.isupper():
        return ""
    codes = ""
    for position, letter in enumerate(surname[1:]):
        if letter.isupper():
            codes += chr(ord("A") + position)
    return codes
