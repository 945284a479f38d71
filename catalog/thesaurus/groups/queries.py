"""A vocabulary's groups and guide terms, read from the statements that SKOS files brought.

Nothing more is stored, so they follow an import, a merge and the undoing of either.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import sha256

from django.db.models import Count, Max, Q

from catalog.formats.thesaurus.records import Graph
from catalog.formats.thesaurus.skos import graphs, names
from catalog.formats.thesaurus.skos.collections import ARRAY, SkosCollection, read_collections
from catalog.thesaurus import filing
from catalog.thesaurus.languages.labels import Label, choose_label, get_labels
from catalog.thesaurus.models import Description, ImportRecord, Relation, Term, Vocabulary
from catalog.thesaurus.skos.queries import find_merged_terms, find_term_ids, load_imported_graph

# A description that says anything of a collection holds one of these.
_SIGNS = ("#member", "Collection> ", "skos-thes#")
_NAMING = (names.LABELS["preferred"], names.LABEL, names.TITLE)
_GUIDE_LABEL = re.compile(r"^<.*>$|^\(.*\)$|\bby\b")  # As in "milk by source animal".


@dataclass(frozen=True)
class StatedGroup:
    """A collection as its file states it."""

    collection: SkosCollection
    labels: list[Label]
    notation: str
    is_array: bool = False  # Typed or named as a guide term.


@dataclass(eq=False)
class Group:
    """A named collection of terms. One that divides a term's narrower terms is a guide term."""

    key: str  # Names it in an address.
    label: str
    notation: str
    is_ordered: bool
    term_ids: list[int] = field(default_factory=list)
    subgroups: list["Group"] = field(default_factory=list)
    parents: list["Group"] = field(default_factory=list)
    superordinate_ids: list[int] = field(default_factory=list)

    def __str__(self) -> str:
        return f"{self.notation} {self.label}".strip()

    def list_with_nested(self) -> list["Group"]:
        """Return the group and all that are within it, each once."""
        groups = [self]
        for group in groups:
            groups += [subgroup for subgroup in group.subgroups if subgroup not in groups]
        return groups


def list_groups(vocabulary: Vocabulary) -> list[Group]:
    """Return the vocabulary's named groups in order, in the reader's language."""
    stated = _read_groups(vocabulary.pk, _get_stamp(vocabulary))
    groups = {}
    for node, group in stated.items():
        if group.labels or group.notation:
            key = sha256(node.encode()).hexdigest()[:16]
            label = _choose_name(group.labels, vocabulary)
            groups[node] = Group(key, label, group.notation, group.collection.is_ordered)
    if not groups:
        return []

    nodes: set[str] = set()
    for group in stated.values():
        nodes.update(group.collection.members, group.collection.superordinates)
    term_ids = _find_current_term_ids(vocabulary, nodes - stated.keys())
    for node, named in groups.items():
        members = _list_members(stated, groups.keys(), node)
        named.term_ids = _pick(term_ids, members)
        named.superordinate_ids = _pick(term_ids, stated[node].collection.superordinates)
        named.subgroups = [groups[member] for member in members if member in groups]
        for subgroup in named.subgroups:
            subgroup.parents.append(named)

    _place_arrays([named for node, named in groups.items() if stated[node].is_array])

    ordered = _sort_groups(groups.values(), vocabulary)
    for named in ordered:
        if not named.is_ordered:
            named.subgroups.sort(key=ordered.index)
    return ordered


def list_groups_of(term: Term) -> list[Group]:
    return [group for group in list_groups(term.vocabulary) if term.pk in group.term_ids]


def _place_arrays(arrays: list[Group]) -> None:
    """Put each guide term that its file has not placed under the parent of all its members.

    Plain SKOS cannot link a collection to a concept, so only the members say where it stands.
    """
    members = {}
    for array in arrays:
        if not (array.superordinate_ids or array.parents):
            members[array] = {pk for group in array.list_with_nested() for pk in group.term_ids}
    if not members:
        return
    post_ons = Relation.objects.filter(
        kind=Relation.Kind.POST_ON,
        source__among=set().union(*members.values()),
        target__retired=False,
    )
    parent_ids = defaultdict(set)
    for term_id, parent_id in post_ons.values_list("source", "target"):
        parent_ids[term_id].add(parent_id)
    for array, term_ids in members.items():
        if term_ids:
            array.superordinate_ids = sorted(set.intersection(*(parent_ids[pk] for pk in term_ids)))


