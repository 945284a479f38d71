"""Reads Horvath's index, bibliographic, and title and abstract cards, in any order."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents import lists
from catalog.formats.documents.cards import layout
from catalog.formats.documents.cards.deck import Card, is_deck, read_cards
from catalog.formats.documents.record import DocumentRecord, RecordOrError, TermRecord
from catalog.formats.source import Source

_INDEX_CARD = re.compile(r" [0-9 ] ?\S.{52,53} {3}.{3} (?= *\S).{8} {9}")
_BIBLIOGRAPHY_CARD = re.compile(r"(?:1[12 ].{58} .{6}  . |2[12 ].{67}[0-9 ]{2})(?= *\S).{8} ")
_NO_CARD = (
    "This is none of Horvath's cards. An index card has a blank column 1 and the accession number "
    "in columns 64 to 71; the others have 1 or 2 in column 1 and the number in columns 72 to 79."
)


def recognises(source: Source) -> bool:
    return is_deck(source, _is_card)


def read(source: Source) -> Iterator[RecordOrError]:
    documents: defaultdict[str, list[Card]] = defaultdict(list)
    for card in read_cards(source, _is_card):
        if _is_card(card.text):
            documents[_read_accession(card)].append(card)
        else:
            yield BadFile(_NO_CARD, card.line)
    for accession, cards in documents.items():
        documents[accession] = _apply_deletions(cards, source)
    if documents and not any(documents.values()):
        raise BadFile("The deck only deletes. Stored documents are deleted on their own pages.")
    cuts_words = _has_cut_words([_select_text_cards(cards) for cards in documents.values()])
    for accession, cards in documents.items():
        try:
            if cards:
                yield _read_record(accession, cards, cuts_words)
        except BadFile as fault:
            yield fault


def _is_card(text: str) -> bool:
    return bool(_INDEX_CARD.fullmatch(text) or _BIBLIOGRAPHY_CARD.fullmatch(text))


def _is_index_card(card: Card) -> bool:
    return not card.field(layout.KIND)


def _read_accession(card: Card) -> str:
    columns = layout.INDEXED_ACCESSION if _is_index_card(card) else layout.ACCESSION
    number = card.field(columns)
    # Zeros that fill all eight columns only stand for blanks. Those of 0099 belong to it.
    if number.isdigit() and len(number) == layout.width(columns):
        return number.lstrip("0") or "0"
    return number


def _apply_deletions(cards: list[Card], source: Source) -> list[Card]:
    """Return the cards that remain. A deletion cancels earlier ones of its kind and number."""
    kept: list[Card] = []
    for position, card in enumerate(cards):
        if _is_index_card(card) or card.field(layout.ACTION) != layout.DELETE:
            kept.append(card)
            continue
        if not any(_would_delete(card, other) for other in kept + cards[position + 1 :]):
            source.warnings.append(
                f"Line {card.line} deletes a card that is not in this deck, and is passed over. "
                f"Change document {card.field(layout.ACCESSION)} on its own page."
            )
        kept = [other for other in kept if not _would_delete(card, other)]
    return kept


def _would_delete(deleting: Card, other: Card) -> bool:
    kind = deleting.field(layout.KIND)
    if other.field(layout.KIND) != kind or other.field(layout.ACTION) == layout.DELETE:
        return False
    if kind == layout.BIBLIOGRAPHIC or not deleting.field(layout.SEQUENCE):
        return True
    return _read_sequence(other) == _read_sequence(deleting)


def _read_record(accession: str, cards: list[Card], cuts_words: bool) -> DocumentRecord:
    record = DocumentRecord(accession=accession, line=cards[0].line)
    for card in cards:
        if card.field(layout.KIND) == layout.BIBLIOGRAPHIC:
            _read_bibliographic_card(record, card)
        elif _is_index_card(card):
            role = re.sub("^0(?=[0-9])", "", card.field(layout.ROLE))
            record.terms.append(TermRecord(card.field(layout.TERM), role, card.field(layout.LINK)))
    text = _select_text_cards(cards)
    length = _count_title_cards(text)
    record.title = _join_text(text[:length], cuts_words)
    record.abstract = _join_text(text[length:], cuts_words)
    return record


def _read_bibliographic_card(record: DocumentRecord, card: Card) -> None:
    """Fill the record from a bibliographic card. A further card adds authors."""
    names = lists.split_authors(re.sub(r" {2,}", ";", card.text[layout.AUTHORS].strip()))
    record.authors += [name for name in names if name not in record.authors]
    month = card.number(layout.MONTH, "month")
    if month and month > 12:
        raise BadFile(f"Columns 57 to 58 need a month from 1 to 12, not {month}.", card.line)
    record.month = month or record.month
    record.year = card.year(layout.YEAR) or record.year
    record.project = card.field(layout.PROJECT) or record.project
    record.type = card.field(layout.TYPE) or record.type


def _read_sequence(card: Card) -> int:
    return card.number(layout.SEQUENCE, "sequence number") or 0


def _select_text_cards(cards: list[Card]) -> list[Card]:
    """Return the title and abstract cards in sequence. Of two with one number, the later counts."""
    by_number = {}
    for card in cards:
        if card.field(layout.KIND) == layout.TITLE_OR_ABSTRACT:
            # A card with no number gets a key of its own, so that it replaces no other.
            by_number[_read_sequence(card) or -card.line] = card
    return sorted(by_number.values(), key=_read_sequence)


def _count_title_cards(cards: list[Card]) -> int:
    """Return how many of the cards hold the title.

    It ends where the numbers jump to 11, or else with the first card that does not run on.
    """
    previous_number = 0
    for count, card in enumerate(cards):
        number = _read_sequence(card)
        if number == layout.ABSTRACT_CARDS[0] and previous_number < number - 1:
            return count
        previous_number = number
    for count, (card, following) in enumerate(pairwise(cards), 1):
        if not _is_continued(card, following):
            return count
    return len(cards)


def _is_continued(card: Card, following: Card) -> bool:
    """Return whether the next word would not have fitted on this card."""
    word = following.field(layout.TEXT).partition(" ")[0]
    return len(f"{card.text[layout.TEXT].rstrip()} {word}") > layout.WRAPPED_WIDTH


def _has_cut_words(texts: list[list[Card]]) -> bool:
    """Return whether the deck fills its cards to the last column, even in the middle of a word."""
    run_on_cards = []
    for cards in texts:
        for card, following in pairwise(cards):
            if _is_continued(card, following):
                run_on_cards.append(card)
    full_cards = [card for card in run_on_cards if not card.text[layout.TEXT].endswith(" ")]
    return len(full_cards) * 2 > len(run_on_cards)


def _join_text(cards: list[Card], cuts_words: bool) -> str:
    separator = "" if cuts_words else " "
    return words.tidy(separator.join(card.text[layout.TEXT] for card in cards))
