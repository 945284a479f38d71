"""The admin pages for the library's preferences and its word lists."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from catalog.accounts.access import get_signed_in_user
from catalog.errors import Refusal
from catalog.thesaurus.admin.preferences_form import PreferencesForm
from catalog.thesaurus.editing.word_lists import save_additions
from catalog.thesaurus.models import Preferences, WordList
from catalog.thesaurus.queries.preferences import shows_chemistry
from catalog.thesaurus.word_lists import FAMILIES


class OnePageAdmin(admin.ModelAdmin[Any]):
    """An admin with one page, on which nothing is added or deleted."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Preferences)
class PreferencesAdmin(OnePageAdmin):
    form = PreferencesForm

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        preferences, _ = Preferences.objects.get_or_create(pk=1)
        return redirect("admin:thesaurus_preferences_change", preferences.pk)


@admin.register(WordList)
class WordListAdmin(OnePageAdmin):
    def get_urls(self) -> list[Any]:
        """Return the list's route alone, since its rows are edited together on that page."""
        return [route for route in super().get_urls() if (route.name or "").endswith("changelist")]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_change_permission(request):
            raise PermissionDenied
        show_chemistry = shows_chemistry()
        families = {}
        for name, family in FAMILIES.items():
            if show_chemistry or not family.is_chemical:
                families[name] = family
        shown = request.GET.get("family", "")
        if shown not in families:
            shown = next(iter(families), "")
        form = _build_form(shown, request) if shown else None
        if form and form.is_valid():
            try:
                if save_additions(shown, form.cleaned_data, get_signed_in_user(request)):
                    messages.success(request, "The lists are saved.")
                else:
                    messages.success(request, "Nothing was changed.")
                return redirect(request.get_full_path())
            except Refusal as refusal:
                form.add_error(None, str(refusal))
        context = {"title": "Word lists", "families": families, "shown": shown, "form": form}
        return render(
            request, "thesaurus/word_lists.html", self.admin_site.each_context(request) | context
        )


def _build_form(family: str, request: HttpRequest) -> forms.Form:
    form = forms.Form(request.POST if request.method == "POST" else None)
    stored = dict(WordList.objects.values_list("name", "additions"))
    for name, caption in FAMILIES[family].captions().items():
        form.fields[name] = forms.CharField(
            label=caption,
            required=False,
            initial=stored.get(f"{family}.{name}", ""),
            widget=forms.Textarea({"rows": 4, "spellcheck": "false"}),
        )
    return form
