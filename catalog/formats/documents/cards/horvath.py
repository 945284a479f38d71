"""Horvath's index, bibliographic, and title and abstract cards, in any order."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.cards import layout
from catalog.formats.documents.cards.deck import Card, is_deck, read_cards
from catalog.formats.documents.record import DocumentRecord, Entry, TermRecord
from catalog.formats.source import Source

_INDEX_CARD = re.compile(r" [0-9 ] ?\S.{52,53} {3}.{3} (?= *\S).{8} {9}")
_BIBLIOGRAPHY_CARD = re.compile(r"(?:1[12 ].{58} .{6}  . |2[12 ].{67}[0-9 ]{2})(?= *\S).{8} ")
_NO_CARD = (
    "This is none of Horvath's cards. An index card has a blank column 1 and the accession number "
    "in columns 64 to 71; the others have 1 or 2 in column 1 and the number in columns 72 to 79."
)


def recognises(source: Source) -> bool:
    return is_deck(source, _is_card)


def read(source: Source) -> Iterator[Entry]:
    documents: defaultdict[str, list[Card]] = defaultdict(list)
    for card in read_cards(source, _is_card):
        if _is_card(card.text):
            is_index = not card.field(layout.KIND)
            accession = card.field(layout.INDEXED_ACCESSION if is_index else layout.ACCESSION)
            documents[_without_zero_fill(accession)].append(card)
        else:
            yield BadFile(_NO_CARD, card.line)
    standing = {accession: _standing(cards, source) for accession, cards in documents.items()}
    if documents and not any(standing.values()):
        raise BadFile("The deck only deletes. Stored documents are deleted on their own pages.")
    cuts_words = _cuts_words([_text_cards(cards) for cards in standing.values()])
    for accession, cards in standing.items():
        try:
            if cards:
                yield _record(accession, cards, cuts_words)
        except BadFile as fault:
            yield fault


def _is_card(text: str) -> bool:
    return bool(_INDEX_CARD.fullmatch(text) or _BIBLIOGRAPHY_CARD.fullmatch(text))


def _without_zero_fill(number: str) -> str:
    """Zeros that fill all eight columns only stand for blanks. Those of 0099 belong to it."""
    is_filled = number.isdigit() and len(number) == layout.width(layout.ACCESSION)
    return (number.lstrip("0") or "0") if is_filled else number


def _standing(cards: list[Card], source: Source) -> list[Card]:
    """A deletion card cancels the earlier cards of its kind and sequence number."""
    kept: list[Card] = []
    for place, card in enumerate(cards):
        if not (card.field(layout.KIND) and card.field(layout.ACTION) == layout.DELETE):
            kept.append(card)
            continue
        if not any(_is_same_slot(card, other) for other in kept + cards[place + 1 :]):
            source.warnings.append(
                f"Line {card.line} deletes a card that is not in this deck, and is passed over. "
                f"Change document {card.field(layout.ACCESSION)} on its own page."
            )
        kept = [other for other in kept if not _is_same_slot(card, other)]
    return kept


def _is_same_slot(deleting: Card, other: Card) -> bool:
    kind, sequence = deleting.field(layout.KIND), deleting.field(layout.SEQUENCE)
    if other.field(layout.KIND) != kind or other.field(layout.ACTION) == layout.DELETE:
        return False
    return kind == layout.BIBLIOGRAPHIC or not sequence or _sequence(other) == _sequence(deleting)


def _record(accession: str, cards: list[Card], cuts_words: bool) -> DocumentRecord:
    record = DocumentRecord(accession=accession, line=cards[0].line)
    for card in cards:
        if card.field(layout.KIND) == layout.BIBLIOGRAPHIC:
            _describe(record, card)
        elif not card.field(layout.KIND):
            role = re.sub("^0(?=[0-9])", "", card.field(layout.ROLE))
            record.terms.append(TermRecord(card.field(layout.TERM), role, card.field(layout.LINK)))
    text = _text_cards(cards)
    length = _title_length(text)
    record.title = _joined(text[:length], cuts_words)
    record.abstract = _joined(text[length:], cuts_words)
    return record


def _describe(record: DocumentRecord, card: Card) -> None:
    """A further bibliographic card adds authors."""
    names = lists.split_authors(re.sub(r" {2,}", ";", card.text[layout.AUTHORS].strip()))
    record.authors += [name for name in names if name not in record.authors]
    month = card.number(layout.MONTH, "month")
    if month and month > 12:
        raise BadFile(f"Columns 57 to 58 need a month from 1 to 12, not {month}.", card.line)
    record.month = month or record.month
    record.year = card.year(layout.YEAR) or record.year
    record.project = card.field(layout.PROJECT) or record.project
    record.type = card.field(layout.TYPE) or record.type


def _sequence(card: Card) -> int:
    return card.number(layout.SEQUENCE, "sequence number") or 0


def _text_cards(cards: list[Card]) -> list[Card]:
    """In sequence. Of two with one number, the later counts."""
    own = [card for card in cards if card.field(layout.KIND) == layout.TITLE_OR_ABSTRACT]
    numbered = {_sequence(card) or -card.line: card for card in own}
    return sorted(numbered.values(), key=_sequence)


def _title_length(cards: list[Card]) -> int:
    """It ends where the numbers jump to 11, or else with the first card that does not run on."""
    numbers = list(map(_sequence, cards))
    for length, (before, number) in enumerate(pairwise([0, *numbers])):
        if number == layout.ABSTRACT_CARDS[0] and before < number - 1:
            return length
    ends = (length for length, pair in enumerate(pairwise(cards), 1) if not _runs_on(*pair))
    return next(ends, len(cards))


def _runs_on(card: Card, following: Card) -> bool:
    """Whether the next word would not have fitted on this card."""
    word = following.field(layout.TEXT).partition(" ")[0]
    return len(f"{card.text[layout.TEXT].rstrip()} {word}") > layout.WRAPPED_WIDTH


def _cuts_words(texts: list[list[Card]]) -> bool:
    """Whether the deck fills its cards to the last column, rather than breaking between words."""
    run_on = [pair[0] for cards in texts for pair in pairwise(cards) if _runs_on(*pair)]
    return sum(card.text[layout.TEXT][-1] != " " for card in run_on) * 2 > len(run_on)


def _joined(cards: list[Card], cuts_words: bool) -> str:
    return words.tidy(("" if cuts_words else " ").join(card.text[layout.TEXT] for card in cards))
