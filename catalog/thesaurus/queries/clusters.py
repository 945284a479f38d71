"""A term's cluster: all that the thesaurus says of it, in the order of Horvath's use codes."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

from catalog.thesaurus.models import EntryTerm, Relation, Term


class UseCode(Enum):
    """The kinds of line, in order. Those with no use code come last."""

    SEEN_FROM = (2, "SF", "Seen from")
    POST_ON = (3, "PO", "Post on")
    GENERIC_TO = (4, "GT", "Generic to")
    RELATED = (5, "RT", "Related terms")
    SEE_ALSO = (7, "SA", "See also")
    GHOST = (8, "", "Ghost post-on")
    GHOST_FROM = (None, "", "Ghost post-on from")
    SEE_ALSO_FROM = (None, "", "See also from")
    INDEX_ALSO = (None, "", "Index also")
    INDEX_ALSO_FROM = (None, "", "Index also from")
    TRANSLATION = (None, "", "In other languages")

    def __init__(self, code: int | None, tag: str, caption: str) -> None:
        self.code = code
        self.tag = tag
        self.caption = caption


# How a relation reads from its source, and from its target.
_READINGS: dict[str, tuple[UseCode, UseCode]] = {
    Relation.Kind.POST_ON: (UseCode.POST_ON, UseCode.GENERIC_TO),
    Relation.Kind.RELATED: (UseCode.RELATED, UseCode.RELATED),
    Relation.Kind.SEE_ALSO: (UseCode.SEE_ALSO, UseCode.SEE_ALSO_FROM),
    Relation.Kind.GHOST: (UseCode.GHOST, UseCode.GHOST_FROM),
    Relation.Kind.INDEX_ALSO: (UseCode.INDEX_ALSO, UseCode.INDEX_ALSO_FROM),
}
_UNPRINTED = (UseCode.GHOST, UseCode.GHOST_FROM)


class ClusterLine(NamedTuple):
    label: str
    term: Term | None = None  # None for an entry term.
    language: str = ""
    others: tuple[Term, ...] = ()  # The other terms that the entry term leads to.
    is_compound: bool = False
    entry: EntryTerm | None = None

    @property
    def term_code(self) -> str:
        heading = self.term or self.entry
        return heading.printed_code if heading else ""


Cluster = dict[UseCode, list[ClusterLine]]


def load_cluster(term: Term, printed: bool = False) -> Cluster:
    return load_clusters([term.pk], printed)[term.pk]


def load_clusters(term_ids: Iterable[int], printed: bool = False) -> dict[int, Cluster]:
    """In four queries. Hidden entries are never in a cluster, nor ghosts in a `printed` one."""
    lines: dict[int, Cluster] = {term_id: defaultdict(list) for term_id in term_ids}
    entries = EntryTerm.objects.filter(term__among=lines).exclude(kind=EntryTerm.Kind.HIDDEN)
    others = find_other_terms(listed := list(entries.select_related("term")))
    for entry in listed:
        use = UseCode.TRANSLATION if entry.kind == EntryTerm.Kind.TRANSLATION else UseCode.SEEN_FROM
        is_compound = entry.kind == EntryTerm.Kind.PART
        line = ClusterLine(entry.label, None, entry.language, others[entry.pk], is_compound, entry)
        lines[entry.term_id][use].append(line)

    for term_id, use, other in sorted(_related(lines), key=lambda row: _place(row[2])):
        if not other.retired and not (printed and use in _UNPRINTED):
            lines[term_id][use].append(ClusterLine(other.printed_label, other))
    return {
        term_id: {use: found[use] for use in UseCode if use in found}
        for term_id, found in lines.items()
    }


def find_other_terms(entries: list[EntryTerm]) -> dict[int, tuple[Term, ...]]:
    """For each entry: the other parts of its compound reference, or its other meanings."""

    def reference(entry: EntryTerm) -> tuple[int, str, str]:
        # Case tells synonyms apart (CO, Co), but not the parts of one reference.
        spelt = entry.match_key if entry.kind == EntryTerm.Kind.PART else entry.label
        return entry.term.vocabulary_id, entry.kind, spelt

    alike = EntryTerm.objects.filter(
        match_key__among={entry.match_key for entry in entries},
    ).exclude(kind=EntryTerm.Kind.TRANSLATION)
    terms: defaultdict[tuple[int, str, str], set[Term]] = defaultdict(set)
    for entry in alike.select_related("term"):
        if not entry.term.retired:
            terms[reference(entry)].add(entry.term)
    return {
        entry.pk: tuple(sorted(terms[reference(entry)] - {entry.term}, key=_place))
        for entry in entries
    }


def _related(term_ids: Iterable[int]) -> list[tuple[int, UseCode, Term]]:
    outward = Relation.objects.filter(source__among=term_ids).select_related("target")
    inward = Relation.objects.filter(target__among=term_ids).select_related("source")
    return [
        *((r.source_id, _READINGS[r.kind][0], r.target) for r in outward if r.kind in _READINGS),
        *((r.target_id, _READINGS[r.kind][1], r.source) for r in inward if r.kind in _READINGS),
    ]


def _place(term: Term) -> tuple[bytes, int]:
    return bytes(term.filing_key), term.pk
