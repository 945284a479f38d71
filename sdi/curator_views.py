"""Everyone's profiles, and `distribute` and `import_profiles` from the browser."""

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to, signed_in
from catalog.errors import Refusal
from catalog.formats.profiles import read_profiles
from catalog.jobs.tasks import start_job
from sdi import queries
from sdi.distribution import distribute_as_job
from sdi.forms import PersonField, UploadForm
from sdi.importing import import_profiles
from sdi.models import Profile

PAGE_SIZE = 50


class PersonFilter(forms.Form):
    person = PersonField(empty_label="Everyone")


@open_to(Access.CURATOR)
def everyone(request: HttpRequest) -> HttpResponse:
    user, form = signed_in(request), PersonFilter(request.GET)
    profiles = queries.profiles_kept_by(user).order_by("owner__username", "name", "pk")
    if person := form.is_valid() and form.cleaned_data["person"]:
        profiles = profiles.filter(owner=person)
    page = Paginator(profiles, PAGE_SIZE).get_page(request.GET.get("page"))
    rows = queries.profile_rows(page, user)
    context = {"form": form, "person": person, "page": page, "rows": rows}
    return render(request, "sdi/everyone.html", context)


@open_to(Access.CURATOR)
def distribution(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            return _import(request, form)
        except Refusal as refusal:
            for line in str(refusal).splitlines():
                form.add_error(None, line)
    context = {
        "form": form,
        "due_count": queries.documents_due(timezone.now()).count(),
        "profile_count": Profile.objects.served().count(),
    }
    return render(request, "sdi/distribution.html", context)


@open_to(Access.CURATOR)
@require_POST
def distribute_now(request: HttpRequest) -> HttpResponse:
    arguments = {"dry_run": "dry_run" in request.POST}
    return redirect(start_job("Distribution", distribute_as_job, signed_in(request), arguments))


def _import(request: HttpRequest, form: UploadForm) -> HttpResponse:
    given = form.cleaned_data
    file = read_profiles(given["file"].read())
    report = import_profiles(file, given["vocabulary"].slug, dry_run=given["dry_run"])
    messages.success(request, report.summary)
    for warning in report.warnings:
        messages.warning(request, warning)
    return redirect("sdi:distribution")
