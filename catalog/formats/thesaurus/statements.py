"""From clusters that name terms by their labels to concepts and relations.

Formats that have no identifiers share these rules, whatever their syntax.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus import details
from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.records import (
    Concept,
    Entry,
    EntryKind,
    Note,
    NoteKind,
    Relation,
    RelationKind,
    Thesaurus,
)

RELATIONS: dict[str, RelationKind] = {
    "PO": "post_on",
    "GT": "post_on",
    "GHOST": "ghost",
    "RT": "related",
    "SEE ALSO": "see_also",
    "ALSO": "index_also",
}
REFERENCES: dict[str, EntryKind] = {"USE": "synonym", "USE+": "part"}
ENTRIES: dict[str, EntryKind] = {"UF": "synonym", "UF+": "part", "HIDDEN": "hidden"}
NOTES: dict[str, NoteKind] = {"SN": "scope", "DF": "definition"}
TAGS = (*RELATIONS, *REFERENCES, *ENTRIES, *NOTES, *details.TAGS)

_TRADE_MARK = re.compile(r"(?<=\S) \(TRADE NAME\)$")
_LONGEST_CHAIN = 50


class Statement(NamedTuple):
    tag: str  # One of TAGS.
    value: str
    line: int


class Cluster(NamedTuple):
    heading: str
    line: int
    statements: list[Statement]


def assemble(clusters: Sequence[Cluster]) -> Thesaurus:
    assembly = _Assembly(clusters)
    for cluster in clusters:
        assembly.take(cluster)
    for concept in assembly.thesaurus.concepts.values():
        concept.entries = _without_reciprocals(concept.entries)
    return assembly.thesaurus


class _Assembly:
    def __init__(self, clusters: Sequence[Cluster]) -> None:
        self.thesaurus = Thesaurus()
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

    def take(self, cluster: Cluster) -> None:
        if references := self.references.exactly(cluster.heading):
            self._take_entry_heading(cluster, references)
            return
        concept = self._declare(cluster.heading, cluster.line)
        for tag, value, line in cluster.statements:
            if tag in RELATIONS:
                other = self._end_of_relation(value, line)
                source, target = (other, concept) if tag == "GT" else (concept, other)
                self.thesaurus.relations.append(Relation(source.key, RELATIONS[tag], target.key))
            elif tag in ENTRIES:
                concept.entries.append(Entry(value, ENTRIES[tag], line=line))
            elif tag in NOTES:
                concept.notes.append(Note(value, NOTES[tag]))
            else:
                details.describe(concept, tag, value, line)

    def _declare(self, written: str, line: int) -> Concept:
        label = _TRADE_MARK.sub("", written)
        key = words.spelling(label)
        if key not in self.thesaurus.concepts:
            self.thesaurus.concepts[key] = Concept(key, label, line=line)
            self.concepts.add(label, self.thesaurus.concepts[key])
        if label != written:
            self.thesaurus.concepts[key].trade_name = True
        return self.thesaurus.concepts[key]

    def _take_entry_heading(self, cluster: Cluster, references: list[Statement]) -> None:
        heading = cluster.heading
        if len({reference.tag for reference in references}) > 1:
            reason = f"“{heading}” has both USE (a choice) and USE+ (all of the parts)."
            raise BadFile(reason, references[-1].line)
        kind = REFERENCES[references[0].tag]
        entries = [Entry(heading, kind, line=cluster.line)]
        for tag, value, line in cluster.statements:
            if tag in ENTRIES:
                entries.append(Entry(value, kind if kind == "part" else ENTRIES[tag], line=line))
            elif tag not in (*REFERENCES, "SECTION"):
                self._warn(line, f"“{heading}” is an entry term, so “{tag} {value}” is left out.")
        for _, value, line in references:
            for concept in self._meant_by(value, line, (heading,)):
                concept.entries.extend(entries)

    def _end_of_relation(self, written: str, line: int) -> Concept:
        concept, *others = self._meant_by(written, line)
        if others:
            raise BadFile(f"“{written}” leads to several terms. Name the one that is meant.", line)
        if words.match_key(_TRADE_MARK.sub("", written)) != words.match_key(concept.label):
            self._warn(line, f"“{written}” is an entry term, so “{concept.label}” stands for it.")
        return concept

    def _meant_by(self, written: str, line: int, trail: tuple[str, ...] = ()) -> list[Concept]:
        """The term with this label, or those that it leads to. An unknown one is created."""
        label = _TRADE_MARK.sub("", written)
        if not self.references.exactly(label) and (known := self.concepts.find(label)):
            return known[:1]
        if label in trail or len(trail) > _LONGEST_CHAIN:
            raise BadFile(f"These references reach no term: {' → '.join((*trail, label))}.", line)
        onward = [each.value for each in self.references.find(label) if each.value != label]
        if onward := onward or self.synonyms.find(label):
            reached = (self._meant_by(each, line, (*trail, label)) for each in onward)
            return list({concept.key: concept for some in reached for concept in some}.values())
        concept = self._declare(written, line)
        concept.only_referred_to = True
        return [concept]

    def _warn(self, line: int, message: str) -> None:
        self.thesaurus.warnings.append(f"Line {line}: {message}")


def _without_reciprocals(entries: list[Entry]) -> list[Entry]:
    """USE and UF say one thing from two sides, and USE+ or HIDDEN says it more exactly."""
    kept: dict[str, Entry] = {}
    for entry in entries:
        key = words.spelling(entry.label)
        if key not in kept or kept[key].kind == "synonym":
            kept[key] = entry
    return list(kept.values())
