"""Lets the pages of the apps below show searches and link to them."""

from typing import Any

from django import template
from django.urls import reverse
from pyroaring import BitMap

from catalog.documents.models import Document
from catalog.search import scope
from catalog.search.inverted import lists
from catalog.search.syntax import Clause, write
from catalog.thesaurus.models import Term

register = template.Library()
SHOWN = 10


@register.filter
def search_url(term: Term, field: str = "term") -> str:
    query = {"q": write(Clause(field, term.label)), "vocabulary": term.vocabulary.slug}
    return reverse("search:results", query=query)


@register.simple_tag(takes_context=True)
def documents_under(context: template.Context, term: Term) -> dict[str, Any]:
    visible = scope.visible(context["user"])
    posted, assigned = (
        visible & scope.posted_on([term.pk], field).get(term.pk, BitMap())
        for field in (lists.GENERIC, lists.ASSIGNED)
    )
    latest = Document.objects.filter(pk__among=posted[-SHOWN:] if posted else ()).order_by("-pk")
    return {
        "posted": len(posted),
        "assigned": len(assigned),
        "latest": latest.prefetch_related("authors"),
    }
