"""The page that files pasted names, and the one that makes a family of terms."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from catalog.accounts.access import Access, open_to, signed_in
from catalog.chemistry.filing import filed_list
from catalog.errors import Refusal
from catalog.thesaurus.editing.families import SUFFIXES, make_family
from catalog.thesaurus.models import MAX_LABEL_LENGTH, Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.word_lists import load_filing_prefixes

POLYMERS = ("1", "2", "3", "4")


class NamesForm(forms.Form):
    names = forms.CharField(
        max_length=500_000,
        widget=forms.Textarea({"rows": 14, "spellcheck": "false", "autofocus": True}),
        help_text="One a line. To place a name by hand, follow it with a tab and its filing form.",
    )


class FamilyForm(forms.Form):
    name = forms.CharField(label="Substance", max_length=MAX_LABEL_LENGTH - 10)
    vocabulary = forms.ModelChoiceField(Vocabulary.objects.all(), empty_label=None)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for suffix, meaning in SUFFIXES.items():
            self.fields[suffix] = forms.BooleanField(
                label=f"({suffix})", help_text=meaning, required=False, initial=suffix.isdigit()
            )
            box = {
                "data-complete-url": reverse("thesaurus:complete"),
                "aria-label": f"Broader term of ({suffix})",
                "placeholder": "As for (1)" if suffix in POLYMERS[1:] else "",
            }
            self.fields[f"under {suffix}"] = forms.CharField(
                required=False, widget=forms.TextInput(box)
            )

    @property
    def members(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[suffix], self[f"under {suffix}"]) for suffix in SUFFIXES]

    def parents(self) -> dict[str, Term | None]:
        return {suffix: self._parent(suffix) for suffix in SUFFIXES if self.cleaned_data[suffix]}

    def _parent(self, suffix: str) -> Term | None:
        given = self.cleaned_data
        typed = given[f"under {suffix}"] or (given["under 1"] if suffix in POLYMERS else "")
        if not typed:
            return None
        found = look_up(typed, given["vocabulary"]).terms
        if len(found) != 1:
            raise Refusal(f"“{typed}” does not name one term of {given['vocabulary']}.")
        return found[0]


@open_to(Access.VISITOR)
def file_names(request: HttpRequest) -> HttpResponse:
    form = NamesForm(request.POST if request.method == "POST" else None)
    filed = (
        filed_list(form.cleaned_data["names"], load_filing_prefixes()) if form.is_valid() else []
    )
    return render(request, "thesaurus/file_names.html", {"form": form, "filed": filed})


@open_to(Access.CURATOR)
def add_family(request: HttpRequest) -> HttpResponse:
    form = FamilyForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        given = form.cleaned_data
        try:
            made = make_family(
                given["name"], form.parents(), given["vocabulary"], signed_in(request)
            )
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(
                request, f"Made: {', '.join(map(str, made))}." if made else "All of these exist."
            )
            return redirect(reverse("admin:thesaurus_term_changelist", query={"q": given["name"]}))
    context = {"title": "Add a family of terms", "form": form}
    return render(request, "thesaurus/family.html", admin.site.each_context(request) | context)
