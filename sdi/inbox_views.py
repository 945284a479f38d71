"""A person's own notices. A curator may look at those of anyone's profile."""

from typing import cast

from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to, signed_in
from sdi import queries, reading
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
        self.owner = signed_in(request)
        self.profiles = Profile.objects.filter(owner=self.owner)
        field = cast(forms.ModelChoiceField, self.fields["profile"])
        field.queryset = queries.profiles_kept_by(self.owner)
        field.widget.choices = [("", field.empty_label), *self.profiles.values_list("pk", "name")]

    @property
    def kept_for_another(self) -> Profile | None:
        profile = self.cleaned_data["profile"] if self.is_valid() else None
        return profile if profile and profile.owner != self.owner else None

    def notices(self) -> QuerySet[Notice]:
        notices = queries.notices_for(self.owner)
        if not self.is_valid():
            return notices.none()
        if profile := self.cleaned_data["profile"]:
            notices = queries.notices_kept_by(self.owner).filter(profile=profile)
        return notices.filter(read_at=None) if self.cleaned_data["unread"] else notices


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
        "failing": queries.failing_alerts(filters.owner),
    }
    return render(request, "sdi/inbox.html", context)


@open_to(Access.READER)
@require_POST
def mark_notice(request: HttpRequest, pk: int) -> HttpResponse:
    notices = queries.notices_for(signed_in(request)).filter(pk=pk)
    get_object_or_404(notices)
    (reading.mark_unread if "unread" in request.POST else reading.mark_read)(notices)
    return _back_to_inbox(request, f"#notice-{pk}")


@open_to(Access.READER)
@require_POST
def judge_notice(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    notices = queries.notices_kept_by(user).filter(pk=pk)
    get_object_or_404(notices)
    reading.judge(notices, VERDICTS.get(request.POST.get("verdict", "")))
    reading.mark_read(notices.filter(profile__owner=user))
    return _back_to_inbox(request, f"#notice-{pk}")


@open_to(Access.READER)
@require_POST
def mark_all_read(request: HttpRequest, newest: int) -> HttpResponse:
    # Only as far as the newest on the page: one that came since has not been seen.
    seen = InboxFilter(request).notices().filter(pk__lte=newest)
    reading.mark_read(seen.filter(profile__owner=signed_in(request)))
    return _back_to_inbox(request)


def _back_to_inbox(request: HttpRequest, place: str = "") -> HttpResponse:
    return redirect(reverse("sdi:inbox", query=request.GET) + place)
