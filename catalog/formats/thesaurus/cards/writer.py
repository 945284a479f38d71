"""Writes a thesaurus as cards, and says what they have no room for."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count

from catalog.formats.thesaurus.cards import layout
from catalog.formats.thesaurus.cards.layout import MAX_TERM_LENGTH, SEE, USE_CODES, Card
from catalog.formats.thesaurus.records import Concept, EntryTerm, Thesaurus

_GENERAL_SECTION = 1
_LAST_CODE = 9_999_999
# The use codes of a relation, from its source and from its target.
_RELATION_USE_CODES = {
    "post_on": (USE_CODES["PO"], USE_CODES["GT"]),
    "related": (USE_CODES["RT"], USE_CODES["RT"]),
    "see_also": (USE_CODES["SEE ALSO"], None),
    "ghost": (USE_CODES["GHOST"], None),
}


def write(thesaurus: Thesaurus) -> tuple[str, list[str]]:
    """Return the deck, sorted as the paper sorts it, and the warnings."""
    deck = _Deck(thesaurus)
    cards = {*deck.headings.values(), *deck.make_relation_cards(), *deck.make_reference_cards()}
    if losses := _count_losses(thesaurus) + deck.lost:
        lost = ", ".join(f"{what} ({number:,})" for what, number in losses.items())
        deck.warnings.append(f"Cards have no place for these, which are left out: {lost}.")
    lines = [f"{layout.format_card(card)}\n" for card in sorted(cards, key=_rank_card)]
    return "".join(lines), deck.warnings


def _rank_card(card: Card) -> tuple[int, int, int, int]:
    # The hidden section, 0, comes after sections 1 to 9.
    return card.section or 10, card.cluster, card.use, card.code


class _Deck:
    """Makes the cards, and keeps their codes and headings unique."""

    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus = thesaurus
        self.warnings: list[str] = []
        self.lost: Counter[str] = Counter()
        self.concepts = [concept for concept in thesaurus.concepts.values() if not concept.retired]
        stated_codes = set()
        for concept in self.concepts:
            stated_codes.add(concept.term_code)
            stated_codes.update(entry.term_code for entry in concept.entries)
        self._spare_codes = (code for code in count(_LAST_CODE, -1) if code not in stated_codes)
        self._codes: set[int] = set()
        self._labels: set[str] = set()
        self.headings = {concept.key: self._make_main_card(concept) for concept in self.concepts}

    def make_relation_cards(self) -> Iterator[Card]:
        for source, kind, target in self.thesaurus.relations:
            if kind not in _RELATION_USE_CODES:
                self.lost["index-also references"] += 1
            elif source in self.headings and target in self.headings:
                source_use, target_use = _RELATION_USE_CODES[kind]
                yield _make_card_under(self.headings[source], source_use, self.headings[target])
                if target_use:
                    yield _make_card_under(self.headings[target], target_use, self.headings[source])

    def make_reference_cards(self) -> Iterator[Card]:
        meanings: defaultdict[tuple[str, str], dict[Card, EntryTerm]] = defaultdict(dict)
        for concept in self.concepts:
            for entry in concept.entries:
                if entry.kind != "translation":
                    meanings[entry.label, entry.kind][self.headings[concept.key]] = entry
        for (label, kind), entries in meanings.items():
            terms = list(entries)
            is_a_choice = kind != "part" and len(terms) > 1
            # Several SEE cards mean all of the terms, and a label heads only one cluster.
            has_cluster = not is_a_choice and label not in self._labels
            if not has_cluster and kind != "synonym":
                self.lost["hidden or compound entries that have another meaning too"] += 1
                continue
            section = layout.HIDDEN_SECTION if kind == "hidden" else terms[0].section
            code = self._take_code(entries[terms[0]].term_code)
            shown = self._take_label(label) if has_cluster else self._cut_label(label)
            heading = Card(code, layout.MAIN_TERM, code, section, shown)
            if has_cluster:
                yield heading
                for term in terms:
                    yield _make_card_under(heading, SEE, term)
            if kind != "hidden":
                for term in terms:
                    yield _make_card_under(term, layout.SEEN_FROM, heading)

    def _make_main_card(self, concept: Concept) -> Card:
        section = concept.section.number if concept.section else _GENERAL_SECTION
        if section not in range(1, 10):
            self.lost["section numbers other than 1 to 9"] += 1
            section = _GENERAL_SECTION
        use = layout.TRADE_NAME if concept.trade_name else layout.MAIN_TERM
        code = self._take_code(concept.term_code)
        return Card(code, use, code, section, self._take_label(concept.qualified_label))

    def _take_code(self, stated: int | None) -> int:
        """Return the stated code if it is still free, or else a spare one."""
        code = stated
        if code is None or code in self._codes:
            code = next(self._spare_codes)
        self._codes.add(code)
        return code

    def _take_label(self, label: str) -> str:
        """Return the label cut to the card's width, and numbered if another then reads the same."""
        shown = label[:MAX_TERM_LENGTH].rstrip()
        numbers = count(2)
        while shown in self._labels:
            number = f" ({next(numbers)})"
            shown = label[: MAX_TERM_LENGTH - len(number)].rstrip() + number
        self._labels.add(shown)
        self._warn_if_altered(label, shown)
        return shown

    def _cut_label(self, label: str) -> str:
        shown = label[:MAX_TERM_LENGTH].rstrip()
        self._warn_if_altered(label, shown)
        return shown

    def _warn_if_altered(self, label: str, shown: str) -> None:
        if shown == label:
            return
        reason = "is not unique"
        if len(label) > MAX_TERM_LENGTH:
            reason = f"is over {MAX_TERM_LENGTH} columns"
        self.warnings.append(f"“{label}” {reason}, and is punched as “{shown}”.")


def _make_card_under(heading: Card, use: int, other: Card) -> Card:
    return heading._replace(use=use, code=other.code, term=other.term)


def _count_losses(thesaurus: Thesaurus) -> Counter[str]:
    """Count what cards have no place for, in the order in which the warning names it."""
    concepts = thesaurus.concepts.values()
    translations = 0
    language_marks = 0
    for concept in concepts:
        if concept.language:
            language_marks += 1
        for entry in concept.entries:
            if entry.kind == "translation":
                translations += 1
            elif entry.language not in ("", thesaurus.language):
                language_marks += 1
    named_sections = [name for number, name, _ in thesaurus.sections if name != f"Section {number}"]
    return Counter(
        {
            "roles": len(thesaurus.roles),
            "retired terms": sum(1 for concept in concepts if concept.retired),
            "notes": sum(len(concept.notes) for concept in concepts),
            "translations": translations,
            "language marks": language_marks,
            "notations": sum(1 for concept in concepts if concept.notation),
            "tree numbers": sum(len(concept.tree_numbers) for concept in concepts),
            "record ids": sum(1 for concept in concepts if concept.identifier),
            "short codes": sum(1 for concept in concepts if concept.short_code),
            "filing overrides": sum(1 for concept in concepts if concept.file_as),
            "published URIs": sum(1 for concept in concepts if concept.uri.startswith("http")),
            "section names": len(named_sections),
        }
    )
