"""Punching a thesaurus on cards, and saying what they have no room for."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count

from catalog.formats.thesaurus.cards import layout
from catalog.formats.thesaurus.cards.layout import MAX_TERM_LENGTH, SEE, USE_CODES, Card
from catalog.formats.thesaurus.records import Concept, EntryTerm, Thesaurus

_GENERAL_SECTION = 1
_LAST_CODE = 9_999_999
# The use codes of a relation, from its source and from its target.
_USES = {
    "post_on": (USE_CODES["PO"], USE_CODES["GT"]),
    "related": (USE_CODES["RT"], USE_CODES["RT"]),
    "see_also": (USE_CODES["SEE ALSO"], None),
    "ghost": (USE_CODES["GHOST"], None),
}


def write(thesaurus: Thesaurus) -> tuple[str, list[str]]:
    """The deck, sorted as the paper sorts it, and the warnings."""
    deck = _Deck(thesaurus)
    cards = {*deck.headings.values(), *deck.relations(), *deck.references()}
    in_order = sorted(cards, key=lambda c: (c.section or 10, c.cluster, c.use, c.code))
    if lost := ", ".join(f"{what} ({n:,})" for what, n in (_losses(thesaurus) + deck.lost).items()):
        deck.warnings.append(f"Cards have no place for these, which are left out: {lost}.")
    return "".join(f"{layout.format_card(card)}\n" for card in in_order), deck.warnings


class _Deck:
    def __init__(self, thesaurus: Thesaurus) -> None:
        self.thesaurus = thesaurus
        self.warnings: list[str] = []
        self.lost: Counter[str] = Counter()
        self.concepts = [each for each in thesaurus.concepts.values() if not each.retired]
        stated = {concept.term_code for concept in self.concepts}
        stated.update(entry.term_code for each in self.concepts for entry in each.entries)
        self._spare_codes = (code for code in count(_LAST_CODE, -1) if code not in stated)
        self._codes: set[int] = set()
        self._labels: set[str] = set()
        self.headings = {concept.key: self._main_card(concept) for concept in self.concepts}

    def relations(self) -> Iterator[Card]:
        for source, kind, target in self.thesaurus.relations:
            if kind not in _USES:
                self.lost["index-also references"] += 1
            elif source in self.headings and target in self.headings:
                onward, back = _USES[kind]
                yield _under(self.headings[source], onward, self.headings[target])
                if back:
                    yield _under(self.headings[target], back, self.headings[source])

    def references(self) -> Iterator[Card]:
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
            code = self._code(entries[terms[0]].term_code)
            shown = self._fitted(label) if has_cluster else self._cut(label)
            heading = Card(code, layout.MAIN_TERM, code, section, shown)
            if has_cluster:
                yield from (heading, *(_under(heading, SEE, term) for term in terms))
            if kind != "hidden":
                yield from (_under(term, layout.SEEN_FROM, heading) for term in terms)

    def _main_card(self, concept: Concept) -> Card:
        section = concept.section.number if concept.section else _GENERAL_SECTION
        if section not in range(1, 10):
            self.lost["section numbers other than 1 to 9"] += 1
            section = _GENERAL_SECTION
        use = layout.TRADE_NAME if concept.trade_name else layout.MAIN_TERM
        code = self._code(concept.term_code)
        label = f"{concept.label} [{concept.qualifier}]" if concept.qualifier else concept.label
        return Card(code, use, code, section, self._fitted(label))

    def _code(self, stated: int | None) -> int:
        code = next(self._spare_codes) if stated is None or stated in self._codes else stated
        self._codes.add(code)
        return code

    def _fitted(self, label: str) -> str:
        """Cut to the card's width, and numbered if it would then be taken for another."""
        shown = label[:MAX_TERM_LENGTH].rstrip()
        numbers = count(2)
        while shown in self._labels:
            number = f" ({next(numbers)})"
            shown = label[: MAX_TERM_LENGTH - len(number)].rstrip() + number
        self._labels.add(shown)
        return self._noted(label, shown)

    def _cut(self, label: str) -> str:
        return self._noted(label, label[:MAX_TERM_LENGTH].rstrip())

    def _noted(self, label: str, shown: str) -> str:
        if shown != label:
            why = (
                f"is over {MAX_TERM_LENGTH} columns"
                if len(label) > MAX_TERM_LENGTH
                else "is not unique"
            )
            self.warnings.append(f"“{label}” {why}, and is punched as “{shown}”.")
        return shown


def _under(heading: Card, use: int, other: Card) -> Card:
    return heading._replace(use=use, code=other.code, term=other.term)


def _losses(thesaurus: Thesaurus) -> Counter[str]:
    lost = Counter({"roles": len(thesaurus.roles)})
    for concept in thesaurus.concepts.values():
        foreign = [e for e in concept.entries if e.language not in ("", thesaurus.language)]
        lost["retired terms"] += concept.retired
        lost["notes"] += len(concept.notes)
        lost["translations"] += sum(entry.kind == "translation" for entry in concept.entries)
        lost["language marks"] += sum(entry.kind != "translation" for entry in foreign)
        lost["language marks"] += bool(concept.language)
        lost["notations"] += bool(concept.notation)
        lost["short codes"] += bool(concept.short_code)
        lost["filing overrides"] += bool(concept.file_as)
        lost["published URIs"] += concept.uri.startswith("http")
    lost["section names"] = sum(
        each.name != f"Section {each.number}" for each in thesaurus.sections
    )
    return lost
