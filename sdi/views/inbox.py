"""The inbox: a person's own notices. A curator may also read those of anyone's profile."""

from typing import cast

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from sdi import notice_state, queries
from sdi.models import Notice, Profile

PAGE_SIZE = 25
VERDICTS = {"useful": True, "not-useful": False}


class InboxFilter(forms.Form):
    profile = forms.ModelChoiceField(
        Profile.objects.none(), required=False, empty_label="All profiles"
    )
    unread = forms.BooleanField(label="Unread only", required=False)

    def __init__(self, request: HttpRequest) -> None:
        super().__init__(request.GET)
        self.owner = get_signed_in_user(request)
        self.profiles = Profile.objects.filter(owner=self.owner)
        field = cast(forms.ModelChoiceField, self.fields["profile"])
        field.queryset = queries.get_managed_profiles(self.owner)
        field.widget.choices = [("", field.empty_label), *self.profiles.values_list("pk", "name")]

    @property
    def kept_for_another(self) -> Profile | None:
        """The chosen profile, if a curator is reading the notices of someone else's."""
        if not self.is_valid():
            return None
        profile = self.cleaned_data["profile"]
        if profile and profile.owner != self.owner:
            return profile
        return None

    def notices(self) -> QuerySet[Notice]:
        notices = queries.get_own_notices(self.owner)
        if not self.is_valid():
            return notices.none()
        if profile := self.cleaned_data["profile"]:
            notices = queries.get_managed_notices(self.owner).filter(profile=profile)
        if self.cleaned_data["unread"]:
            notices = notices.filter(read_at=None)
        return notices


@open_to(Access.READER)
def inbox(request: HttpRequest) -> HttpResponse:
    filters = InboxFilter(request)
    notices = filters.notices()
    shown = notices.select_related("profile", "document").prefetch_related("document__authors")
    context = {
        "filters": filters,
        "page": Paginator(shown, PAGE_SIZE).get_page(request.GET.get("page")),
        "unread": notices.filter(read_at=None).count(),
        "newest": notices.values_list("pk", flat=True).first(),
        "has_profiles": filters.profiles.exists(),
        "kept": filters.kept_for_another,
        "failing": queries.get_failing_alerts(filters.owner),
    }
    return render(request, "sdi/inbox.html", context)


@open_to(Access.READER)
@require_POST
def mark_notice(request: HttpRequest, pk: int) -> HttpResponse:
    notices = queries.get_own_notices(get_signed_in_user(request)).filter(pk=pk)
    get_object_or_404(notices)
    if "unread" in request.POST:
        notice_state.mark_unread(notices)
    else:
        notice_state.mark_read(notices)
    return _redirect_to_inbox(request, f"#notice-{pk}")


@open_to(Access.READER)
@require_POST
def rate_notice(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_signed_in_user(request)
    notices = queries.get_managed_notices(user).filter(pk=pk)
    get_object_or_404(notices)
    notice_state.rate_notices(notices, VERDICTS.get(request.POST.get("verdict", "")))
    notice_state.mark_read(notices.filter(profile__owner=user))
    return _redirect_to_inbox(request, f"#notice-{pk}")


@open_to(Access.READER)
@require_POST
def mark_all_read(request: HttpRequest, newest: int) -> HttpResponse:
    # Only as far as the newest on the page: one that came since has not been seen.
    seen = InboxFilter(request).notices().filter(pk__lte=newest)
    notice_state.mark_read(seen.filter(profile__owner=get_signed_in_user(request)))
    return _redirect_to_inbox(request)


def _redirect_to_inbox(request: HttpRequest, fragment: str = "") -> HttpResponse:
    return redirect(reverse("sdi:inbox", query=request.GET) + fragment)
