"""The pages that try a profile while it is edited, and run it over the whole collection."""

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.errors import Refusal
from catalog.search import scope
from sdi import queries
from sdi.forms import ProfileForm, build_term_formset
from sdi.models import MAX_HIT_LEVEL, Profile
from sdi.profiles.trials import explain_documents, try_profile
from sdi.profiles.weighted_terms import clean_weighted_terms, get_hit_level_warning
from sdi.scoring.ranking import rank_documents

PAGE_SIZE = 25


class HitLevelForm(forms.Form):
    hit_level = forms.IntegerField(min_value=1, max_value=MAX_HIT_LEVEL)


@open_to(Access.READER)
@require_POST
def trial(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Show what the unsaved form would find, with a remark for each of its lines."""
    user = get_signed_in_user(request)
    if pk:
        profile = get_object_or_404(queries.get_managed_profiles(user).weighted(), pk=pk)
    else:
        profile = Profile(owner=user)
    form = ProfileForm(profile, user, request.POST)
    lines = build_term_formset(data=request.POST)
    form.full_clean()
    lines.full_clean()
    hit_level = form.cleaned_data.get("hit_level")
    context = {"lines": lines, "hit_level": hit_level}
    entered_terms = [line.interest for line in lines if line.interest]
    if entered_terms and hit_level:
        try:
            weighted_terms = clean_weighted_terms(entered_terms)
            context["warning"] = get_hit_level_warning(hit_level, weighted_terms)
            context["trial"] = try_profile(form.chosen_owner, weighted_terms, hit_level)
        except Refusal as refusal:
            context["warning"] = str(refusal)
    elif entered_terms:
        context["warning"] = f"Give a hit level from 1 to {MAX_HIT_LEVEL}."
    return render(request, "sdi/trial.html", context)


@open_to(Access.READER)
def retrospective(request: HttpRequest, pk: int) -> HttpResponse:
    """Rank all documents that both the profile's owner and the user may see."""
    user = get_signed_in_user(request)
    profile = get_object_or_404(queries.get_managed_profiles(user).weighted(), pk=pk)
    form = HitLevelForm({"hit_level": request.GET.get("hit_level", profile.hit_level)})
    hit_level = form.cleaned_data["hit_level"] if form.is_valid() else profile.hit_level
    weighted_terms = queries.get_weighted_terms([pk])[pk]
    ranking = rank_documents(weighted_terms, scope.visible(profile.owner) & scope.visible(user))
    hits = ranking.reaching(hit_level)
    page = Paginator(hits, PAGE_SIZE).get_page(request.GET.get("page"))  # type: ignore[arg-type,var-annotated]
    context = {
        "profile": profile,
        "interests": weighted_terms,
        "form": form,
        "hit_level": hit_level,
        "page": page,
        "catches": explain_documents(list(page), weighted_terms, hit_level),
        "lower": len(ranking) - len(hits),
    }
    return render(request, "sdi/retrospective.html", context)
