"""Reads Kirschner's primary cards, and the supplementary cards that bear their numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator

from catalog import names, words
from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.cards.deck import Card, is_deck, read_cards
from catalog.formats.documents.cards.layout import columns
from catalog.formats.documents.record import DocumentRecord, RecordOrError, TermRecord
from catalog.formats.source import Source

_NUMBER = columns(1, 5)
_INITIALS = columns(6, 7)
_SURNAME = columns(8, 15)
_CODEN = columns(16, 19)
_VOLUME = columns(20, 22)
_PAGE = columns(23, 27)
_YEAR = columns(28, 29)
_ABSTRACT_JOURNAL = columns(30, 33)
_ABSTRACT_VOLUME = columns(34, 36)
_ABSTRACT_COLUMN = columns(37, 41)
_ABSTRACT_LETTER = columns(42, 42)
_ABSTRACT_YEAR = columns(43, 44)
_CITATION = columns(6, 44)  # All of the above but the number.
_CODES = columns(45, 80)

_PRIMARY = re.compile(r"[A-Za-z][0-9]{4}(?![,;|])[^0-9]{10}.{65}")
_WELL_FORMED_PRIMARY = re.compile(r".{15}[\w ]{12}[0-9 ]{2}.{15}[A-Za-z0-9 ]{36}")
# As the paper's printout shows it: the text, the card's number, then a sequence number and a kind.
_SUPPLEMENTARY = re.compile(
    r"(?P<text>.*?)(?P<number>[A-Za-z][0-9]{4}) *(?P<sequence>[0-9 ][0-9])(?P<kind>[123]) *"
)
# The kinds of supplementary card.
_AUTHORS = "1"
_REFERENCE = "2"
_TITLE = "3"
_FULL_REFERENCE = re.compile(
    r"(?P<journal>.+?),? +(?P<volume>\w+), *(?P<pages>[\w-]+) *\((?P<year>[12][0-9]{3})\)\.?"
)
_NO_CARD = (
    "This is none of Kirschner's cards. A primary card begins with a letter and four digits; "
    "a supplementary card ends with them, a sequence number and 1, 2 or 3."
)


def recognises(source: Source) -> bool:
    if not is_deck(source, _is_well_formed):
        return False
    return any(_PRIMARY.fullmatch(line.rstrip().ljust(80)) for line in source.lines)


def _is_well_formed(text: str) -> bool:
    if _SUPPLEMENTARY.fullmatch(text):
        return True
    return bool(_PRIMARY.fullmatch(text) and _WELL_FORMED_PRIMARY.fullmatch(text))


def read(source: Source) -> Iterator[RecordOrError]:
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
            yield _read_record(number, cards)
        except BadFile as fault:
            yield fault


def _is_card(text: str) -> bool:
    return bool(_PRIMARY.fullmatch(text) or _SUPPLEMENTARY.fullmatch(text))


def _read_record(number: str, cards: list[Card]) -> DocumentRecord:
    coded = [card for card in cards if not _SUPPLEMENTARY.fullmatch(card.text)]
    # A card that only adds subject codes is blank here, or repeats the primary card.
    primaries = [card for card in coded if card.field(_CITATION)]
    if not coded:
        raise BadFile(f"There is no primary card {number} for this card.", cards[0].line)
    for other in primaries[1:]:
        if not primaries[0].field(_CITATION).startswith(other.field(_CITATION)):
            reason = f"Conflict: the primary card at line {primaries[0].line} is {number} too."
            raise BadFile(reason, other.line)
    record = _read_primary_card(number, (primaries or coded)[0])
    for card in coded:
        record.terms += map(TermRecord, _read_codes(card))
    _read_supplementary_cards(record, cards)
    return record


def _read_primary_card(number: str, card: Card) -> DocumentRecord:
    initials = "".join(f"{letter}." for letter in card.field(_INITIALS) if letter.isalpha())
    author = names.join_inverted(card.field(_SURNAME), initials)
    return DocumentRecord(
        accession=number,
        authors=[author] if author else [],
        coden=card.field(_CODEN),
        volume=card.field(_VOLUME).lstrip("0"),
        pages=card.field(_PAGE).lstrip("0"),
        year=card.year(_YEAR),
        abstract_reference=_read_abstract_reference(card),
        line=card.line,
    )


def _read_abstract_reference(card: Card) -> str:
    """Return the reference to an abstract journal, such as "CHAB 1, 1420D (1907)"."""
    volume = f"{card.field(_ABSTRACT_JOURNAL)} {card.field(_ABSTRACT_VOLUME).lstrip('0')}".strip()
    column = card.field(_ABSTRACT_COLUMN).lstrip("0") + card.field(_ABSTRACT_LETTER)
    year = card.year(_ABSTRACT_YEAR)
    reference = ", ".join(filter(None, (volume, column)))
    if year:
        reference += f" ({year})"
    return words.tidy(reference)


def _read_codes(card: Card) -> list[str]:
    codes = re.findall(r"\S\S?", card.text[_CODES])
    for code in codes:
        if len(code) != 2 or not code.isalnum():
            raise BadFile(f"Columns 45 to 80 need pairs of letters, not “{code}”.", card.line)
    return codes


def _read_supplementary_cards(record: DocumentRecord, cards: list[Card]) -> None:
    matches = filter(None, (_SUPPLEMENTARY.fullmatch(card.text) for card in cards))
    texts: defaultdict[str, list[str]] = defaultdict(list)
    for match in sorted(matches, key=lambda match: int(match["sequence"])):
        texts[match["kind"]].append(match["text"].strip())
    authors = lists.split_authors(re.sub(r" {2,}", ";", ";".join(texts[_AUTHORS])))
    record.authors = authors or record.authors
    record.title = words.tidy(" ".join(texts[_TITLE]))
    reference = words.tidy(" ".join(texts[_REFERENCE]))
    if parts := _FULL_REFERENCE.fullmatch(reference):
        record.journal = parts["journal"]
        record.volume = parts["volume"]
        record.pages = parts["pages"]
        record.year = int(parts["year"])
    elif reference:
        record.extra["reference"] = reference
