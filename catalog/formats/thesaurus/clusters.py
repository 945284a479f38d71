"""Turns clusters, which name terms by their labels, into concepts and relations.

Formats that have no identifiers share these rules, whatever their syntax.
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus import details, settings
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import Concept, EntryTerm, Note, Relation, Thesaurus
from catalog.formats.thesaurus.tags import ENTRIES, IGNORED, NOTES, REFERENCES, RELATIONS, SETTINGS

TRADE_MARK = re.compile(r"(?<=\S) \(TRADE NAME\)$")
ROW_ID = "ROW ID"  # Stated by the reader of sheets, and no tag in any file.
_MAX_REFERENCE_CHAIN = 50


class Statement(NamedTuple):
    """One tag under a heading, with its value: `BT Metals`."""

    tag: str  # One of tags.TAGS.
    value: str
    line: int = 0
    language: str = ""


class Cluster(NamedTuple):
    """A heading with the statements that stand under it."""

    heading: str
    line: int
    statements: list[Statement]


def assemble(clusters: Sequence[Cluster], use_means_all: bool = False) -> Thesaurus:
    """Build a thesaurus from clusters.

    With `use_means_all`, a synonym of several terms means all of them, and not a choice.
    """
    assembler = _Assembler([cluster for cluster in clusters if cluster.heading != settings.HEADING])
    for cluster in clusters:
        assembler.add_cluster(cluster)
    thesaurus = assembler.thesaurus
    thesaurus.relations += assembler.held_back
    _check_identities(thesaurus)
    for concept in thesaurus.concepts.values():
        concept.entries = _merge_reciprocals(concept.entries)
    if use_means_all:
        _make_compound(list(thesaurus.concepts.values()))
    return thesaurus


class _Assembler:
    """Indexes all headings first, so that a cluster may name a term that comes later."""

    def __init__(self, clusters: Sequence[Cluster]) -> None:
        self.thesaurus = Thesaurus()
        self.held_back: list[Relation] = []  # Stored last, to be what closes their loops.
        self.concepts = LabelIndex[Concept]()
        self.references = LabelIndex[Statement]()  # The USE lines of each entry heading.
        self.synonyms = LabelIndex[str]()  # The headings that list each synonym.
        for heading, _, statements in clusters:
            for statement in statements:
                if statement.tag in REFERENCES:
                    self.references.add(heading, statement)
                elif statement.tag in ("UF", "HIDDEN"):
                    self.synonyms.add(statement.value, heading)
        for cluster in clusters:
            if not self.references.exactly(cluster.heading):
                self._declare(cluster.heading, cluster.line)

    def add_cluster(self, cluster: Cluster) -> None:
        if cluster.heading == settings.HEADING:
            for tag, value, line, _ in cluster.statements:
                settings.read_setting(self.thesaurus, tag, value, line)
            return
        if references := self.references.exactly(cluster.heading):
            self._add_entry_cluster(cluster, references)
            return
        concept = self._declare(cluster.heading, cluster.line)
        for tag, value, line, language in cluster.statements:
            if tag in RELATIONS:
                self._add_relation(concept, tag, self._resolve_one(value, line))
            elif tag in ENTRIES:
                concept.entries.append(EntryTerm(value, ENTRIES[tag], language, line))
            elif tag in NOTES:
                concept.notes.append(Note(value, NOTES[tag], language))
            elif tag == "CATEGORY":
                concept.notes.append(Note(f"Subject category: {value}", "note"))
            elif tag == ROW_ID:
                concept.row_id = value
            elif tag == "LABEL":
                concept.label = value
            elif tag == "REPLACED BY":
                if concept.replaced_by:
                    concept.also_replaced_by.append(concept.replaced_by)
                concept.replaced_by = self._resolve_one(value, line).key
                concept.retired = True
            elif tag in SETTINGS:
                self._warn(line, f"{tag} belongs under {settings.HEADING}, and is left out here.")
            elif tag not in IGNORED:
                details.set_detail(concept, tag, value, line)

    def _add_relation(self, concept: Concept, tag: str, other: Concept) -> None:
        if tag == "GT":
            relation = Relation(other.key, RELATIONS[tag], concept.key)
        else:
            relation = Relation(concept.key, RELATIONS[tag], other.key)
        if tag == "LOOP":
            self.held_back.append(relation)
        else:
            self.thesaurus.relations.append(relation)

    def _declare(self, written: str, line: int) -> Concept:
        """Return the concept with this heading, which is created if it is new."""
        label = TRADE_MARK.sub("", written)
        key = words.normalize_spelling(label)
        if key not in self.thesaurus.concepts:
            self.thesaurus.concepts[key] = Concept(key, label, line=line)
            self.concepts.add(label, self.thesaurus.concepts[key])
        if label != written:
            self.thesaurus.concepts[key].trade_name = True
        return self.thesaurus.concepts[key]

    def _add_entry_cluster(self, cluster: Cluster, references: list[Statement]) -> None:
        """Make a heading with USE lines an entry term of the terms that it leads to."""
        heading = cluster.heading
        if len({reference.tag for reference in references}) > 1:
            reason = f"“{heading}” has both USE (a choice) and USE+ (all of the parts)."
            raise BadFile(reason, references[-1].line)
        kind = REFERENCES[references[0].tag]
        entries = [EntryTerm(heading, kind, line=cluster.line)]
        for tag, value, line, language in cluster.statements:
            if tag in ENTRIES:
                entry_kind = ENTRIES[tag]
                if kind == "part":
                    entry_kind = "part"
                elif tag == "TRANSLATION":
                    entry_kind = "synonym"
                entries.append(EntryTerm(value, entry_kind, language, line))
            elif tag == "TERM CODE":
                entries[0] = entries[0]._replace(term_code=details.parse_term_code(value, line))
            elif tag not in (*REFERENCES, *IGNORED, "SECTION", "CATEGORY", ROW_ID):
                self._warn(line, f"“{heading}” is an entry term, so “{tag} {value}” is left out.")
        for _, value, line, _ in references:
            for concept in self._resolve(value, line, (heading,)):
                concept.entries.extend(entries)

    def _resolve_one(self, written: str, line: int) -> Concept:
        """Return the one term that a relation names."""
        if concept := self.thesaurus.concepts.get(words.normalize_spelling(written)):
            return concept
        concept, *others = self._resolve(written, line)
        if others:
            raise BadFile(f"“{written}” leads to several terms. Name the one that is meant.", line)
        if words.match_key(TRADE_MARK.sub("", written)) != words.match_key(concept.key):
            self._warn(line, f"“{written}” is an entry term, so “{concept.label}” stands for it.")
        return concept

    def _resolve(self, written: str, line: int, trail: tuple[str, ...] = ()) -> list[Concept]:
        """Return the term with this label, or those that it leads to. An unknown one is created."""
        label = TRADE_MARK.sub("", written)
        if not self.references.exactly(label):
            known = self.concepts.find(label)
            if known:
                return known[:1]
        if label in trail or len(trail) > _MAX_REFERENCE_CHAIN:
            raise BadFile(f"These references reach no term: {' → '.join((*trail, label))}.", line)
        targets = [use.value for use in self.references.find(label) if use.value != label]
        if not targets:
            targets = self.synonyms.find(label)
        if not targets:
            concept = self._declare(written, line)
            concept.only_referred_to = True
            return [concept]
        reached = {}
        for target in targets:
            for concept in self._resolve(target, line, (*trail, label)):
                reached[concept.key] = concept
        return list(reached.values())

    def _warn(self, line: int, message: str) -> None:
        self.thesaurus.warnings.append(f"Line {line}: {message}")


def _check_identities(thesaurus: Thesaurus) -> None:
    """Refuse two terms with one URI or one identifier."""
    holders: dict[tuple[str, str], Concept] = {}
    for concept in thesaurus.concepts.values():
        for name, value in (("URI", concept.uri), ("identifier", concept.identifier)):
            holder = holders.setdefault((name, value), concept)
            if value and holder is not concept:
                raise BadFile(
                    f"“{concept.label}” has the {name} {value}, "
                    f"which line {holder.line} gives to “{holder.label}”.",
                    concept.line,
                )


def _merge_reciprocals(entries: list[EntryTerm]) -> list[EntryTerm]:
    """Return each entry term once.

    USE and UF say one thing from two sides, and USE+ or HIDDEN says it more exactly.
    """
    merged: dict[tuple[str, str, bool], EntryTerm] = {}
    translations: dict[str, str] = {}
    for entry in entries:
        if entry.kind == "translation":
            # A term has one preferred label in a language.
            preferred = translations.setdefault(entry.language, entry.label)
            if entry.label != preferred:
                entry = entry._replace(kind="synonym")
        key = (entry.label, entry.language, entry.kind == "translation")
        earlier = merged.setdefault(key, entry)
        more_exact = entry if earlier.kind == "synonym" else earlier
        merged[key] = more_exact._replace(term_code=earlier.term_code or entry.term_code)
    return list(merged.values())


def _make_compound(concepts: list[Concept]) -> None:
    """Make each synonym of several terms mean all of them."""
    term_counts: Counter[tuple[str, str]] = Counter()
    for concept in concepts:
        synonyms = [entry for entry in concept.entries if entry.kind == "synonym"]
        term_counts.update(set(map(_get_spelling_key, synonyms)))
    for concept in concepts:
        for index, entry in enumerate(concept.entries):
            if entry.kind == "synonym" and term_counts[_get_spelling_key(entry)] > 1:
                concept.entries[index] = entry._replace(kind="part")


def _get_spelling_key(entry: EntryTerm) -> tuple[str, str]:
    return words.normalize_spelling(entry.label), entry.language
