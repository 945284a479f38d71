"""The menu at the head of every page."""

from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from catalog.accounts.access import Access, may
from catalog.thesaurus.preferences import shows_chemistry
from sdi.queries import unread_count

MENU = (
    ("Search", "search:results", Access.VISITOR),
    ("Thesaurus", "thesaurus:browse", Access.VISITOR),
    ("Printed indexes", "reports:gallery", Access.VISITOR),
    ("Alerts", "sdi:inbox", Access.READER),
    ("Indexing", "documents:desk", Access.INDEXER),
    ("Curation", "admin:index", Access.CURATOR),
)
SHOWN_UNDER = {"suggest": "documents"}


def navigation(request: HttpRequest) -> dict[str, Any]:
    user = getattr(request, "user", None)
    app = request.resolver_match.namespace if request.resolver_match else ""
    menu = [
        {
            "label": label,
            "url": reverse(route),
            "current": route.split(":")[0] == SHOWN_UNDER.get(app, app),
            # Lazy, as most of what is rendered is part of a page and has no menu.
            "unread": cache(lambda: unread_count(user)) if route == "sdi:inbox" else None,
        }
        for label, route, access in MENU
        if user is not None and may(user, access)
    ]
    return {
        "library_name": settings.LIBRARY_NAME,
        "menu": menu,
        "chemistry": SimpleLazyObject(shows_chemistry),
    }
