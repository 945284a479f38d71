"""A profile tried while it is edited, and run over the whole collection."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to, signed_in
from catalog.errors import Refusal
from catalog.search import scope
from sdi import queries
from sdi.forms import ProfileForm, line_forms
from sdi.interests import checked, out_of_reach
from sdi.models import MAX_HIT_LEVEL, Profile
from sdi.ranking import rank
from sdi.trials import explained, try_profile

PAGE_SIZE = 25


class LevelForm(forms.Form):
    hit_level = forms.IntegerField(min_value=1, max_value=MAX_HIT_LEVEL)


@open_to(Access.READER)
@require_POST
def trial(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """What the form as it stands would catch, with a remark for each of its lines."""
    user = signed_in(request)
    kept = queries.profiles_kept_by(user).weighted()
    profile = get_object_or_404(kept, pk=pk) if pk else Profile(owner=user)
    form, lines = ProfileForm(profile, user, request.POST), line_forms(data=request.POST)
    form.full_clean()
    lines.full_clean()
    hit_level = form.cleaned_data.get("hit_level")
    context = {"lines": lines, "hit_level": hit_level}
    given = [line.interest for line in lines if line.interest]
    try:
        if given and not hit_level:
            raise Refusal(f"Give a hit level from 1 to {MAX_HIT_LEVEL}.")
        if given and hit_level:
            interests = checked(given)
            context["warning"] = out_of_reach(hit_level, interests)
            context["trial"] = try_profile(form.chosen_owner, interests, hit_level)
    except Refusal as refusal:
        context["warning"] = str(refusal)
    return render(request, "sdi/trial.html", context)


@open_to(Access.READER)
def retrospective(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    profile = get_object_or_404(queries.profiles_kept_by(user).weighted(), pk=pk)
    form = LevelForm({"hit_level": request.GET.get("hit_level", profile.hit_level)})
    hit_level = form.cleaned_data["hit_level"] if form.is_valid() else profile.hit_level
    interests = queries.interests_by_profile([pk])[pk]
    ranking = rank(interests, scope.visible(profile.owner) & scope.visible(user))
    found = ranking.reaching(hit_level)
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))  # type: ignore[arg-type,var-annotated]
    context = {
        "profile": profile,
        "interests": interests,
        "form": form,
        "hit_level": hit_level,
        "page": page,
        "catches": explained(list(page), interests, hit_level),
        "lower": len(ranking) - len(found),
    }
    return render(request, "sdi/retrospective.html", context)
