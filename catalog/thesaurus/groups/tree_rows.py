"""The rows of one level of the tree: its groups, its guide terms and its terms."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from django.urls import reverse

from catalog.thesaurus import filing
from catalog.thesaurus.groups.queries import Group
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.models import Relation, Term, Vocabulary
from catalog.thesaurus.queries import tree


class TreeRow(NamedTuple):
    """A term or a group, with how many rows stand under it and where those are fetched."""

    term: Term | None
    size: int
    address: str
    group: Group | None = None
    rows: Sequence["TreeRow"] = ()  # Under a guide term, which is always open.


def make_term_rows(terms: Sequence[Term], level: tree.Level) -> list[TreeRow]:
    branches = [level.get_branch(term) for term in get_labels().show_all(terms)]
    rows = []
    for (term, numbers), count in zip(
        branches, tree.count_narrower_branches(branches), strict=True
    ):
        address = reverse("thesaurus:branch", args=[term.pk], query={"at": numbers})
        rows.append(TreeRow(term, count, address))
    return rows


def make_group_rows(groups: Sequence[Group], vocabulary: Vocabulary) -> list[TreeRow]:
    rows = []
    for group in groups:
        query = {"vocabulary": vocabulary.slug, "group": group.key}
        count = len(group.subgroups) + find_group_level(group).terms.count()
        rows.append(TreeRow(None, count, reverse("thesaurus:tree", query=query), group))
    return rows


def make_guide_rows(
    guides: Sequence[Group], level: tree.Level, vocabulary: Vocabulary, seen: set[Group]
) -> list[TreeRow]:
    """Return each guide term with those of the level's terms that are its members."""
    rows = []
    for guide in guides:
        if guide in seen:
            continue
        seen.add(guide)
        members = tree.Level(level.terms.filter(pk__among=guide.term_ids), level.numbers)
        below = make_term_rows(list(sort_terms(members, vocabulary, guide)), level)
        below += make_guide_rows(guide.subgroups, level, vocabulary, seen)
        if below:
            rows.append(TreeRow(None, len(below), "", guide, below))
    return rows


def find_group_level(group: Group) -> tree.Level:
    """Return the group's terms, without those that stand under another of them or in a subgroup."""
    term_ids = set(group.term_ids) - collect_term_ids(group.subgroups, without=group)
    post_ons = Relation.objects.filter(
        kind=Relation.Kind.POST_ON, source__among=term_ids, target__retired=False
    )
    for term_id, parent_id in post_ons.values_list("source", "target"):
        if parent_id in group.term_ids:
            term_ids.discard(term_id)
    return tree.Level(Term.objects.active().filter(pk__among=term_ids), {})


def collect_term_ids(groups: Collection[Group], without: Group | None = None) -> set[int]:
    """Return the ids of the terms in these groups and in all that are within them."""
    term_ids: set[int] = set()
    for group in groups:
        for nested in group.list_with_nested():
            if nested is not without:
                term_ids.update(nested.term_ids)
    return term_ids


def sort_terms(
    level: tree.Level, vocabulary: Vocabulary, group: Group | None = None
) -> Sequence[Term]:
    """Return the level's terms in their group's order, by decimal notation, or else as filed."""
    labels = get_labels()
    if group and group.is_ordered:
        return sorted(level.terms, key=lambda term: group.term_ids.index(term.pk))
    if not (labels.is_translated(vocabulary.pk) or vocabulary.decimal_notation):
        return level.terms  # type: ignore[return-value]  # The database cuts it into pages.
    terms = labels.show_in_order(level.terms)
    if vocabulary.decimal_notation:
        terms.sort(key=lambda term: filing.make_notation_key(term.notation, as_decimal=True))
    return terms
