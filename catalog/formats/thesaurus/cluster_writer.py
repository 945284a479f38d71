"""From concepts and relations to clusters that `statements.assemble` reads back unchanged."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set

from catalog import words
from catalog.formats.thesaurus import details, settings, tagged
from catalog.formats.thesaurus.clusters import TRADE_MARK, Cluster, Statement
from catalog.formats.thesaurus.records import Concept, EntryTerm, Relation, Section, Thesaurus
from catalog.formats.thesaurus.tags import ENTRIES, NOTES, REFERENCES

# How a relation reads from its source, and from its target.
_READINGS = {
    "post_on": ("BT", "NT"),
    "loop": ("LOOP", ""),
    "related": ("RT", "RT"),
    "see_also": ("SEE ALSO", ""),
    "ghost": ("GHOST", ""),
    "index_also": ("ALSO", ""),
}
_ORDER = ("BT", "NT", "RT", "SEE ALSO", "GHOST", "ALSO", "LOOP")
_ENTRY_TAGS = {kind: tag for tag, kind in ENTRIES.items()}
_NOTE_TAGS = {kind: tag for tag, kind in NOTES.items()}
_REFERENCE_TAGS = {kind: tag for tag, kind in REFERENCES.items()}


def build_clusters(thesaurus: Thesaurus, held_back: Set[Relation] = frozenset()) -> list[Cluster]:
    """Terms and SEE references in one alphabet, with each relation stated from both sides."""
    headings = _headings(thesaurus)
    related = _related(thesaurus, headings, held_back)
    clusters = [
        Cluster(headings[key], 0, list(_statements(concept, headings, related[key])))
        for key, concept in thesaurus.concepts.items()
    ]
    clusters += _references(thesaurus, headings)
    # By label and not by heading, so that namesakes keep the order of their term codes.
    labels = {headings[key]: concept.label for key, concept in thesaurus.concepts.items()}
    clusters.sort(key=lambda each: words.filing_key(labels.get(each.heading, each.heading)))
    if said := settings.list_settings(thesaurus):
        clusters.insert(0, Cluster(settings.HEADING, 0, [Statement(*each) for each in said]))
    return clusters


def _headings(thesaurus: Thesaurus) -> dict[str, str]:
    """A term's label, unless another has it too or it would be read as something else."""
    headings, taken = {}, Counter([settings.HEADING])
    for concept in sorted(thesaurus.concepts.values(), key=lambda each: each.retired):
        heading = f"{concept.label} [{concept.qualifier}]" if concept.qualifier else concept.label
        if not _can_be_heading(heading):
            heading = f"“{heading}”"
        while earlier := taken[words.spelling(heading)]:
            taken[words.spelling(heading)] += 1
            heading = f"{heading} [{earlier + 1}]"
        taken[words.spelling(heading)] += 1
        headings[concept.key] = heading
    return headings


def _can_be_heading(label: str) -> bool:
    return tagged.can_be_heading(label) and not TRADE_MARK.search(label)


def _related(
    thesaurus: Thesaurus, headings: dict[str, str], held_back: Set[Relation]
) -> dict[str, list[Statement]]:
    related = defaultdict(list)
    for relation in thesaurus.relations:
        source, kind, target = relation
        onward, back = _READINGS["loop" if relation in held_back else kind]
        related[source].append(Statement(onward, headings[target]))
        if back:
            related[target].append(Statement(back, headings[source]))
    for said in related.values():
        said.sort(key=lambda each: (_ORDER.index(each.tag), words.filing_key(each.value)))
    return related


def _statements(
    concept: Concept, headings: dict[str, str], related: list[Statement]
) -> Iterator[Statement]:
    if headings[concept.key] != concept.label:
        yield Statement("LABEL", concept.label)
    for note in concept.notes:
        if text := "\n".join(note.text.strip().splitlines()):
            yield Statement(_NOTE_TAGS[note.kind], text, language=note.language)
    for entry in concept.entries:
        yield Statement(_ENTRY_TAGS[entry.kind], entry.label, language=entry.language)
    yield from related
    if concept.replaced_by in headings:
        yield Statement("REPLACED BY", headings[concept.replaced_by])
    for tag, name in details.TAGS.items():
        value = getattr(concept, name)
        if isinstance(value, Section):
            yield Statement(tag, f"{value.number} {value.name}")
        elif tag == "TERM CODE" and value is not None:
            yield Statement(tag, f"{value:07}")
        elif value:
            yield Statement(tag, "" if tag in details.MARKS else value)


def _references(thesaurus: Thesaurus, headings: dict[str, str]) -> Iterator[Cluster]:
    """The other side of the UF lines, wherever a heading can say just the same."""
    meanings: defaultdict[str, list[tuple[EntryTerm, str]]] = defaultdict(list)
    for key, concept in thesaurus.concepts.items():
        for entry in concept.entries:
            if entry.kind in _REFERENCE_TAGS:
                meanings[words.spelling(entry.label)].append((entry, headings[key]))
    taken = {settings.HEADING, *map(words.spelling, headings.values())}
    for spelt, meant in meanings.items():
        entry = meant[0][0]
        is_alike = all(other[:3] == (entry.label, entry.kind, "") for other, _ in meant)
        if is_alike and spelt not in taken and _can_be_heading(entry.label):
            said = [Statement(_REFERENCE_TAGS[entry.kind], heading) for _, heading in meant]
            if entry.term_code is not None:
                said.append(Statement("TERM CODE", f"{entry.term_code:07}"))
            yield Cluster(entry.label, 0, said)
