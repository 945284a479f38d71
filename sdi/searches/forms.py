"""The form that saves or edits a search."""

from typing import Any

from django import forms
from django.http import QueryDict

from catalog.accounts.models import User
from catalog.documents.own_fields.queries import get_own_fields, is_staff
from catalog.formats.documents.columns import get_own_slug
from catalog.search.selection import Selection
from sdi.forms import BaseProfileForm
from sdi.models import Profile


class SearchForm(BaseProfileForm):
    """Edits the query, and drops filters. Filters are added on the results page."""

    q = forms.CharField(label="Query", required=False)
    kept = forms.MultipleChoiceField(
        label="Keep", required=False, widget=forms.CheckboxSelectMultiple
    )
    alert = forms.BooleanField(
        label="Make it an alert",
        required=False,
        help_text="A notice for each new or re-indexed document that it finds from now on.",
    )

    def __init__(self, profile: Profile, keeper: User, given: QueryDict, data: Any) -> None:
        super().__init__(profile, keeper, data)
        self.conditions = _list_conditions(given, is_staff(keeper))
        choices = [(f"{name}={value}", description) for name, value, description in self.conditions]
        self.fields["kept"].choices = choices  # type: ignore[attr-defined]
        if not choices:
            del self.fields["kept"]
        self.initial = {
            **self.initial,
            "q": given.get("q", ""),
            "kept": [choice for choice, _ in choices],
            "alert": bool(profile.pk) and not profile.paused,
        }

    def parameters(self) -> QueryDict:
        """Return the parameters of the results page that the valid form stands for."""
        parameters = QueryDict(mutable=True)
        parameters["q"] = self.cleaned_data["q"]
        for choice in self.cleaned_data.get("kept", []):
            name, value = choice.split("=", 1)
            parameters.appendlist(name, value)
        return parameters


def _list_conditions(parameters: QueryDict, for_staff: bool) -> list[tuple[str, str, str]]:
    """Return the filters and switches, each as its parameter, its value and a description."""
    # The query and the vocabulary are not resolved, since either may have become invalid.
    filters = parameters.copy()
    filters["q"] = ""
    filters["vocabulary"] = ""
    conditions = []
    own_fields = get_own_fields(for_staff)
    for name in parameters:
        own_slug = get_own_slug(name)
        if own_slug and own_slug not in own_fields:  # It too must be shown, to be dropped.
            conditions += [(name, value, f"{own_slug}: {value}") for value in filters.pop(name)]
    selection = Selection(filters, for_staff=for_staff)
    conditions += selection.narrowings
    if selection.any_link:
        conditions.append(("any_link", "1", "Terms may be in different links"))
    if slug := parameters.get("vocabulary"):
        conditions.append(("vocabulary", slug, f"Vocabulary: {slug}"))
    return conditions
