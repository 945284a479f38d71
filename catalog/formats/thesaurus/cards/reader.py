"""A deck of cards: a whole thesaurus, or additions to one and deletions from it."""

import re
from collections import defaultdict
from collections.abc import Iterator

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
from catalog.formats.thesaurus.records import Deletion, Section, Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.tags import RELATIONS

_CARD = re.compile(r"\d{7} \d \d{7}")
_TAGS = {code: tag for tag, code in layout.USE_CODES.items()}
_MOST_TITLE_LINES = 3

ClusterKey = tuple[int | None, int]  # A section and a cluster code.
CardKey = tuple[int | None, int, int, int]  # With a use code and a term code.


def recognises(source: Source) -> bool:
    cards = sum(bool(_CARD.match(line)) for line in source.opening)
    return cards > 0 and cards * 2 >= len(source.opening)


def read(source: Source) -> Thesaurus:
    warnings: list[str] = []
    deck = list(_cards(source.lines, warnings))
    cards, deleting = _merged(deck)
    groups: defaultdict[ClusterKey, list[Card]] = defaultdict(list)
    for card in cards:
        groups[card.section, card.cluster].append(card)
    labels = {card.code: card.term for card in cards}
    clusters = [_cluster(group, labels) for group in groups.values()]
    thesaurus = assemble(clusters)
    _give_codes(thesaurus, cards)
    for (section, code), cluster in zip(groups, clusters, strict=True):
        if section == layout.HIDDEN_SECTION or cluster.heading == _unnamed(code):
            _finish(thesaurus, cluster, code)
    replaced = {card.code for card in deleting if card.use in HEADING_USE_CODES}
    headings = {
        c.code: c.term for c in cards if c.use in HEADING_USE_CODES and c.code not in replaced
    }
    added = {_record(card) for card in deck if not card.deletes}
    thesaurus.deletions = [
        _deletion(card, headings.get(card.cluster, ""))._replace(cancels=_record(card) in added)
        for card in deleting
    ]
    thesaurus.warnings[:0] = warnings
    thesaurus.only_adds = True
    return thesaurus


def _cards(lines: list[str], warnings: list[str]) -> Iterator[Card]:
    is_at_top = True
    for line, text in enumerate(lines, 1):
        if not words.tidy(text):
            continue
        if is_at_top and line <= _MOST_TITLE_LINES and not re.search(r"\d{6}", text):
            warnings.append(f"Line {line}: “{words.tidy(text)[:80]}” is taken for a title.")
            continue
        is_at_top = False
        yield read_card(text.lstrip("\ufeff"), line)


def _merged(deck: list[Card]) -> tuple[list[Card], list[Card]]:
    """The cards that stand and those that delete. Of two for one record, the later counts."""
    standing: dict[CardKey, list[Card]] = defaultdict(list)
    deleting: dict[CardKey, Card] = {}
    for card in deck:
        record = _record(card)
        if card.deletes:
            cancelled = standing.pop(record, [card])[0]
            deleting[record] = card._replace(term=card.term or cancelled.term)
        else:
            standing[record].append(card)
            if record in deleting and deleting[record].term == card.term:
                del deleting[record]
    cards = [card for same in standing.values() for card in same]
    gone = {card.code for card in deleting.values() if card.use in HEADING_USE_CODES}
    gone -= {card.code for card in cards if card.use in HEADING_USE_CODES}
    kept = [card for card in cards if gone.isdisjoint((card.cluster, card.code))]
    return kept, list(deleting.values())


def _record(card: Card) -> CardKey:
    return card.section, card.cluster, max(card.use, layout.MAIN_TERM), card.code


def _cluster(cards: list[Card], labels: dict[int, str]) -> Cluster:
    mains = [card for card in cards if card.use in HEADING_USE_CODES]
    for other in mains[1:]:
        if other.term != mains[0].term:
            reason = f"Cluster {other.cluster:07} already has the main term “{mains[0].term}”."
            raise BadFile(reason, other.line)
    first = (mains or cards)[0]
    heading = first.term if mains else labels.get(first.cluster, _unnamed(first.cluster))
    references = {card.term for card in cards if card.use == SEE}
    if references and heading == _unnamed(first.cluster):
        raise BadFile(f"Cluster {first.cluster:07} needs a card with its main term.", first.line)
    # The paper's program exchanges a term for every SEE reference in its cluster.
    tags = _TAGS | {SEE: "USE+" if len(references) > 1 else "USE"}
    said = [Statement(tags[card.use], card.term, card.line) for card in cards if card.use in tags]
    said.append(Statement("TERM CODE", str(first.cluster), first.line))
    if mains and first.section is not None:
        said.append(Statement("SECTION", str(first.section), first.line))
    if first.use == layout.TRADE_NAME:
        said.append(Statement("TRADE", "", first.line))
    return Cluster(heading, first.line, said)


def _unnamed(code: int) -> str:
    return f"Cluster {code:07}"


def _give_codes(thesaurus: Thesaurus, cards: list[Card]) -> None:
    """A term with no cluster of its own has the code and section of a card that names it."""
    named = {card.term: card for card in reversed(cards)}
    seen_from = {card.term: card.code for card in cards if card.use == SEEN_FROM}
    for concept in thesaurus.concepts.values():
        if concept.only_referred_to and (card := named.get(concept.label)):
            concept.term_code = card.code
            concept.section = Section(card.section) if card.section else None
        concept.entries = [
            entry._replace(term_code=entry.term_code or seen_from.get(entry.label))
            for entry in concept.entries
        ]


def _finish(thesaurus: Thesaurus, cluster: Cluster, code: int) -> None:
    """A cluster with no main card adds to a stored term; one in the hidden section is hidden."""
    if cluster.heading == _unnamed(code):
        concept = thesaurus.concepts[cluster.heading]
        concept.label, concept.only_referred_to = "", True
        return
    for tag, value, *_ in cluster.statements:
        if tag in ("USE", "USE+") and (term := thesaurus.concepts.get(words.spelling(value))):
            term.entries = [
                entry._replace(kind="hidden") if entry.line == cluster.line else entry
                for entry in term.entries
            ]


def _deletion(card: Card, heading: str) -> Deletion:
    if card.use in HEADING_USE_CODES:
        return Deletion("term", card.term, card.code, line=card.line)
    tag = _TAGS[card.use]
    own, other = (heading, card.cluster), (card.term, card.code)
    first, second = (other, own) if tag in ("GT", "USE") else (own, other)
    return Deletion(RELATIONS.get(tag, "synonym"), *first, *second, card.line)
