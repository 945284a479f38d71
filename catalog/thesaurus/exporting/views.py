"""The page for exporting a vocabulary, and the job that writes the file."""

import codecs

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.jobs.models import Job
from catalog.jobs.tasks import start_job
from catalog.thesaurus.exporting.forms import ExportForm
from catalog.thesaurus.exporting.output_formats import OUTPUT_FORMATS
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Term
from catalog.thesaurus.vocabularies import get_vocabulary


@open_to(Access.CURATOR)
def export(request: HttpRequest) -> HttpResponse:
    initial = {"vocabulary": request.GET.get("vocabulary", DEFAULT_VOCABULARY)}
    form = ExportForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        vocabulary = form.cleaned_data["vocabulary"]
        arguments = form.cleaned_data | {"vocabulary": vocabulary.slug}
        title = f"Export of {vocabulary}"
        return redirect(start_job(title, write_export, get_signed_in_user(request), arguments))
    context = {"title": "Export a thesaurus", "form": form, "has_terms": Term.objects.exists()}
    return render(request, "thesaurus/export.html", admin.site.each_context(request) | context)


def write_export(job: Job) -> None:
    slug = job.arguments["vocabulary"]
    output_format = OUTPUT_FORMATS[job.arguments["format_name"]]
    content, warnings = output_format.produce(get_vocabulary(slug))
    if output_format.extension == ".csv":
        # Excel takes a CSV file for UTF-8 only if it is marked so.
        content = codecs.BOM_UTF8 + content
    job.output_path(slug + output_format.extension).write_bytes(content)
    job.summary = [f"Warning: {warning}" for warning in warnings]
