from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, open_to, signed_in
from catalog.errors import Refusal
from sdi import queries
from sdi.models import MAX_NAME_LENGTH, Profile
from sdi.profile_views import list_address
from sdi.searches.forms import SearchForm
from sdi.searches.saving import save_search, selection_of


@open_to(Access.READER)
def search_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    rows = queries.profile_rows(Profile.objects.searches().filter(owner=user), user)
    return render(request, "sdi/searches/list.html", {"rows": rows})


@open_to(Access.READER)
def new_search(request: HttpRequest) -> HttpResponse:
    name = request.GET.get("q", "")[:MAX_NAME_LENGTH]
    return _edit(request, Profile(owner=signed_in(request), name=name), request.GET)


@open_to(Access.READER)
def edit_search(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _kept(request, pk)
    return _edit(request, profile, QueryDict(profile.search))


@open_to(Access.READER)
def run_search(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _kept(request, pk)
    try:
        selection = selection_of(QueryDict(profile.search))
    except Refusal as fault:
        messages.error(request, f"This search can no longer be run. {fault}")
        return redirect(profile)
    return redirect(reverse("search:results", query=selection.parameters))


def _kept(request: HttpRequest, pk: int) -> Profile:
    return get_object_or_404(queries.profiles_kept_by(signed_in(request)).searches(), pk=pk)


def _edit(request: HttpRequest, profile: Profile, given: QueryDict) -> HttpResponse:
    user = signed_in(request)
    heading = profile.name if profile.pk else "Save this search"
    form = SearchForm(profile, user, given, request.POST if request.method == "POST" else None)
    if form.is_valid():
        profile.name, profile.owner = form.cleaned_data["name"], form.chosen_owner
        try:
            save_search(profile, form.parameters(), alert=form.cleaned_data["alert"])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"The search “{profile}” was saved.")
            return redirect(list_address(profile, user))
    context = {"profile": profile, "heading": heading, "form": form}
    return render(request, "sdi/searches/form.html", context)
