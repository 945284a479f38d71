"""The context that every page gets: the library's name and the menu."""

from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.functional import SimpleLazyObject

from catalog.accounts.access import Access, has_access
from catalog.thesaurus.queries.preferences import shows_chemistry
from indexer.manual.topics import get_help_url
from sdi.queries import count_unread_notices

MENU = (
    ("Search", "search:results", Access.VISITOR),
    ("Thesaurus", "thesaurus:browse", Access.VISITOR),
    ("Printed indexes", "reports:gallery", Access.VISITOR),
    ("Alerts", "sdi:inbox", Access.READER),
    ("Indexing", "documents:desk", Access.INDEXER),
    ("Curation", "admin:index", Access.CURATOR),
)
# Pages with no menu item of their own mark that of another URL namespace as current.
PARENT_NAMESPACES = {"suggest": "documents"}


def navigation(request: HttpRequest) -> dict[str, Any]:
    return {
        "library_name": settings.LIBRARY_NAME,
        "menu": _build_menu(request),
        "help_url": get_help_url(request),
        "chemistry": SimpleLazyObject(shows_chemistry),
    }


def _build_menu(request: HttpRequest) -> list[dict[str, Any]]:
    user = getattr(request, "user", None)
    if user is None:
        return []
    namespace = request.resolver_match.namespace if request.resolver_match else ""
    namespace = PARENT_NAMESPACES.get(namespace, namespace)

    menu = []
    for label, route, access in MENU:
        if not has_access(user, access):
            continue
        item: dict[str, Any] = {
            "label": label,
            "url": reverse(route),
            "current": route.split(":")[0] == namespace,
            "unread": None,
        }
        if route == "sdi:inbox":
            # Lazy, as most of what is rendered is part of a page and has no menu.
            item["unread"] = cache(lambda: count_unread_notices(user))
        menu.append(item)
    return menu
