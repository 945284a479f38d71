"""The who-knows-what page, and each person's choice to be on it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, open_to, signed_in
from catalog.thesaurus.likeness import near_matches
from catalog.thesaurus.lookup import look_up
from sdi.forms import terms_with_keys
from sdi.interests import label_of
from sdi.who_knows import is_listed, set_listed, who_knows_what

PAGE_SIZE = 50


@open_to(Access.READER)
def who_knows(request: HttpRequest) -> HttpResponse:
    typed = words.tidy(request.GET.get("q", ""))
    terms = look_up(typed).terms if typed else terms_with_keys(request.GET.get("term", ""))
    found = who_knows_what({term.pk for term in terms} if typed or terms else None)
    context = {
        "typed": typed or label_of(terms),
        "terms": terms,
        "near": near_matches(typed) if typed and not terms else [],
        "page": Paginator(list(found.items()), PAGE_SIZE).get_page(request.GET.get("page")),
        "is_listed": is_listed(signed_in(request)),
    }
    return render(request, "sdi/who_knows.html", context)


@open_to(Access.READER)
@require_POST
def choose_listing(request: HttpRequest) -> HttpResponse:
    listed = "listed" in request.POST
    set_listed(signed_in(request), listed)
    messages.success(request, f"You {'now' if listed else 'no longer'} appear in who knows what.")
    return redirect("sdi:who_knows")
