"""Kirschner's primary card, and the supplementary cards that bear its number."""

import re
from collections import defaultdict
from collections.abc import Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.cards.deck import Card, is_deck, read_cards
from catalog.formats.documents.cards.layout import columns
from catalog.formats.documents.record import DocumentRecord, Entry, TermRecord
from catalog.formats.source import Source

_NUMBER, _INITIALS, _SURNAME = columns(1, 5), columns(6, 7), columns(8, 15)
_CODEN, _VOLUME, _PAGE, _YEAR = columns(16, 19), columns(20, 22), columns(23, 27), columns(28, 29)
_ABSTRACT_JOURNAL, _ABSTRACT_VOLUME = columns(30, 33), columns(34, 36)
_ABSTRACT_COLUMN, _ABSTRACT_LETTER, _ABSTRACT_YEAR = (
    columns(37, 41),
    columns(42, 42),
    columns(43, 44),
)
_CODES = columns(45, 80)

_PRIMARY = re.compile(r"[A-Za-z][0-9]{4}(?![,;|])[^0-9]{10}.{65}")
_SOUND_PRIMARY = re.compile(r".{15}[\w ]{12}[0-9 ]{2}.{15}[A-Za-z0-9 ]{36}")
# As the paper's printout shows it: the text, the card's number, then a sequence number and a kind.
_SUPPLEMENTARY = re.compile(
    r"(?P<text>.*?)(?P<number>[A-Za-z][0-9]{4}) *(?P<sequence>[0-9 ][0-9])(?P<kind>[123]) *"
)
_AUTHORS, _REFERENCE, _TITLE = "123"
_FULL_REFERENCE = re.compile(
    r"(?P<journal>.+?),? +(?P<volume>\w+), *(?P<pages>[\w-]+) *\((?P<year>[12][0-9]{3})\)\.?"
)
_NO_CARD = (
    "This is none of Kirschner's cards. A primary card begins with a letter and four digits; "
    "a supplementary card ends with them, a sequence number and 1, 2 or 3."
)


def recognises(source: Source) -> bool:
    def is_sound(text: str) -> object:
        return _SUPPLEMENTARY.fullmatch(text) or (_is_card(text) and _SOUND_PRIMARY.fullmatch(text))

    return is_deck(source, is_sound) and any(
        _PRIMARY.fullmatch(line.rstrip().ljust(80)) for line in source.lines
    )


def read(source: Source) -> Iterator[Entry]:
    documents: defaultdict[str, list[Card]] = defaultdict(list)
    for card in read_cards(source, _is_card):
        if supplementary := _SUPPLEMENTARY.fullmatch(card.text):
            documents[supplementary["number"].upper()].append(card)
        elif _is_card(card.text):
            documents[card.field(_NUMBER).upper()].append(card)
        else:
            yield BadFile(_NO_CARD, card.line)
    for number, cards in documents.items():
        try:
            yield _record(number, cards)
        except BadFile as fault:
            yield fault


def _is_card(text: str) -> bool:
    return bool(_PRIMARY.fullmatch(text) or _SUPPLEMENTARY.fullmatch(text))


def _record(number: str, cards: list[Card]) -> DocumentRecord:
    coded = [card for card in cards if not _SUPPLEMENTARY.fullmatch(card.text)]
    # A card that only adds subject codes is blank here, or repeats the primary card.
    primaries = [card for card in coded if card.field(columns(6, 44))]
    if not coded:
        raise BadFile(f"There is no primary card {number} for this card.", cards[0].line)
    for other in primaries[1:]:
        if not primaries[0].field(columns(6, 44)).startswith(other.field(columns(6, 44))):
            reason = f"Conflict: the primary card at line {primaries[0].line} is {number} too."
            raise BadFile(reason, other.line)
    record = _described(number, (primaries or coded)[0])
    record.terms = [TermRecord(code) for card in coded for code in _codes(card)]
    _supplement(record, cards)
    return record


def _described(number: str, card: Card) -> DocumentRecord:
    initials = "".join(f"{letter}." for letter in card.field(_INITIALS) if letter.isalpha())
    author = ", ".join(filter(None, (card.field(_SURNAME), initials)))
    return DocumentRecord(
        accession=number,
        authors=[author] if author else [],
        coden=card.field(_CODEN),
        volume=card.field(_VOLUME).lstrip("0"),
        pages=card.field(_PAGE).lstrip("0"),
        year=card.year(_YEAR),
        abstract_reference=_abstract_reference(card),
        line=card.line,
    )


def _abstract_reference(card: Card) -> str:
    """Such as "CHAB 1, 1420D (1907)"."""
    volume = f"{card.field(_ABSTRACT_JOURNAL)} {card.field(_ABSTRACT_VOLUME).lstrip('0')}".strip()
    column = card.field(_ABSTRACT_COLUMN).lstrip("0") + card.field(_ABSTRACT_LETTER)
    year = card.year(_ABSTRACT_YEAR)
    return words.tidy(", ".join(filter(None, (volume, column))) + (f" ({year})" if year else ""))


def _codes(card: Card) -> list[str]:
    codes = re.findall(r"\S\S?", card.text[_CODES])
    if odd := [code for code in codes if len(code) != 2 or not code.isalnum()]:
        raise BadFile(f"Columns 45 to 80 need pairs of letters, not “{odd[0]}”.", card.line)
    return codes


def _supplement(record: DocumentRecord, cards: list[Card]) -> None:
    found = filter(None, (_SUPPLEMENTARY.fullmatch(card.text) for card in cards))
    texts: defaultdict[str, list[str]] = defaultdict(list)
    for each in sorted(found, key=lambda each: int(each["sequence"])):
        texts[each["kind"]].append(each["text"].strip())
    names = lists.split_authors(re.sub(r" {2,}", ";", ";".join(texts[_AUTHORS])))
    record.authors = names or record.authors
    record.title = words.tidy(" ".join(texts[_TITLE]))
    reference = words.tidy(" ".join(texts[_REFERENCE]))
    if full := _FULL_REFERENCE.fullmatch(reference):
        record.journal, record.volume, record.pages = full["journal"], full["volume"], full["pages"]
        record.year = int(full["year"])
    elif reference:
        record.extra["reference"] = reference
