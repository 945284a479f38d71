"""The pages that list, save, edit and run saved searches."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents.own_fields.queries import is_staff
from catalog.errors import Refusal
from catalog.search.plain.translation import Reading, is_exact_query
from sdi import queries
from sdi.models import MAX_NAME_LENGTH, Profile
from sdi.searches.editing import load_selection, save_search
from sdi.searches.forms import SearchForm
from sdi.views.profiles import get_list_url


@open_to(Access.READER)
def search_list(request: HttpRequest) -> HttpResponse:
    user = get_signed_in_user(request)
    rows = queries.build_profile_rows(Profile.objects.searches().filter(owner=user), user)
    return render(request, "sdi/searches/list.html", {"rows": rows})


@open_to(Access.READER)
def new_search(request: HttpRequest) -> HttpResponse:
    name = (request.GET.get("name") or request.GET.get("q", ""))[:MAX_NAME_LENGTH]
    return _handle_form(request, Profile(owner=get_signed_in_user(request), name=name), request.GET)


@open_to(Access.READER)
def edit_search(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _get_search_or_404(request, pk)
    return _handle_form(request, profile, QueryDict(profile.search))


@open_to(Access.READER)
def run_search(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _get_search_or_404(request, pk)
    try:
        selection = load_selection(QueryDict(profile.search), for_staff=is_staff(profile.owner))
    except Refusal as refusal:
        messages.error(request, f"This search can no longer be run. {refusal}")
        return redirect(profile)
    parameters = selection.parameters.copy()
    if selection.text and not is_exact_query(selection.text):
        parameters["read"] = Reading.EXACT  # The page must show what the alert finds.
    return redirect(reverse("search:results", query=parameters))


def _get_search_or_404(request: HttpRequest, pk: int) -> Profile:
    return get_object_or_404(
        queries.get_managed_profiles(get_signed_in_user(request)).searches(), pk=pk
    )


def _handle_form(request: HttpRequest, profile: Profile, parameters: QueryDict) -> HttpResponse:
    user = get_signed_in_user(request)
    heading = profile.name if profile.pk else "Save this search"
    form = SearchForm(profile, user, parameters, request.POST if request.method == "POST" else None)
    if form.is_valid():
        profile.name = form.cleaned_data["name"]
        profile.owner = form.chosen_owner
        try:
            save_search(profile, form.parameters(), alert=form.cleaned_data["alert"])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, f"The search “{profile}” was saved.")
            return redirect(get_list_url(profile, user))
    context = {"profile": profile, "heading": heading, "form": form}
    return render(request, "sdi/searches/form.html", context)
