"""The who-knows-what page, and each person's choice to be on it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from sdi.forms import get_terms_by_ids
from sdi.profiles.weighted_terms import join_labels
from sdi.who_knows import find_experts_by_term, is_listed, set_listed

PAGE_SIZE = 50


@open_to(Access.READER)
def who_knows(request: HttpRequest) -> HttpResponse:
    typed = words.tidy(request.GET.get("q", ""))
    similar = []
    if typed:
        terms = look_up(typed).terms
        if not terms:
            similar = find_similar_terms(typed)
    else:
        terms = get_terms_by_ids(request.GET.get("term", ""))
    term_ids = None  # All terms, unless some were asked for.
    if typed or terms:
        term_ids = {term.pk for term in terms}
    people_by_term = find_experts_by_term(term_ids)
    paginator = Paginator(list(people_by_term.items()), PAGE_SIZE)
    context = {
        "typed": typed or join_labels(terms),
        "terms": terms,
        "near": similar,
        "page": paginator.get_page(request.GET.get("page")),
        "is_listed": is_listed(get_signed_in_user(request)),
    }
    return render(request, "sdi/who_knows.html", context)


@open_to(Access.READER)
@require_POST
def choose_listing(request: HttpRequest) -> HttpResponse:
    listed = "listed" in request.POST
    set_listed(get_signed_in_user(request), listed)
    if listed:
        messages.success(request, "You now appear in who knows what.")
    else:
        messages.success(request, "You no longer appear in who knows what.")
    return redirect("sdi:who_knows")
