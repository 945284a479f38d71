"""Bringing an imported graph up to date with a vocabulary, and touching nothing else in it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable

from catalog import words
from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.facts import Claim, Fact
from catalog.formats.thesaurus.skos.graphs import Triple
from catalog.formats.thesaurus.skos.hierarchy import find_stale_placements, make_placements
from catalog.formats.thesaurus.skos.writer import StatementWriter

_REWORDABLE = {"preferred", *names.NOTES, *names.DETAILS}
_HOLDS_LABEL = {*names.XL_LABELS.values(), names.PLUS_UF}


def revise_graph(
    graph: Graph, claims: list[Claim], facts: Iterable[Fact], language: str, scheme: str
) -> Graph:
    """`claims` are what the graph says, and `facts` what is true now."""
    revision = _Revision(graph, claims, facts, language, scheme)
    revision.reword()
    revision.withdraw()
    revision.add()
    return revision.result()


class _Revision:
    def __init__(
        self, graph: Graph, claims: list[Claim], facts: Iterable[Fact], language: str, scheme: str
    ) -> None:
        self.graph, self.claims, self.language = graph, claims, language.lower()
        self.then: defaultdict[Fact, list[Claim]] = defaultdict(list)
        for claim in claims:
            self.then[self._key(claim.fact)].append(claim)
        self.now = {self._key(fact): fact for fact in facts}
        self.gone = dict.fromkeys(key for key in self.then if key not in self.now)
        self.new = {key: fact for key, fact in self.now.items() if key not in self.then}
        self.dropped: set[Triple] = set()
        self.reworded: dict[Triple, str] = {}
        self.added: list[Triple] = []
        self.concepts_then = {fact.node for fact in self.then if fact.kind == "preferred"}
        self.concepts_now = {fact.node for fact in self.now if fact.kind == "preferred"}
        self.dead = self.concepts_then - self.concepts_now
        labels = [claim for claim in claims if claim.fact.kind == "preferred"]
        is_untagged = labels and not any(claim.fact.language for claim in labels)
        plain = {claim.statement[1] for claim in labels if claim.statement and not claim.wording}
        uses_xl = any(claim.wording for claim in labels) and names.LABELS["preferred"] not in plain
        self.style = StatementWriter(scheme, "" if is_untagged else language, uses_xl)

    def _key(self, fact: Fact) -> Fact:
        """Equal for facts that differ only in spacing, or in spelling out the main language."""
        value = words.tidy(fact.value) if fact.kind in names.NOTES else fact.value
        return Fact(fact.node, fact.kind, value, fact.language.lower() or self.language)

    def reword(self) -> None:
        """A changed text takes the old one's place, and keeps its datatype, URI and dates."""
        old, new = _by_slot(self.gone), _by_slot(self.new)
        holders = Counter(claim.wording for claim in self.claims)
        for slot in old.keys() & new.keys():
            if len(old[slot]) > 1 or len(new[slot]) > 1:
                continue
            claims = self.then[old[slot][0]]
            places = [place for claim in claims if (place := claim.wording or claim.statement)]
            if not places or any(holders[place] > 1 for place in places):
                continue
            del self.gone[old[slot][0]]
            text = self.new.pop(new[slot][0]).value
            for place in places + self._echoes(claims):
                self.reworded[place] = graphs.replace_text(place[2], text)

    def _echoes(self, claims: list[Claim]) -> list[Triple]:
        """A preferred label's copies under predicates that we do not model, such as rdfs:label."""
        node, kind = claims[0].fact[:2]
        if kind != "preferred":
            return []
        texts = {place[2] for claim in claims if (place := claim.wording or claim.statement)}
        modelled = {*names.LABELS.values(), *names.NOTES.values(), *names.DETAILS.values()}
        said = graphs.iter_statements(self.graph, [node])
        return [each for each in said if each[2] in texts and each[1] not in modelled]

    def withdraw(self) -> None:
        for key in self.gone:
            self.dropped.update(claim.statement for claim in self.then[key] if claim.statement)
            self.dropped.update(self._echoes(self.then[key]))
        self.dropped.update(find_stale_placements(self.graph, self.then, self.now))

    def add(self) -> None:
        arrivals = self.concepts_now - self.concepts_then
        self.added += ((node, names.TYPE, names.CONCEPT) for node in sorted(arrivals))
        for fact in self.new.values():
            if fact.kind != "part":
                self.added += self.style.express(fact)
            if fact.kind == "retired" and fact.node in self.graph:
                said = graphs.iter_statements(self.graph, [fact.node])
                self.dropped.update(each for each in said if each[1] == names.DEPRECATED)
        self.added += make_placements(self.graph, self.then, self.now, self.style.scheme)
        self._rewrite_compounds()

    def _rewrite_compounds(self) -> None:
        """A compound reference that has gained or lost a part is written anew, whole."""
        altered = {key[1:] for key in (*self.gone, *self.new) if key.kind == "part"}
        if not altered:
            return
        for key, claims in self.then.items():
            if key[1:] in altered:
                self.dead.update(claim.statement[0] for claim in claims if claim.statement)
        parts = defaultdict(list)
        headings: dict[str, Fact] = {}
        for key, fact in self.now.items():
            if key[1:] in altered:
                parts[key[1:]].append(fact)
            elif key.kind == "preferred":
                headings.setdefault(key.node, fact)
        for facts in parts.values():
            labels = [self._label_node(headings[fact.node]) for fact in facts]
            self.added += self.style.compound(facts[0], labels)

    def _label_node(self, heading: Fact) -> str:
        predicate = names.XL_LABELS["preferred"]
        for label in graphs.get_objects(self.graph, heading.node, predicate):
            if (heading.node, predicate, label) not in self.dropped:
                return label
        statements = self.style.xl_label(heading)
        self.added += statements
        return statements[0][2]

    def result(self) -> Graph:
        kept = self._without_leftovers(list(graphs.iter_statements(self.graph)))
        current = ((s, p, self.reworded.get((s, p, value), value)) for s, p, value in kept)
        revised: Graph = {}
        for subject, predicate, value in dict.fromkeys((*current, *self.added)):
            revised.setdefault(subject, []).append((predicate, value))
        return revised

    def _without_leftovers(self, statements: list[Triple]) -> list[Triple]:
        """Without what is dropped or dead, and the labels and blank nodes that only served it."""
        dropped, dead = self.dropped, self.dead
        notes = {claim.wording[0] for claim in self.claims if claim.wording}
        while dropped or dead:
            going = {s for s in statements if s in dropped or s[0] in dead or s[2] in dead}
            statements = [each for each in statements if each not in going]
            loose = {value for _, _, value in going if value in self.graph} - self.concepts_now
            labels = {n for n in loose if graphs.get_objects(self.graph, n, names.LITERAL_FORM)}
            used = {v for _, p, v in statements if v not in labels or p in _HOLDS_LABEL}
            dead = {n for n in loose - used if n in labels or n in notes or graphs.is_blank(n)}
            dropped = set()
        return statements


def _by_slot(keys: Collection[Fact]) -> dict[tuple[str, str, str], list[Fact]]:
    slots = defaultdict(list)
    for key in keys:
        if key.kind in _REWORDABLE:
            slots[key.node, key.kind, key.language].append(key)
    return slots
