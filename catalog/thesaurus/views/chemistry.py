"""The page that files pasted chemical names, and the page that makes a family of terms."""

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.chemistry.filing import sort_names
from catalog.errors import Refusal
from catalog.thesaurus.editing.families import make_family
from catalog.thesaurus.forms import FamilyForm, NamesForm
from catalog.thesaurus.word_lists import load_filing_prefixes


@open_to(Access.VISITOR)
def file_names(request: HttpRequest) -> HttpResponse:
    form = NamesForm(request.POST if request.method == "POST" else None)
    filed = []
    if form.is_valid():
        filed = sort_names(form.cleaned_data["names"], load_filing_prefixes())
    return render(request, "thesaurus/file_names.html", {"form": form, "filed": filed})


@open_to(Access.CURATOR)
def add_family(request: HttpRequest) -> HttpResponse:
    form = FamilyForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        name = form.cleaned_data["name"]
        vocabulary = form.cleaned_data["vocabulary"]
        try:
            new_terms = make_family(name, form.parents(), vocabulary, get_signed_in_user(request))
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            if new_terms:
                messages.success(request, f"Made: {', '.join(map(str, new_terms))}.")
            else:
                messages.success(request, "All of these exist.")
            return redirect(reverse("admin:thesaurus_term_changelist", query={"q": name}))

    context = admin.site.each_context(request)
    context.update(title="Add a family of terms", form=form)
    return render(request, "thesaurus/family.html", context)
