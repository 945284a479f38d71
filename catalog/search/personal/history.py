"""A person's numbered searches. A search is kept, never its hits."""

from django.db import transaction
from django.db.models import QuerySet

from catalog.search.personal.models import PastSearch
from catalog.search.personal.owners import Owner
from catalog.search.selection import Selection

MOST_SEARCHES = 200


def get_searches(owner: Owner) -> QuerySet[PastSearch]:
    """Return the person's searches, the newest first."""
    return PastSearch.objects.filter(**owner).order_by("-number")


def record_search(owner: Owner, typed: str, selection: Selection) -> PastSearch:
    """Give the search the next number. One that is in the history already keeps its own."""
    address = selection.parameters.urlencode()
    searches = get_searches(owner)
    if known := searches.filter(address=address).first():
        return known
    with transaction.atomic():
        number = (searches.values_list("number", flat=True).first() or 0) + 1
        searches.filter(number__lte=number - MOST_SEARCHES).delete()
        return PastSearch.objects.create(**owner, number=number, typed=typed, address=address)


def clear_history(owner: Owner) -> None:
    get_searches(owner).delete()
