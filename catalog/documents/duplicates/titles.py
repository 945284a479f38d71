"""Compares titles, whatever a database has added to them or however it spells them."""

import re
import unicodedata
from enum import Enum, auto
from typing import NamedTuple

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA, Indel

from catalog import words
from catalog.documents.models import UNTITLED

_LEAST_SIMILARITY = 85
_LEAST_REWORDED_SIMILARITY = 70
_LONG_TITLE_WORDS = 5
_LANGUAGES = (
    "arabic|bulgarian|chinese|croatian|czech|danish|dutch|english|finnish|french|german|greek|"
    "hebrew|hungarian|italian|japanese|korean|lithuanian|norwegian|persian|polish|portuguese|"
    "romanian|russian|serbian|slovak|slovene|slovenian|spanish|swedish|turkish|ukrainian"
)
# What databases add. Other brackets, as in benzo[a]pyrene or [Part 2], belong to the title.
_ADDITIONS = re.compile(
    r"\[(?:erratum|published erratum|retraction in|republished|reprint|comment in)\b.+"
    rf"|[\[(](?:article in |in )?(?:{_LANGUAGES})(?:, \w+)*[\])]"
    r"|\[(?:review|\d+ refs?|see comments?|letter|editorial|abstract|references)\]"
    r"|\((?:review|author'?s transl|(?:structured|provisional) abstract)\)"
    r"|(?<= )\[\d{1,2}\]\W*$|</?(?:i|b|em|sub|sup|inf)>|\((?:r|tm)\)"
    r"|\.\.\. ?[a-z .]+\d{4}[^;]*; ?\d+.*"
)
# An erratum cites its article: "(vol 12, pg 345, 1999)" or "(Journal (1999) 12 (345-350))".
_CITED_ARTICLE = re.compile(r"\((?:vol \d+, pg? |[^()]+\(\d{4}\) \d+).*")
_ERRATUM = re.compile(r"^(?:erratum|corrigendum|correction)(?: to)?:|^(?:erratum|corrigendum) to")
_PARTS = re.compile(r"[^\W\d_]+|\d+|[+±#]|\(-\)")
_GREEK_LETTER = re.compile("[α-ω]")
_BRITISH_SPELLING = re.compile(r"[ao](?=e\w\w)|(?<=\w\wo)u(?=r)")
_SMALL_WORDS = frozenset({"the", "an", "and", "of", "amp"})
# Words that make another work of a title: a further part, a reply, a correction.
_DISTINGUISHING = re.compile(
    r"\d+|[ivx]{1,4}|[+±#]|\(-\)|part|re|reply|replies|response|responds?|comments?|commentary"
    r"|discussion|errat(?:um|a)|corrections?|corrigendum|addendum|appendix|supplement"
    r"|retraction|retracted|withdrawn|update|revised"
)
_SECTION_BREAK = re.compile(r"[:;.?(\[]| -+ |--")


class TitleMatch(Enum):
    SAME = auto()
    MISSPELT = auto()
    SHORTENED = auto()  # One lacks a subtitle or a heading.
    CUT = auto()  # One lacks some words at either end.
    SIMILAR = auto()
    MISSING = auto()
    OTHER = auto()


class Title(NamedTuple):
    key: str
    text: str

    @property
    def is_long(self) -> bool:
        """Whether it says enough that one author is unlikely to use it twice."""
        return len(_split_title(self.text)) >= _LONG_TITLE_WORDS

    @property
    def is_generic(self) -> bool:
        """Whether it is as short as "Editorial" or "Book reviews"."""
        return len(self.text.split()) < 3


def read_title(title: str) -> Title:
    if title == UNTITLED:
        return Title("", "")
    text = words.fold(words.normalize_spelling(title.replace("™", "")))
    text = _ADDITIONS.sub(" ", text).strip() or text
    if _CITED_ARTICLE.search(text) or _ERRATUM.match(text):
        text = "erratum: " + _ERRATUM.sub("", _CITED_ARTICLE.sub("", text))
    text = _GREEK_LETTER.sub(_name_greek_letter, text)
    return Title("".join(_split_title(text)) or text, text)


def compare_titles(one: Title, other: Title) -> TitleMatch:
    if not (one.key and other.key):
        return TitleMatch.MISSING
    if one.key == other.key:
        return TitleMatch.SAME
    shorter, longer = sorted((one, other), key=lambda title: len(title.key))
    is_part = longer.key.startswith(shorter.key) or longer.key.endswith(shorter.key)
    is_part = is_part and not shorter.is_generic
    if not is_part and fuzz.ratio(one.key, other.key) < _LEAST_SIMILARITY:
        return TitleMatch.OTHER
    if _list_distinguishing(one) != _list_distinguishing(other):
        return TitleMatch.SIMILAR
    if _is_misspelt(_split_title(one.text), _split_title(other.text)):
        return TitleMatch.MISSPELT
    if not is_part:
        return TitleMatch.SIMILAR
    if _is_section_of(shorter, longer):
        return TitleMatch.SHORTENED
    return TitleMatch.CUT


def may_be_reworded(one: Title, other: Title) -> bool:
    """Return whether two long titles are as alike as two translations of one title are."""
    if not (one.is_long and other.is_long):
        return False
    if _list_distinguishing(one) != _list_distinguishing(other):
        return False
    return fuzz.token_set_ratio(one.text, other.text) >= _LEAST_REWORDED_SIMILARITY


def have_different_numbers(one: Title, other: Title) -> bool:
    """Return whether both are numbered, as the parts of a series are, and not alike."""
    numbers = re.findall(r"\d+", one.text)
    other_numbers = re.findall(r"\d+", other.text)
    return bool(numbers) and len(numbers) == len(other_numbers) and numbers != other_numbers


def _name_greek_letter(letter: re.Match[str]) -> str:
    return unicodedata.name(letter[0]).split()[-1].lower()


def _split_title(text: str) -> list[str]:
    text = _BRITISH_SPELLING.sub("", text.removeprefix("a ")).replace("iz", "is")
    return [word for word in _PARTS.findall(text) if word not in _SMALL_WORDS]


def _list_distinguishing(title: Title) -> list[str]:
    return [word for word in _PARTS.findall(title.text) if _DISTINGUISHING.fullmatch(word)]


def _is_section_of(shorter: Title, longer: Title) -> bool:
    for mark in _SECTION_BREAK.finditer(longer.text):
        for section in (longer.text[: mark.start()], longer.text[mark.end() :]):
            if "".join(_split_title(section.strip())) == shorter.key:
                return True
    return False


def _is_misspelt(one: list[str], other: list[str]) -> bool:
    """Return whether every stretch of words that differs is a slip of the pen."""
    position = other_position = 0
    for block in Indel.opcodes(one, other).as_matching_blocks():
        mine = "".join(one[position : block.a])
        theirs = "".join(other[other_position : block.b])
        if not _is_slip(mine, theirs):
            return False
        position = block.a + block.size
        other_position = block.b + block.size
    return True


def _is_slip(one: str, other: str) -> bool:
    if one.removesuffix("s") == other.removesuffix("s"):
        return True
    if {one, other} <= {"", "in", "on", "for", "to"}:
        return True
    # The ends of a word carry meaning: ethyl and methyl, nitrate and nitrite.
    has_same_ends = one[:2] == other[:2] and one[-3:] == other[-3:]
    return has_same_ends and min(len(one), len(other)) >= 6 and OSA.distance(one, other) == 1
