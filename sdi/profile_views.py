"""A person's own profiles. Anyone else's is not found."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog.accounts.access import Access, open_to, signed_in
from catalog.errors import Refusal
from catalog.thesaurus.models import Role
from sdi import queries
from sdi.forms import ProfileForm, line_forms, terms_with_keys
from sdi.interests import Interest, checked, out_of_reach
from sdi.models import MAX_NAME_LENGTH, MAX_WEIGHT, Profile
from sdi.profiles import save_profile


@open_to(Access.READER)
def profile_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    profiles = list(Profile.objects.filter(owner=user))
    interests = queries.interests_by_profile(profile.pk for profile in profiles)
    counts = queries.notice_counts(user)
    rows = [(each, interests[each.pk], counts.get(each.pk, 0)) for each in profiles]
    return render(request, "sdi/profiles.html", {"rows": rows})


@open_to(Access.READER)
def new_profile(request: HttpRequest) -> HttpResponse:
    terms = terms_with_keys(request.GET.get("term", ""))
    name = terms[0].label[:MAX_NAME_LENGTH] if terms else ""
    profile = Profile(owner=signed_in(request), name=name)
    return _edit(request, profile, [Interest((term,), MAX_WEIGHT) for term in terms])


@open_to(Access.READER)
def edit_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(Profile, pk=pk, owner=signed_in(request))
    return _edit(request, profile, queries.interests_by_profile([pk])[pk])


@open_to(Access.READER)
def delete_profile(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(Profile, pk=pk, owner=signed_in(request))
    if request.method == "POST":
        profile.delete()
        messages.success(request, f"The profile “{profile}” was deleted.")
        return redirect("sdi:profiles")
    count = queries.notice_counts(profile.owner).get(pk, 0)
    return render(request, "sdi/delete_profile.html", {"profile": profile, "notice_count": count})


def _edit(request: HttpRequest, profile: Profile, stored: list[Interest]) -> HttpResponse:
    heading = profile.name if profile.pk else "New profile"
    if request.method == "POST":
        form, lines = ProfileForm(request.POST), line_forms(data=request.POST)
        if all([form.is_valid(), lines.is_valid()]):
            interests = [line.interest for line in lines if line.interest]
            try:
                return _save(request, profile, form, interests)
            except Refusal as refusal:
                form.add_error(None, str(refusal))
    else:
        form = ProfileForm(initial={"name": profile.name, "hit_level": profile.hit_level})
        lines = line_forms(stored)
    context = {"profile": profile, "heading": heading, "form": form, "lines": lines}
    return render(request, "sdi/profile.html", context | {"has_roles": Role.objects.exists()})


def _save(
    request: HttpRequest, profile: Profile, form: ProfileForm, interests: list[Interest]
) -> HttpResponse:
    profile.name, profile.hit_level = form.cleaned_data["name"], form.cleaned_data["hit_level"]
    save_profile(profile, interests)
    messages.success(request, f"The profile “{profile}” was saved.")
    if warning := out_of_reach(profile.hit_level, checked(interests)):
        messages.warning(request, warning)
    return redirect("sdi:profiles")
