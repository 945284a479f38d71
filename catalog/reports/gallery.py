"""Which indexes a person is offered, and in what order."""

from typing import Any, NamedTuple

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import Http404

from catalog.accounts.access import may
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.reports.browsing.kinds import BROWSABLE_KINDS
from catalog.reports.index import Index, get_index_class, list_indexes
from catalog.thesaurus.preferences import shows_chemistry

GROUPS = {
    "By subject": ("dual-dictionary", "kwic-titles"),
    "By compound": ("kwic-names", "formula", "permuted-formula"),
    "By reference": ("author", "author-counts", "journal", "multipoint", "bibliography"),
    "The vocabulary": ("thesaurus", "hierarchy", "code-dictionary"),
    "Publications": ("bulletin", "volume"),
    "Working lists": ("invalid-terms", "validated-terms", "who-knows-what", "profile-form"),
}
OTHER_GROUP = "Other indexes"
_GROUP_OF = {kind: group for group, kinds in GROUPS.items() for kind in kinds}


class IndexCard(NamedTuple):
    """An index for a template, which would call the class itself."""

    kind: str
    title: str
    purpose: str
    is_browsed: bool

    @classmethod
    def of(cls, index: type[Index[Any]]) -> "IndexCard":
        return cls(index.kind, index.title, index.purpose, index.kind in BROWSABLE_KINDS)


def list_in_gallery_order() -> list[type[Index[Any]]]:
    rank = {kind: place for place, kind in enumerate(_GROUP_OF)}
    return sorted(list_indexes(), key=lambda index: (rank.get(index.kind, len(rank)), index.kind))


def group_cards_for(user: User | AnonymousUser) -> dict[str, list[IndexCard]]:
    """By group."""
    chemistry = shows_chemistry()
    groups: dict[str, list[IndexCard]] = {}
    for index in list_in_gallery_order():
        if may(user, index.access) and (chemistry or not index.is_chemical):
            groups.setdefault(_GROUP_OF.get(index.kind, OTHER_GROUP), []).append(
                IndexCard.of(index)
            )
    return groups


def get_offered_index(kind: str, user: User | AnonymousUser) -> type[Index[Any]]:
    """Raises `Http404` or `PermissionDenied` for an index that is not in the person's gallery."""
    try:
        index = get_index_class(kind)
    except Refusal as refusal:
        raise Http404 from refusal
    if index.is_chemical and not shows_chemistry():
        raise Http404
    if not may(user, index.access):
        raise PermissionDenied
    return index
