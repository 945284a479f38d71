"""The preview of a compound as it is typed, the list of formulas to fix, and entry numbers."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.documents.compounds.display import render_formula
from catalog.documents.compounds.entry_numbers import (
    Volume,
    assign_numbers,
    plan_numbers,
)
from catalog.documents.compounds.forms import VolumeForm, build_posted_forms
from catalog.documents.compounds.queries import get_compounds_with_bad_formulas
from catalog.errors import Refusal

PER_PAGE = 100


@open_to(Access.INDEXER)
@require_POST
def read_compound(request: HttpRequest) -> HttpResponse:
    """Show how the posted compound's formula and name are read."""
    compound_forms = build_posted_forms(request.POST)
    if not compound_forms:
        return HttpResponse(status=204)
    return render(request, "documents/compounds/readings.html", {"compound": compound_forms[0]})


@open_to(Access.INDEXER)
def list_unread_formulas(request: HttpRequest) -> HttpResponse:
    compounds = get_compounds_with_bad_formulas()
    page = Paginator(compounds, PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "documents/compounds/unread_formulas.html", {"page": page})


@open_to(Access.INDEXER)
def number_entries(request: HttpRequest) -> HttpResponse:
    """Preview a volume's entry numbers, and save them on a POST."""
    form = VolumeForm(request.GET or None)
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        volume = Volume(**form.cleaned_data)
        try:
            if request.method == "POST":
                return _save_numbers(request, volume)
            entries, unclassed = plan_numbers(volume)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            page = Paginator(entries, PER_PAGE).get_page(request.GET.get("page"))
            rows = [(entry, render_formula(entry.compound.formula)) for entry in page]
            context |= {"volume": volume, "page": page, "rows": rows, "unclassed": unclassed}
    return render(request, "documents/compounds/entry_numbers.html", context)


def _save_numbers(request: HttpRequest, volume: Volume) -> HttpResponse:
    _, revision = assign_numbers(volume, get_signed_in_user(request))
    if revision:
        return redirect("documents:revision", revision.pk)
    messages.info(request, "No entry number had to change.")
    return redirect("documents:entry_numbers")