def _get_stamp(vocabulary: Vocabulary) -> tuple[object, ...]:
    """Return a value that changes whenever the vocabulary's statements do."""
    rows = Description.objects.filter(vocabulary=vocabulary).aggregate(Count("pk"), Max("pk"))
    imports = ImportRecord.objects.filter(vocabulary=vocabulary).aggregate(Max("change__made_at"))
    return vocabulary.uri, *rows.values(), *imports.values()


@lru_cache(maxsize=32)
def _read_groups(vocabulary_id: int, stamp: tuple[object, ...]) -> dict[str, StatedGroup]:
    condition = Q()
    for sign in _SIGNS:
        condition |= Q(statements__contains=sign)
    rows = Description.objects.filter(vocabulary=vocabulary_id).order_by("pk")
    if not rows.filter(condition).exists():
        return {}
    graph = load_imported_graph(Vocabulary(pk=vocabulary_id))
    groups = {}
    for node, collection in read_collections(graph).items():
        notations = _read_texts(graph, node, [names.DETAILS["notation"]])
        notation = notations[0].text if notations else ""
        labels = _read_labels(graph, node)
        is_array = (names.TYPE, ARRAY) in graph[node]
        is_array |= any(_GUIDE_LABEL.search(label.text) for label in labels)
        groups[node] = StatedGroup(collection, labels, notation, is_array)
    return groups


def _read_labels(graph: Graph, node: str) -> list[Label]:
    labels = _read_texts(graph, node, _NAMING)
    for resource in graphs.get_objects(graph, node, names.XL_LABELS["preferred"]):
        labels += _read_texts(graph, resource, [names.LITERAL_FORM])
    return labels


def _read_texts(graph: Graph, node: str, predicates: Iterable[str]) -> list[Label]:
    texts = []
    for predicate in predicates:
        for value in filter(graphs.is_literal, graphs.get_objects(graph, node, predicate)):
            texts.append(Label(graphs.get_text(value), graphs.get_language(value)))
    return texts


def _choose_name(labels: list[Label], vocabulary: Vocabulary) -> str:
    if not labels:
        return ""
    shown = get_labels()
    tagged = [Label(text, language or vocabulary.language) for text, language in labels]
    label = choose_label(tagged, vocabulary.language)
    if shown.language:
        label = choose_label([label, *tagged], shown.language)
    return shown.mark(label.text, label.language, vocabulary.pk)


def _find_current_term_ids(vocabulary: Vocabulary, nodes: set[str]) -> dict[str, int]:
    """Return the id of the term that stands for each node now."""
    terms = vocabulary.terms.filter(uri__among=[node[1:-1] for node in nodes]).order_by()
    term_ids = {f"<{uri}>": pk for uri, pk in terms.values_list("uri", "pk")}
    if nodes - term_ids.keys():  # A curator may have changed a URI.
        term_ids = find_term_ids(vocabulary)
    merged = find_merged_terms(vocabulary)
    return {node: merged.get(pk, pk) for node, pk in term_ids.items()}


def _list_members(stated: dict[str, StatedGroup], named: Collection[str], node: str) -> list[str]:
    """Return a collection's members, with those of the nameless collections within it."""
    members = dict.fromkeys(stated[node].collection.members)
    waiting = [member for member in members if member in stated and member not in named]
    while waiting:
        for member in stated[waiting.pop()].collection.members:
            if member not in members and member in stated and member not in named:
                waiting.append(member)
            members[member] = None
    return [member for member in members if member != node]


def _pick(term_ids: dict[str, int], nodes: list[str]) -> list[int]:
    return list(dict.fromkeys(term_ids[node] for node in nodes if node in term_ids))


def _sort_groups(groups: Iterable[Group], vocabulary: Vocabulary) -> list[Group]:
    language = get_labels().get_language(vocabulary.pk)

    def make_key(group: Group) -> tuple[bytes, bytes]:
        notation_key = filing.make_notation_key(group.notation, vocabulary.decimal_notation)
        return notation_key, filing.compute_place(group.label, language=language).key

    return sorted(groups, key=make_key)
