"""Lets the pages of the apps below show searches and link to them."""

from typing import Any

from django import template
from django.urls import reverse
from django.utils.http import urlencode

from catalog.documents.models import Assignment
from catalog.documents.queries import visible_documents
from catalog.search.syntax import Clause, write
from catalog.thesaurus.models import Term

register = template.Library()
SHOWN = 10


@register.filter
def search_url(term: Term, field: str = "term") -> str:
    query = {"q": write(Clause(field, term.label))}
    return f"{reverse('search:results')}?{urlencode(query)}"


@register.simple_tag(takes_context=True)
def documents_under(context: template.Context, term: Term) -> dict[str, Any]:
    visible = visible_documents(context["user"])
    generic = Assignment.objects.filter(term__closure_up__posts_on=term)
    posted = visible.filter(pk__in=generic.values("document"))
    return {
        "posted": posted.count(),
        "assigned": visible.filter(pk__in=term.assignments.values("document")).count(),
        "latest": posted.order_by("-pk").prefetch_related("authors")[:SHOWN],
    }
