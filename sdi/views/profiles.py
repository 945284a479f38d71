"""The pages that list and edit profiles. Only the owner and the curators can open one."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.languages.labels import show
from catalog.thesaurus.models import Role
from sdi import queries
from sdi.forms import ProfileForm, build_term_formset, get_terms_by_ids
from sdi.models import MAX_NAME_LENGTH, MAX_WEIGHT, Profile
from sdi.profiles import feedback
from sdi.profiles.editing import save_profile, set_paused
from sdi.profiles.weighted_terms import WeightedTerm, clean_weighted_terms, get_hit_level_warning


def get_list_url(profile: Profile, user: User) -> str:
    """Return the URL of the list on which this user finds the profile."""
    if profile.owner != user:
        return reverse("sdi:everyone", query={"person": profile.owner_id})
    if profile.search:
        return reverse("sdi:searches")
    return reverse("sdi:profiles")


@open_to(Access.READER)
def profile_list(request: HttpRequest) -> HttpResponse:
    user = get_signed_in_user(request)
    rows = queries.build_profile_rows(Profile.objects.weighted().filter(owner=user), user)
    return render(request, "sdi/profiles.html", {"rows": rows})


@open_to(Access.READER)
def new_profile(request: HttpRequest) -> HttpResponse:
    terms = get_terms_by_ids(request.GET.get("term", ""))
    name = show(terms[0]).label[:MAX_NAME_LENGTH] if terms else ""
    profile = Profile(owner=get_signed_in_user(request), name=name)
    return _handle_form(request, profile, [WeightedTerm((term,), MAX_WEIGHT) for term in terms])


@open_to(Access.READER)
def edit_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _get_profile_or_404(request, pk)
    if profile.search:
        return redirect(profile)
    return _handle_form(request, profile, queries.get_weighted_terms([pk])[pk])


@open_to(Access.READER)
@require_POST
def pause_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _get_profile_or_404(request, pk)
    set_paused(profile, "resume" not in request.POST)
    if profile.paused:
        messages.success(request, f"“{profile}” gets no notices until it is resumed.")
    else:
        messages.success(request, f"“{profile}” gets notices from now on.")
    return redirect(get_list_url(profile, get_signed_in_user(request)))


@open_to(Access.READER)
@require_POST
def accept_proposal(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(
        queries.get_managed_profiles(get_signed_in_user(request)).weighted(), pk=pk
    )
    try:
        line = feedback.accept_proposal(profile, request.POST.get("proposal", "")).interest
        messages.success(request, f"“{line.label}” now has the weight {line.weight:+}.")
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    return redirect(profile)


@open_to(Access.READER)
def delete_profile(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_signed_in_user(request)
    profile = _get_profile_or_404(request, pk)
    if request.method == "POST":
        profile.delete()
        messages.success(request, f"The {profile.kind} “{profile}” was deleted.")
        return redirect(get_list_url(profile, user))
    count = queries.get_managed_notices(user).filter(profile=profile).count()
    return render(request, "sdi/delete_profile.html", {"profile": profile, "notice_count": count})


def _get_profile_or_404(request: HttpRequest, pk: int) -> Profile:
    return get_object_or_404(queries.get_managed_profiles(get_signed_in_user(request)), pk=pk)


def _handle_form(
    request: HttpRequest, profile: Profile, initial_terms: list[WeightedTerm]
) -> HttpResponse:
    user = get_signed_in_user(request)
    heading = profile.name if profile.pk else "New profile"
    proposals = feedback.propose_changes(profile) if profile.pk else []
    if request.method == "POST":
        form = ProfileForm(profile, user, request.POST)
        lines = build_term_formset(data=request.POST)
        are_lines_valid = lines.is_valid()  # Even if the form is not, so that all errors show.
        if form.is_valid() and are_lines_valid:
            weighted_terms = [line.interest for line in lines if line.interest]
            try:
                return _save(request, profile, form, weighted_terms)
            except Refusal as refusal:
                form.add_error(None, str(refusal))
    else:
        form = ProfileForm(profile, user)
        form.initial = {**form.initial, "owner": request.GET.get("person", user.pk)}
        lines = build_term_formset(initial_terms)
    context = {
        "profile": profile,
        "heading": heading,
        "form": form,
        "lines": lines,
        "proposals": proposals,
        "has_roles": Role.objects.exists(),
        "list_address": get_list_url(profile, user),
    }
    return render(request, "sdi/profile.html", context)


def _save(
    request: HttpRequest, profile: Profile, form: ProfileForm, weighted_terms: list[WeightedTerm]
) -> HttpResponse:
    profile.name = form.cleaned_data["name"]
    profile.hit_level = form.cleaned_data["hit_level"]
    profile.owner = form.chosen_owner
    save_profile(profile, weighted_terms)
    messages.success(request, f"The profile “{profile}” was saved.")
    if warning := get_hit_level_warning(profile.hit_level, clean_weighted_terms(weighted_terms)):
        messages.warning(request, warning)
    return redirect(get_list_url(profile, get_signed_in_user(request)))
