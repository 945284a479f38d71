from typing import Any

from django import forms
from django.http import QueryDict

from catalog.accounts.models import User
from catalog.search.selection import Selection
from sdi.forms import OwnedForm
from sdi.models import Profile


class SearchForm(OwnedForm):
    """The query can be mended here, and a filter dropped. Others are added on the results page."""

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
        self.conditions = _conditions(given)
        choices = [(f"{name}={value}", said) for name, value, said in self.conditions]
        self.fields["kept"].choices = choices  # type: ignore[attr-defined]
        if not choices:
            del self.fields["kept"]
        self.initial = {
            **self.initial,
            "q": given.get("q", ""),
            "kept": [key for key, _ in choices],
            "alert": bool(profile.pk) and not profile.paused,
        }

    def parameters(self) -> QueryDict:
        chosen = QueryDict(mutable=True)
        chosen["q"] = self.cleaned_data["q"]
        for key in self.cleaned_data.get("kept", []):
            chosen.appendlist(*key.split("=", 1))
        return chosen


def _conditions(given: QueryDict) -> list[tuple[str, str, str]]:
    """All but the query. Neither that nor the vocabulary is read, since either may be bad."""
    filters = given.copy()
    filters["q"] = filters["vocabulary"] = ""
    selection = Selection(filters)
    conditions = list(selection.narrowings)
    if selection.any_link:
        conditions.append(("any_link", "1", "Terms may be in different links"))
    if slug := given.get("vocabulary"):
        conditions.append(("vocabulary", slug, f"Vocabulary: {slug}"))
    return conditions
