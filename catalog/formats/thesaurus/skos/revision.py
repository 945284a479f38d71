"""Brings an imported graph up to date with a vocabulary, and touches nothing else in it."""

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
_POINTS_TO_LABEL = {*names.XL_LABELS.values(), names.PLUS_UF}


def revise_graph(
    graph: Graph, claims: list[Claim], facts: Iterable[Fact], language: str, scheme: str
) -> Graph:
    """Return the graph, revised from its `claims` to the `facts` that are true now."""
    revision = _Revision(graph, claims, facts, language, scheme)
    revision.reword()
    revision.withdraw()
    revision.add()
    return revision.build_graph()


class _Revision:
    def __init__(
        self, graph: Graph, claims: list[Claim], facts: Iterable[Fact], language: str, scheme: str
    ) -> None:
        self.graph = graph
        self.claims = claims
        self.language = language.lower()
        # The keys of these four are normalised facts.
        self.then: defaultdict[Fact, list[Claim]] = defaultdict(list)
        for claim in claims:
            self.then[self._normalise(claim.fact)].append(claim)
        self.now = {self._normalise(fact): fact for fact in facts}
        self.gone = dict.fromkeys(key for key in self.then if key not in self.now)
        self.new = {key: fact for key, fact in self.now.items() if key not in self.then}

        self.concepts_then = {fact.node for fact in self.then if fact.kind == "preferred"}
        self.concepts_now = {fact.node for fact in self.now if fact.kind == "preferred"}
        self.deleted_nodes = self.concepts_then - self.concepts_now
        self.dropped: set[Triple] = set()
        self.reworded: dict[Triple, str] = {}
        self.added: list[Triple] = []
        self.writer = _make_writer(claims, language, scheme)

    def _normalise(self, fact: Fact) -> Fact:
        """Return a key that ignores the spacing of notes, and whether the language is spelt out."""
        value = words.tidy(fact.value) if fact.kind in names.NOTES else fact.value
        return Fact(fact.node, fact.kind, value, fact.language.lower() or self.language)

    def reword(self) -> None:
        """Put each changed text in the old one's place, to keep its datatype, URI and dates."""
        old_by_slot = _group_by_slot(self.gone)
        new_by_slot = _group_by_slot(self.new)
        use_counts = Counter(claim.wording for claim in self.claims)
        for slot in old_by_slot.keys() & new_by_slot.keys():
            if len(old_by_slot[slot]) > 1 or len(new_by_slot[slot]) > 1:
                continue
            [old_key] = old_by_slot[slot]
            [new_key] = new_by_slot[slot]
            claims = self.then[old_key]
            statements = _list_text_statements(claims)
            if not statements or any(use_counts[statement] > 1 for statement in statements):
                continue
            del self.gone[old_key]
            text = self.new.pop(new_key).value
            for statement in statements + self._find_label_copies(claims):
                self.reworded[statement] = graphs.replace_text(statement[2], text)

    def _find_label_copies(self, claims: list[Claim]) -> list[Triple]:
        """Return a preferred label's copies under predicates that we do not model (rdfs:label)."""
        fact = claims[0].fact
        if fact.kind != "preferred":
            return []
        texts = {value for _, _, value in _list_text_statements(claims)}
        modelled = {*names.LABELS.values(), *names.NOTES.values(), *names.DETAILS.values()}
        copies = []
        for subject, predicate, value in graphs.iter_statements(self.graph, [fact.node]):
            if value in texts and predicate not in modelled:
                copies.append((subject, predicate, value))
        return copies

    def withdraw(self) -> None:
        """Drop the statements of the facts that are no longer true."""
        for key in self.gone:
            self.dropped.update(claim.statement for claim in self.then[key] if claim.statement)
            self.dropped.update(self._find_label_copies(self.then[key]))
        self.dropped.update(find_stale_placements(self.graph, self.then, self.now))

    def add(self) -> None:
        """Add statements for the new facts."""
        new_concepts = self.concepts_now - self.concepts_then
        for node in sorted(new_concepts):
            self.added.append((node, names.TYPE, names.CONCEPT))
        for fact in self.new.values():
            if fact.kind != "part":
                self.added += self.writer.express(fact)
            if fact.kind == "retired":
                for value in graphs.get_objects(self.graph, fact.node, names.DEPRECATED):
                    self.dropped.add((fact.node, names.DEPRECATED, value))
        self.added += make_placements(self.graph, self.then, self.now, self.writer.scheme)
        self._rewrite_compounds()

    def _rewrite_compounds(self) -> None:
        """Write anew, whole, each compound reference that has gained or lost a part."""
        # Without its node, a part's key names the whole reference.
        altered = {key[1:] for key in (*self.gone, *self.new) if key.kind == "part"}
        if not altered:
            return
        for key, claims in self.then.items():
            if key[1:] in altered:
                self.deleted_nodes.update(claim.statement[0] for claim in claims if claim.statement)
        parts = defaultdict(list)
        headings: dict[str, Fact] = {}
        for key, fact in self.now.items():
            if key[1:] in altered:
                parts[key[1:]].append(fact)
            elif key.kind == "preferred":
                headings.setdefault(key.node, fact)
        for facts in parts.values():
            labels = [self._ensure_label_node(headings[fact.node]) for fact in facts]
            self.added += self.writer.compound(facts[0], labels)

    def _ensure_label_node(self, heading: Fact) -> str:
        """Return the SKOS-XL node of a preferred label, which is added if there is none."""
        predicate = names.XL_LABELS["preferred"]
        for label in graphs.get_objects(self.graph, heading.node, predicate):
            if (heading.node, predicate, label) not in self.dropped:
                return label
        statements = self.writer.xl_label(heading)
        self.added += statements
        return statements[0][2]

    def build_graph(self) -> Graph:
        statements = []
        for statement in self._remove_dropped(list(graphs.iter_statements(self.graph))):
            subject, predicate, value = statement
            statements.append((subject, predicate, self.reworded.get(statement, value)))
        revised: Graph = {}
        for subject, predicate, value in dict.fromkeys(statements + self.added):
            revised.setdefault(subject, []).append((predicate, value))
        return revised

    def _remove_dropped(self, statements: list[Triple]) -> list[Triple]:
        """Remove what is dropped or deleted, and the labels and blank nodes that only served it."""
        dropped = self.dropped
        deleted_nodes = self.deleted_nodes
        text_nodes = {claim.wording[0] for claim in self.claims if claim.wording}
        while dropped or deleted_nodes:
            kept = []
            unlinked = set()
            for statement in statements:
                subject, _, value = statement
                if statement in dropped or subject in deleted_nodes or value in deleted_nodes:
                    unlinked.add(value)
                else:
                    kept.append(statement)
            statements = kept
            dropped = set()
            deleted_nodes = self._find_orphans(unlinked, kept, text_nodes)
        return statements

    def _find_orphans(
        self, unlinked: set[str], statements: list[Triple], text_nodes: set[str]
    ) -> set[str]:
        """Return the labels, notes and blank nodes among `unlinked` that nothing uses now."""
        labels = set()
        orphans = set()
        for node in unlinked - self.concepts_now:
            if node not in self.graph:
                continue
            if graphs.get_objects(self.graph, node, names.LITERAL_FORM):
                labels.add(node)
            if node in labels or node in text_nodes or graphs.is_blank(node):
                orphans.add(node)
        for _, predicate, value in statements:
            if value not in labels or predicate in _POINTS_TO_LABEL:
                orphans.discard(value)
        return orphans


def _make_writer(claims: list[Claim], language: str, scheme: str) -> StatementWriter:
    """Return a writer that uses language tags and SKOS-XL as the graph's labels do."""
    labels = [claim for claim in claims if claim.fact.kind == "preferred"]
    if labels and not any(claim.fact.language for claim in labels):
        language = ""
    has_xl_labels = False
    has_plain_labels = False
    for claim in labels:
        if claim.wording:
            has_xl_labels = True
        elif claim.statement and claim.statement[1] == names.LABELS["preferred"]:
            has_plain_labels = True
    return StatementWriter(scheme, language, uses_xl=has_xl_labels and not has_plain_labels)


def _list_text_statements(claims: list[Claim]) -> list[Triple]:
    """Return the statements that hold the claims' texts."""
    statements = []
    for claim in claims:
        if statement := claim.wording or claim.statement:
            statements.append(statement)
    return statements


def _group_by_slot(keys: Collection[Fact]) -> dict[tuple[str, str, str], list[Fact]]:
    """Group the facts that can be reworded by their node, kind and language."""
    slots = defaultdict(list)
    for key in keys:
        if key.kind in _REWORDABLE:
            slots[key.node, key.kind, key.language].append(key)
    return slots
