"""`distribute` and `import_profiles`, from the browser."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to, signed_in
from catalog.errors import Refusal
from catalog.formats.profiles import read_profiles
from catalog.jobs.running import start_job
from sdi import queries
from sdi.distribution import distribute_as_job
from sdi.forms import UploadForm
from sdi.importing import import_profiles
from sdi.models import Profile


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
        "profile_count": Profile.objects.count(),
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
