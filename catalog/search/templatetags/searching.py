"""Template tags for search, which also let the pages of lower apps link to searches."""

from typing import Any

from django import template
from django.urls import reverse
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.documents.own_fields.queries import get_own_fields, is_staff
from catalog.search import scope
from catalog.search.fields import SEARCH_FIELDS, SearchField
from catalog.search.inverted import lists
from catalog.search.query.syntax import Clause, format_query
from catalog.thesaurus.models import Term

register = template.Library()
LATEST_DOCUMENTS_SHOWN = 10


@register.filter
def search_url(term: Term, field: str = "term") -> str:
    query = {"q": format_query(Clause(field, term.label)), "vocabulary": term.vocabulary.slug}
    return reverse("search:results", query=query)


@register.simple_tag
def search_fields() -> tuple[SearchField, ...]:
    return SEARCH_FIELDS


@register.simple_tag(takes_context=True)
def own_slugs(context: template.Context) -> list[str]:
    """Return the slugs of the library's own fields that the page's user may search."""
    if "user" not in context:
        return []
    return list(get_own_fields(is_staff(context["user"])))


@register.simple_tag(takes_context=True)
def documents_under(context: template.Context, term: Term) -> dict[str, Any]:
    """Return how many visible documents the term has, posted and assigned, and the latest."""
    visible = scope.visible(context["user"])
    posted = visible & scope.posted_on([term.pk], lists.GENERIC).get(term.pk, BitMap())
    assigned = visible & scope.posted_on([term.pk], lists.ASSIGNED).get(term.pk, BitMap())
    latest_ids = posted[-LATEST_DOCUMENTS_SHOWN:] if posted else ()
    latest = Document.objects.filter(pk__among=latest_ids).order_by("-pk")
    return {
        "posted": len(posted),
        "assigned": len(assigned),
        "latest": latest.prefetch_related("authors"),
    }
