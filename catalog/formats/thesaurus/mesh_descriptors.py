"""What NLM's descriptor XML and ASCII share: how a descriptor becomes a term."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.records import (
    Concept,
    EntryKind,
    EntryTerm,
    Note,
    NoteKind,
    Relation,
    Thesaurus,
)
from catalog.formats.thesaurus.tree_numbers import add_post_ons

_URI_PREFIX = "http://id.nlm.nih.gov/mesh/"
_CHECK_TAG_CLASS = "3"


@dataclass
class Descriptor:
    """One record of MeSH, as the file spells it."""

    line: int | None
    identifier: str = ""
    heading: str = ""
    descriptor_class: str = ""
    tree_numbers: list[str] = field(default_factory=list)
    entries: list[tuple[str, EntryKind]] = field(default_factory=list)
    notes: list[tuple[str, NoteKind]] = field(default_factory=list)
    related: list[str] = field(default_factory=list)  # Identifiers or headings.


def build_thesaurus(descriptors: Iterable[Descriptor]) -> Thesaurus:
    thesaurus = Thesaurus()
    keys = {}  # By identifier and by heading.
    references = []
    for descriptor in descriptors:
        concept = _build_concept(descriptor)
        earlier = thesaurus.concepts.setdefault(concept.key, concept)
        if earlier is not concept:
            reason = f"{concept.key} is already the descriptor on line {earlier.line}."
            raise BadFile(reason, concept.line)
        keys[concept.key] = keys[concept.label] = concept.key
        references += [(concept.key, words.tidy(other)) for other in descriptor.related]
    add_post_ons(thesaurus)

    absent_count = 0
    for key, other in references:
        if other in keys:
            thesaurus.relations.append(Relation(key, "related", keys[other]))
        else:
            absent_count += 1
    if absent_count:
        thesaurus.warnings.append(
            f"References to descriptors that the file lacks are left out: {absent_count:,}."
        )
    return thesaurus


def _build_concept(descriptor: Descriptor) -> Concept:
    label = words.tidy(descriptor.heading)
    identifier = descriptor.identifier.strip()
    if not label or not identifier.isalnum():
        reason = "The descriptor lacks its heading or its identifier. Is the file cut short?"
        raise BadFile(reason, descriptor.line)
    concept = Concept(identifier, label, _URI_PREFIX + identifier, line=descriptor.line)
    concept.identifier = identifier
    concept.tree_numbers = " ".join(descriptor.tree_numbers).split()

    seen = {label, ""}
    for written, kind in descriptor.entries:
        entry_label = words.tidy(written)
        if entry_label not in seen:
            seen.add(entry_label)
            concept.entries.append(EntryTerm(entry_label, kind, line=descriptor.line))
    for written, note_kind in descriptor.notes:
        if text := words.tidy(written):
            concept.notes.append(Note(text, note_kind))
    if descriptor.descriptor_class.strip() == _CHECK_TAG_CLASS:
        concept.notes.append(Note("Check tag.", "note"))
    return concept
