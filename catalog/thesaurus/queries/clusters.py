"""A term's cluster: all that the thesaurus says of it, in the order of Horvath's use codes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from catalog.accounts.access import Access, has_access
from catalog.accounts.models import User
from catalog.thesaurus.models import EntryTerm, Note, Relation, Term


class UseCode(Enum):
    """The kinds of line in a cluster, in order. Those that Horvath gave no number come last."""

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


_USE_CODES_AT_SOURCE: dict[str, UseCode] = {
    Relation.Kind.POST_ON: UseCode.POST_ON,
    Relation.Kind.RELATED: UseCode.RELATED,
    Relation.Kind.SEE_ALSO: UseCode.SEE_ALSO,
    Relation.Kind.GHOST: UseCode.GHOST,
    Relation.Kind.INDEX_ALSO: UseCode.INDEX_ALSO,
}
_USE_CODES_AT_TARGET: dict[str, UseCode] = {
    Relation.Kind.POST_ON: UseCode.GENERIC_TO,
    Relation.Kind.RELATED: UseCode.RELATED,
    Relation.Kind.SEE_ALSO: UseCode.SEE_ALSO_FROM,
    Relation.Kind.GHOST: UseCode.GHOST_FROM,
    Relation.Kind.INDEX_ALSO: UseCode.INDEX_ALSO_FROM,
}
_UNPRINTED = (UseCode.GHOST, UseCode.GHOST_FROM)


class ClusterLine(NamedTuple):
    """One related term, or one entry term, of a cluster."""

    label: str
    term: Term | None = None  # None for an entry term.
    language: str = ""
    others: tuple[Term, ...] = ()  # The other terms that the entry term leads to.
    is_compound: bool = False
    entry: EntryTerm | None = None

    @property
    def term_code(self) -> str:
        heading = self.term or self.entry
        if heading is None:
            return ""
        return heading.printed_code


Cluster = dict[UseCode, list[ClusterLine]]


def load_cluster(term: Term, printed: bool = False) -> Cluster:
    return load_clusters([term.pk], printed)[term.pk]


def load_clusters(term_ids: Iterable[int], printed: bool = False) -> dict[int, Cluster]:
    """Return the cluster of each term, by its id, in four queries.

    Hidden entries are never in a cluster, nor are ghost post-ons in a `printed` one.
    """
    clusters: dict[int, Cluster] = {term_id: defaultdict(list) for term_id in term_ids}
    shown = EntryTerm.objects.filter(term__among=clusters).exclude(kind=EntryTerm.Kind.HIDDEN)
    entries = list(shown.select_related("term"))
    other_terms = find_other_terms(entries)
    for entry in entries:
        line = ClusterLine(
            entry.label,
            language=entry.language,
            others=other_terms[entry.pk],
            is_compound=entry.kind == EntryTerm.Kind.PART,
            entry=entry,
        )
        if entry.kind == EntryTerm.Kind.TRANSLATION:
            clusters[entry.term_id][UseCode.TRANSLATION].append(line)
        else:
            clusters[entry.term_id][UseCode.SEEN_FROM].append(line)

    related = sorted(_find_related_terms(clusters), key=lambda row: _get_sort_key(row[2]))
    for term_id, use_code, other_term in related:
        if other_term.retired or (printed and use_code in _UNPRINTED):
            continue
        clusters[term_id][use_code].append(ClusterLine(other_term.printed_label, other_term))
    return {term_id: _order_by_use_code(cluster) for term_id, cluster in clusters.items()}


def find_other_terms(entries: list[EntryTerm]) -> dict[int, tuple[Term, ...]]:
    """Return the other terms that each entry term leads to, by its id.

    These are the other parts of a compound reference, or the other meanings of a synonym.
    """
    match_keys = {entry.match_key for entry in entries}
    alike = EntryTerm.objects.filter(match_key__among=match_keys)
    terms_by_reference: defaultdict[tuple[int, str, str], set[Term]] = defaultdict(set)
    for entry in alike.exclude(kind=EntryTerm.Kind.TRANSLATION).select_related("term"):
        if not entry.term.retired:
            terms_by_reference[_identify_reference(entry)].add(entry.term)

    other_terms = {}
    for entry in entries:
        terms = terms_by_reference[_identify_reference(entry)] - {entry.term}
        other_terms[entry.pk] = tuple(sorted(terms, key=_get_sort_key))
    return other_terms


def get_visible_notes(term: Term, user: User | AnonymousUser) -> QuerySet[Note]:
    """Return the term's notes that this user may read. Editorial notes are for curators."""
    notes = term.notes.all()
    if has_access(user, Access.CURATOR):
        return notes
    return notes.exclude(kind=Note.Kind.EDITORIAL)


def _identify_reference(entry: EntryTerm) -> tuple[int, str, str]:
    # Case tells synonyms apart (CO, Co), but not the parts of one compound reference.
    if entry.kind == EntryTerm.Kind.PART:
        return entry.term.vocabulary_id, entry.kind, entry.match_key
    return entry.term.vocabulary_id, entry.kind, entry.label


def _find_related_terms(term_ids: Iterable[int]) -> Iterator[tuple[int, UseCode, Term]]:
    """Yield a term's id, the use code and the other term, for each relation of these terms."""
    for relation in Relation.objects.filter(source__among=term_ids).select_related("target"):
        if relation.kind in _USE_CODES_AT_SOURCE:
            yield relation.source_id, _USE_CODES_AT_SOURCE[relation.kind], relation.target
    for relation in Relation.objects.filter(target__among=term_ids).select_related("source"):
        if relation.kind in _USE_CODES_AT_TARGET:
            yield relation.target_id, _USE_CODES_AT_TARGET[relation.kind], relation.source


def _order_by_use_code(cluster: Cluster) -> Cluster:
    return {use_code: cluster[use_code] for use_code in UseCode if use_code in cluster}


def _get_sort_key(term: Term) -> tuple[bytes, int]:
    return bytes(term.filing_key), term.pk
