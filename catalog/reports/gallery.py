"""Which indexes a person is offered, and in what order."""

from itertools import chain
from typing import Any, NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import Http404

from catalog.accounts.access import has_access
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.reports.browsing.kinds import BROWSABLE_KINDS
from catalog.reports.index import Index, get_index_class, list_indexes
from catalog.thesaurus.queries.preferences import shows_chemistry

GROUPS = {
    "By subject": ("subject-index", "dual-dictionary", "kwic-titles"),
    "By compound": ("kwic-names", "formula", "permuted-formula"),
    "By reference": ("author", "author-counts", "journal", "multipoint", "bibliography"),
    "The vocabulary": ("thesaurus", "hierarchy", "code-dictionary", "thesaurus-changes"),
    "Publications": ("bulletin", "volume"),
    "Working lists": ("invalid-terms", "validated-terms", "who-knows-what", "profile-form"),
}
OTHER_GROUP = "Other indexes"


class IndexCard(NamedTuple):
    """What a template shows of an index. Given the class itself, it would call it."""

    kind: str
    title: str
    purpose: str
    is_browsed: bool

    @classmethod
    def of(cls, index: type[Index[Any]]) -> "IndexCard":
        return cls(index.kind, index.title, index.purpose, index.kind in BROWSABLE_KINDS)


def list_in_gallery_order() -> list[type[Index[Any]]]:
    """Return the indexes as `GROUPS` lists them, and then any others by kind."""
    kinds = chain.from_iterable(GROUPS.values())
    ranks = {kind: rank for rank, kind in enumerate(kinds)}
    return sorted(list_indexes(), key=lambda index: (ranks.get(index.kind, len(ranks)), index.kind))


def group_cards_for(user: User | AnonymousUser) -> dict[str, list[IndexCard]]:
    """Return the cards of the indexes that the user is offered, by the name of their group."""
    is_chemistry_shown = shows_chemistry()
    groups: dict[str, list[IndexCard]] = {}
    for index in list_in_gallery_order():
        if has_access(user, index.access) and (is_chemistry_shown or not index.is_chemical):
            groups.setdefault(_find_group(index.kind), []).append(IndexCard.of(index))
    return groups


def _find_group(kind: str) -> str:
    for group, kinds in GROUPS.items():
        if kind in kinds:
            return group
    return OTHER_GROUP


def get_offered_index(kind: str, user: User | AnonymousUser) -> type[Index[Any]]:
    """Return the index of this kind, if it is in the user's gallery.

    Raise `Http404` or `PermissionDenied` if it is not.
    """
    try:
        index = get_index_class(kind)
    except Refusal as refusal:
        raise Http404 from refusal
    if index.is_chemical and not shows_chemistry():
        raise Http404
    if not has_access(user, index.access):
        raise PermissionDenied
    return index
