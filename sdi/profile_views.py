"""Profiles, for their owner and the curators. To anyone else they are not found."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to, signed_in
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.models import Role
from sdi import feedback, queries
from sdi.forms import ProfileForm, line_forms, terms_with_keys
from sdi.interests import Interest, checked, out_of_reach
from sdi.models import MAX_NAME_LENGTH, MAX_WEIGHT, Profile
from sdi.profiles import save_profile, set_paused


def list_address(profile: Profile, user: User) -> str:
    """The list on which this user finds the profile."""
    if profile.owner != user:
        return reverse("sdi:everyone", query={"person": profile.owner_id})
    return reverse("sdi:searches" if profile.search else "sdi:profiles")


@open_to(Access.READER)
def profile_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    rows = queries.profile_rows(Profile.objects.weighted().filter(owner=user), user)
    return render(request, "sdi/profiles.html", {"rows": rows})


@open_to(Access.READER)
def new_profile(request: HttpRequest) -> HttpResponse:
    terms = terms_with_keys(request.GET.get("term", ""))
    name = terms[0].label[:MAX_NAME_LENGTH] if terms else ""
    profile = Profile(owner=signed_in(request), name=name)
    return _edit(request, profile, [Interest((term,), MAX_WEIGHT) for term in terms])


@open_to(Access.READER)
def edit_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _kept(request, pk)
    if profile.search:
        return redirect(profile)
    return _edit(request, profile, queries.interests_by_profile([pk])[pk])


@open_to(Access.READER)
@require_POST
def pause_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = _kept(request, pk)
    set_paused(profile, "resume" not in request.POST)
    now = "gets no notices until it is resumed" if profile.paused else "gets notices from now on"
    messages.success(request, f"“{profile}” {now}.")
    return redirect(list_address(profile, signed_in(request)))


@open_to(Access.READER)
@require_POST
def accept_proposal(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(queries.profiles_kept_by(signed_in(request)).weighted(), pk=pk)
    try:
        line = feedback.accept(profile, request.POST.get("proposal", "")).interest
        messages.success(request, f"“{line.label}” now has the weight {line.weight:+}.")
    except Refusal as refusal:
        messages.warning(request, str(refusal))
    return redirect(profile)


@open_to(Access.READER)
def delete_profile(request: HttpRequest, pk: int) -> HttpResponse:
    user, profile = signed_in(request), _kept(request, pk)
    if request.method == "POST":
        profile.delete()
        messages.success(request, f"The {profile.kind} “{profile}” was deleted.")
        return redirect(list_address(profile, user))
    count = queries.notices_kept_by(user).filter(profile=profile).count()
    return render(request, "sdi/delete_profile.html", {"profile": profile, "notice_count": count})


def _kept(request: HttpRequest, pk: int) -> Profile:
    return get_object_or_404(queries.profiles_kept_by(signed_in(request)), pk=pk)


def _edit(request: HttpRequest, profile: Profile, stored: list[Interest]) -> HttpResponse:
    user = signed_in(request)
    heading = profile.name if profile.pk else "New profile"
    proposals = feedback.proposals_for(profile) if profile.pk else []
    if request.method == "POST":
        form, lines = ProfileForm(profile, user, request.POST), line_forms(data=request.POST)
        if all([form.is_valid(), lines.is_valid()]):
            interests = [line.interest for line in lines if line.interest]
            try:
                return _save(request, profile, form, interests)
            except Refusal as refusal:
                form.add_error(None, str(refusal))
    else:
        form, lines = ProfileForm(profile, user), line_forms(stored)
        form.initial = {**form.initial, "owner": request.GET.get("person", user.pk)}
    context = {
        "profile": profile,
        "heading": heading,
        "form": form,
        "lines": lines,
        "proposals": proposals,
        "has_roles": Role.objects.exists(),
        "list_address": list_address(profile, user),
    }
    return render(request, "sdi/profile.html", context)


def _save(
    request: HttpRequest, profile: Profile, form: ProfileForm, interests: list[Interest]
) -> HttpResponse:
    profile.name, profile.hit_level = form.cleaned_data["name"], form.cleaned_data["hit_level"]
    profile.owner = form.chosen_owner
    save_profile(profile, interests)
    messages.success(request, f"The profile “{profile}” was saved.")
    if warning := out_of_reach(profile.hit_level, checked(interests)):
        messages.warning(request, warning)
    return redirect(list_address(profile, signed_in(request)))
