"""From clusters that name terms by their labels to concepts and relations.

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
_LONGEST_CHAIN = 50


class Statement(NamedTuple):
    tag: str  # One of tags.TAGS.
    value: str
    line: int = 0
    language: str = ""


class Cluster(NamedTuple):
    heading: str
    line: int
    statements: list[Statement]


def assemble(clusters: Sequence[Cluster], use_means_all: bool = False) -> Thesaurus:
    assembly = _Assembly([each for each in clusters if each.heading != settings.HEADING])
    for cluster in clusters:
        assembly.take(cluster)
    assembly.thesaurus.relations += assembly.held_back
    for concept in assembly.thesaurus.concepts.values():
        concept.entries = _without_reciprocals(concept.entries)
    if use_means_all:
        _make_compound(list(assembly.thesaurus.concepts.values()))
    return assembly.thesaurus


class _Assembly:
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

    def take(self, cluster: Cluster) -> None:
        if cluster.heading == settings.HEADING:
            for tag, value, line, _ in cluster.statements:
                settings.read_setting(self.thesaurus, tag, value, line)
            return
        if references := self.references.exactly(cluster.heading):
            self._take_entry_heading(cluster, references)
            return
        concept = self._declare(cluster.heading, cluster.line)
        for tag, value, line, language in cluster.statements:
            if tag in RELATIONS:
                other = self._end_of_relation(value, line)
                source, target = (other, concept) if tag == "GT" else (concept, other)
                relations = self.held_back if tag == "LOOP" else self.thesaurus.relations
                relations.append(Relation(source.key, RELATIONS[tag], target.key))
            elif tag in ENTRIES:
                concept.entries.append(EntryTerm(value, ENTRIES[tag], language, line))
            elif tag in NOTES:
                concept.notes.append(Note(value, NOTES[tag], language))
            elif tag == "CATEGORY":
                concept.notes.append(Note(f"Subject category: {value}", "note"))
            elif tag == "LABEL":
                concept.label = value
            elif tag == "REPLACED BY":
                concept.retired, concept.replaced_by = True, self._end_of_relation(value, line).key
            elif tag in SETTINGS:
                self._warn(line, f"{tag} belongs under {settings.HEADING}, and is left out here.")
            elif tag not in IGNORED:
                details.set_detail(concept, tag, value, line)

    def _declare(self, written: str, line: int) -> Concept:
        label = TRADE_MARK.sub("", written)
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
        entries = [EntryTerm(heading, kind, line=cluster.line)]
        for tag, value, line, language in cluster.statements:
            if tag in ENTRIES:
                own_kind = "synonym" if tag == "TRANSLATION" else ENTRIES[tag]
                entries.append(
                    EntryTerm(value, kind if kind == "part" else own_kind, language, line)
                )
            elif tag == "TERM CODE":
                entries[0] = entries[0]._replace(term_code=details.parse_term_code(value, line))
            elif tag not in (*REFERENCES, *IGNORED, "SECTION", "CATEGORY"):
                self._warn(line, f"“{heading}” is an entry term, so “{tag} {value}” is left out.")
        for _, value, line, _ in references:
            for concept in self._meant_by(value, line, (heading,)):
                concept.entries.extend(entries)

    def _end_of_relation(self, written: str, line: int) -> Concept:
        if concept := self.thesaurus.concepts.get(words.spelling(written)):
            return concept
        concept, *others = self._meant_by(written, line)
        if others:
            raise BadFile(f"“{written}” leads to several terms. Name the one that is meant.", line)
        if words.match_key(TRADE_MARK.sub("", written)) != words.match_key(concept.key):
            self._warn(line, f"“{written}” is an entry term, so “{concept.label}” stands for it.")
        return concept

    def _meant_by(self, written: str, line: int, trail: tuple[str, ...] = ()) -> list[Concept]:
        """The term with this label, or those that it leads to. An unknown one is created."""
        label = TRADE_MARK.sub("", written)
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


def _without_reciprocals(entries: list[EntryTerm]) -> list[EntryTerm]:
    """USE and UF say one thing from two sides, and USE+ or HIDDEN says it more exactly."""
    kept: dict[tuple[str, str, bool], EntryTerm] = {}
    translated: dict[str, str] = {}
    for entry in entries:
        # A term has one preferred label in a language.
        is_translation = entry.kind == "translation"
        if is_translation and translated.setdefault(entry.language, entry.label) != entry.label:
            entry = entry._replace(kind="synonym")
        key = (entry.label, entry.language, entry.kind == "translation")
        earlier = kept.setdefault(key, entry)
        exact = entry if earlier.kind == "synonym" else earlier
        kept[key] = exact._replace(term_code=earlier.term_code or entry.term_code)
    return list(kept.values())


def _make_compound(concepts: list[Concept]) -> None:
    """A synonym of several terms comes to mean all of them."""
    meanings = Counter(
        meaning
        for concept in concepts
        for meaning in {_spelt(entry) for entry in concept.entries if entry.kind == "synonym"}
    )
    for concept in concepts:
        concept.entries = [
            entry._replace(kind="part")
            if entry.kind == "synonym" and meanings[_spelt(entry)] > 1
            else entry
            for entry in concept.entries
        ]


def _spelt(entry: EntryTerm) -> tuple[str, str]:
    return words.spelling(entry.label), entry.language
