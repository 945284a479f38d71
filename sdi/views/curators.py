"""Curators' pages: everyone's profiles, running a distribution and importing profiles."""

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.errors import Refusal
from catalog.formats.profiles import read_profiles
from catalog.jobs.tasks import start_job
from sdi import queries
from sdi.distribution import distribute_as_job
from sdi.forms import PersonField, ProfileUploadForm
from sdi.importing.profiles import import_profiles
from sdi.models import Profile

PAGE_SIZE = 50


class PersonFilter(forms.Form):
    person = PersonField(empty_label="Everyone")


@open_to(Access.CURATOR)
def everyone(request: HttpRequest) -> HttpResponse:
    user = get_signed_in_user(request)
    form = PersonFilter(request.GET)
    person = form.cleaned_data["person"] if form.is_valid() else None
    profiles = queries.get_managed_profiles(user).order_by("owner__username", "name", "pk")
    if person:
        profiles = profiles.filter(owner=person)
    page = Paginator(profiles, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = queries.build_profile_rows(page, user)
    context = {"form": form, "person": person, "page": page, "rows": rows}
    return render(request, "sdi/everyone.html", context)


@open_to(Access.CURATOR)
def distribution(request: HttpRequest) -> HttpResponse:
    form = (
        ProfileUploadForm(request.POST, request.FILES)
        if request.method == "POST"
        else ProfileUploadForm()
    )
    if form.is_valid():
        try:
            return _import_upload(request, form)
        except Refusal as refusal:
            for line in str(refusal).splitlines():
                form.add_error(None, line)
    context = {
        "form": form,
        "due_count": queries.get_due_documents(timezone.now()).count(),
        "profile_count": Profile.objects.served().count(),
    }
    return render(request, "sdi/distribution.html", context)


@open_to(Access.CURATOR)
@require_POST
def distribute_now(request: HttpRequest) -> HttpResponse:
    arguments = {"dry_run": "dry_run" in request.POST}
    return redirect(
        start_job("Distribution", distribute_as_job, get_signed_in_user(request), arguments)
    )


def _import_upload(request: HttpRequest, form: ProfileUploadForm) -> HttpResponse:
    data = form.cleaned_data
    file = read_profiles(data["file"].read())
    report = import_profiles(file, data["vocabulary"].slug, dry_run=data["dry_run"])
    messages.success(request, report.summary)
    for warning in report.warnings:
        messages.warning(request, warning)
    return redirect("sdi:distribution")
