"""Turns concepts and relations into clusters that `clusters.assemble` reads back unchanged."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set

from catalog import words
from catalog.formats.thesaurus import details, settings, tagged
from catalog.formats.thesaurus.clusters import TRADE_MARK, Cluster, Statement
from catalog.formats.thesaurus.records import Concept, EntryTerm, Relation, Section, Thesaurus
from catalog.formats.thesaurus.tags import ENTRIES, NOTES, REFERENCES

# A relation's tag under its source, and under its target.
_RELATION_TAGS = {
    "post_on": ("BT", "NT"),
    "loop": ("LOOP", ""),
    "related": ("RT", "RT"),
    "see_also": ("SEE ALSO", ""),
    "ghost": ("GHOST", ""),
    "index_also": ("ALSO", ""),
}
_TAG_ORDER = ("BT", "NT", "RT", "SEE ALSO", "GHOST", "ALSO", "LOOP")
_ENTRY_TAGS = {kind: tag for tag, kind in ENTRIES.items()}
_NOTE_TAGS = {kind: tag for tag, kind in NOTES.items()}
_REFERENCE_TAGS = {kind: tag for tag, kind in REFERENCES.items()}


def build_clusters(thesaurus: Thesaurus, held_back: Set[Relation] = frozenset()) -> list[Cluster]:
    """Return terms and SEE references in one alphabet, each relation stated from both sides."""
    headings = _choose_headings(thesaurus)
    relations = _state_relations(thesaurus, headings, held_back)
    clusters = []
    labels = {}
    for key, concept in thesaurus.concepts.items():
        statements = list(_describe_concept(concept, headings, relations[key]))
        clusters.append(Cluster(headings[key], 0, statements))
        labels[headings[key]] = concept.label
    clusters += _build_references(thesaurus, headings)
    # By label and not by heading, so that terms with one label keep the order of their term codes.
    clusters.sort(
        key=lambda cluster: words.filing_key(labels.get(cluster.heading, cluster.heading))
    )
    statements = [Statement(tag, value) for tag, value in settings.list_settings(thesaurus)]
    if statements:
        clusters.insert(0, Cluster(settings.HEADING, 0, statements))
    return clusters


def _choose_headings(thesaurus: Thesaurus) -> dict[str, str]:
    """Return each concept's heading: its label, altered if it is taken or would be misread."""
    headings = {}
    taken = Counter([settings.HEADING])
    for concept in sorted(thesaurus.concepts.values(), key=lambda concept: concept.retired):
        heading = concept.qualified_label
        if not _can_be_heading(heading):
            heading = f"“{heading}”"
        while earlier := taken[words.normalize_spelling(heading)]:
            taken[words.normalize_spelling(heading)] += 1
            heading = f"{heading} [{earlier + 1}]"
        taken[words.normalize_spelling(heading)] += 1
        headings[concept.key] = heading
    return headings


def _can_be_heading(label: str) -> bool:
    return tagged.can_be_heading(label) and not TRADE_MARK.search(label)


def _state_relations(
    thesaurus: Thesaurus, headings: dict[str, str], held_back: Set[Relation]
) -> dict[str, list[Statement]]:
    """Return each concept's relations as statements, in the order in which they are written."""
    by_concept = defaultdict(list)
    for relation in thesaurus.relations:
        source, kind, target = relation
        source_tag, target_tag = _RELATION_TAGS["loop" if relation in held_back else kind]
        by_concept[source].append(Statement(source_tag, headings[target]))
        if target_tag:
            by_concept[target].append(Statement(target_tag, headings[source]))
    for statements in by_concept.values():
        statements.sort(key=_rank_relation)
    return by_concept


def _rank_relation(statement: Statement) -> tuple[int, bytes]:
    return _TAG_ORDER.index(statement.tag), words.filing_key(statement.value)


def _describe_concept(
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
        elif value and isinstance(value, list):
            yield Statement(tag, " ".join(value))
        elif tag == "TERM CODE" and value is not None:
            yield Statement(tag, f"{value:07}")
        elif value and tag in details.MARKS:
            yield Statement(tag, "")
        elif value:
            yield Statement(tag, value)


def _build_references(thesaurus: Thesaurus, headings: dict[str, str]) -> Iterator[Cluster]:
    """Yield a USE cluster for each UF label, wherever a heading can say just the same."""
    by_spelling: defaultdict[str, list[tuple[EntryTerm, str]]] = defaultdict(list)
    for key, concept in thesaurus.concepts.items():
        for entry in concept.entries:
            if entry.kind in _REFERENCE_TAGS and not concept.retired:
                by_spelling[words.normalize_spelling(entry.label)].append((entry, headings[key]))
    taken = {settings.HEADING, *map(words.normalize_spelling, headings.values())}
    for spelling, meanings in by_spelling.items():
        entry, _ = meanings[0]
        variants = {(other.label, other.kind, other.language) for other, _ in meanings}
        if variants != {(entry.label, entry.kind, "")}:
            continue
        if spelling in taken or not _can_be_heading(entry.label):
            continue
        statements = [Statement(_REFERENCE_TAGS[entry.kind], heading) for _, heading in meanings]
        if entry.term_code is not None:
            statements.append(Statement("TERM CODE", f"{entry.term_code:07}"))
        yield Cluster(entry.label, 0, statements)
