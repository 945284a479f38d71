"""Reads a deck of cards: a whole thesaurus, or additions to one and deletions from it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.cards import layout
from catalog.formats.thesaurus.cards.layout import (
    HEADING_USE_CODES,
    SEE,
    SEEN_FROM,
    Card,
    read_card,
)
from catalog.formats.thesaurus.clusters import Cluster, Statement, assemble
from catalog.formats.thesaurus.records import Deletion, EntryKind, RelationKind, Section, Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.tags import RELATIONS

_CARD = re.compile(r"\d{7} \d \d{7}")
_TAGS = {code: tag for tag, code in layout.USE_CODES.items()}
_MAX_TITLE_LINES = 3

ClusterKey = tuple[int | None, int]  # A section and a cluster code.
CardKey = tuple[int | None, int, int, int]  # With a use code and a term code.


def recognises(source: Source) -> bool:
    cards = [line for line in source.opening if _CARD.match(line)]
    return bool(cards) and len(cards) * 2 >= len(source.opening)


def read(source: Source) -> Thesaurus:
    warnings: list[str] = []
    deck = list(_read_cards(source.lines, warnings))
    cards, deletion_cards = _merge_cards(deck)
    groups: defaultdict[ClusterKey, list[Card]] = defaultdict(list)
    for card in cards:
        groups[card.section, card.cluster].append(card)
    labels = {card.code: card.term for card in cards}
    clusters = [_build_cluster(group, labels) for group in groups.values()]
    thesaurus = assemble(clusters)
    _assign_codes(thesaurus, cards)
    for (section, code), cluster in zip(groups, clusters, strict=True):
        if cluster.heading == _make_placeholder(code):
            # A cluster with no main card adds to a stored term.
            concept = thesaurus.concepts[cluster.heading]
            concept.label = ""
            concept.only_referred_to = True
        elif section == layout.HIDDEN_SECTION:
            _hide_entry_term(thesaurus, cluster)
    thesaurus.deletions = _list_deletions(deck, cards, deletion_cards)
    thesaurus.warnings[:0] = warnings
    thesaurus.only_adds = True
    return thesaurus


def _read_cards(lines: list[str], warnings: list[str]) -> Iterator[Card]:
    is_at_top = True
    for line, text in enumerate(lines, 1):
        if not words.tidy(text):
            continue
        if is_at_top and line <= _MAX_TITLE_LINES and not re.search(r"\d{6}", text):
            warnings.append(f"Line {line}: “{words.tidy(text)[:80]}” is taken for a title.")
            continue
        is_at_top = False
        yield read_card(text.lstrip("\ufeff"), line)


def _merge_cards(deck: list[Card]) -> tuple[list[Card], list[Card]]:
    """Return the cards that add and those that delete. Of two with one key, the later counts."""
    additions: dict[CardKey, list[Card]] = defaultdict(list)
    deletions: dict[CardKey, Card] = {}
    for card in deck:
        key = _get_card_key(card)
        if card.deletes:
            cancelled = additions.pop(key, [card])[0]
            deletions[key] = card._replace(term=card.term or cancelled.term)
        else:
            additions[key].append(card)
            if key in deletions and deletions[key].term == card.term:
                del deletions[key]
    cards = list(chain.from_iterable(additions.values()))
    deleted_codes = _collect_heading_codes(deletions.values()) - _collect_heading_codes(cards)
    kept = [card for card in cards if deleted_codes.isdisjoint((card.cluster, card.code))]
    return kept, list(deletions.values())


def _collect_heading_codes(cards: Iterable[Card]) -> set[int]:
    return {card.code for card in cards if card.use in HEADING_USE_CODES}


def _get_card_key(card: Card) -> CardKey:
    return card.section, card.cluster, max(card.use, layout.MAIN_TERM), card.code


def _build_cluster(cards: list[Card], labels: dict[int, str]) -> Cluster:
    main_cards = [card for card in cards if card.use in HEADING_USE_CODES]
    if main_cards:
        first = main_cards[0]
        heading = first.term
    else:
        first = cards[0]
        heading = labels.get(first.cluster, _make_placeholder(first.cluster))
    for card in main_cards:
        if card.term != heading:
            reason = f"Cluster {card.cluster:07} already has the main term “{heading}”."
            raise BadFile(reason, card.line)
    references = {card.term for card in cards if card.use == SEE}
    if references and heading == _make_placeholder(first.cluster):
        raise BadFile(f"Cluster {first.cluster:07} needs a card with its main term.", first.line)
    tags = _TAGS
    if len(references) > 1:
        # The paper's program exchanges a term for every SEE reference in its cluster.
        tags = _TAGS | {SEE: "USE+"}
    statements = []
    for card in cards:
        if card.use in tags:
            statements.append(Statement(tags[card.use], card.term, card.line))
    statements.append(Statement("TERM CODE", str(first.cluster), first.line))
    if main_cards and first.section is not None:
        statements.append(Statement("SECTION", str(first.section), first.line))
    if first.use == layout.TRADE_NAME:
        statements.append(Statement("TRADE", "", first.line))
    return Cluster(heading, first.line, statements)


def _make_placeholder(code: int) -> str:
    """Return a heading for a cluster that no card names."""
    return f"Cluster {code:07}"


def _assign_codes(thesaurus: Thesaurus, cards: list[Card]) -> None:
    """Give a term with no cluster of its own the code and section of a card that names it."""
    first_cards = {card.term: card for card in reversed(cards)}
    entry_codes = {card.term: card.code for card in cards if card.use == SEEN_FROM}
    for concept in thesaurus.concepts.values():
        if concept.only_referred_to and concept.label in first_cards:
            card = first_cards[concept.label]
            concept.term_code = card.code
            concept.section = Section(card.section) if card.section else None
        for index, entry in enumerate(concept.entries):
            if not entry.term_code:
                concept.entries[index] = entry._replace(term_code=entry_codes.get(entry.label))


def _hide_entry_term(thesaurus: Thesaurus, cluster: Cluster) -> None:
    """Make the cluster's heading a hidden entry of the terms that it leads to."""
    for statement in cluster.statements:
        concept = thesaurus.concepts.get(words.normalize_spelling(statement.value))
        if statement.tag not in ("USE", "USE+") or concept is None:
            continue
        for index, entry in enumerate(concept.entries):
            if entry.line == cluster.line:
                concept.entries[index] = entry._replace(kind="hidden")


def _list_deletions(
    deck: list[Card], cards: list[Card], deletion_cards: list[Card]
) -> list[Deletion]:
    replaced_codes = _collect_heading_codes(deletion_cards)
    headings = {}
    for card in cards:
        if card.use in HEADING_USE_CODES and card.code not in replaced_codes:
            headings[card.code] = card.term
    added_keys = {_get_card_key(card) for card in deck if not card.deletes}
    deletions = []
    for card in deletion_cards:
        deletion = _build_deletion(card, headings.get(card.cluster, ""))
        deletions.append(deletion._replace(cancels=_get_card_key(card) in added_keys))
    return deletions


def _build_deletion(card: Card, heading: str) -> Deletion:
    if card.use in HEADING_USE_CODES:
        return Deletion("term", card.term, card.code, line=card.line)
    tag = _TAGS[card.use]
    kind: RelationKind | EntryKind = RELATIONS.get(tag, "synonym")
    if tag in ("GT", "USE"):
        return Deletion(kind, card.term, card.code, heading, card.cluster, card.line)
    return Deletion(kind, heading, card.cluster, card.term, card.code, card.line)
