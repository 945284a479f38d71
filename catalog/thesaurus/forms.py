"""The forms of the chemistry pages."""

from typing import Any

from django import forms
from django.urls import reverse

from catalog.errors import Refusal
from catalog.thesaurus.editing.families import SUFFIXES
from catalog.thesaurus.models import MAX_LABEL_LENGTH, Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up

POLYMER_SUFFIXES = ("1", "2", "3", "4")


class NamesForm(forms.Form):
    """Chemical names to put in filing order."""

    names = forms.CharField(
        max_length=500_000,
        widget=forms.Textarea({"rows": 14, "spellcheck": "false", "autofocus": True}),
        help_text="One a line. To place a name by hand, follow it with a tab and its filing form.",
    )


class FamilyForm(forms.Form):
    """A substance, with a tick box and a broader term for each suffix of its family."""

    name = forms.CharField(label="Substance", max_length=MAX_LABEL_LENGTH - 10)
    vocabulary = forms.ModelChoiceField(Vocabulary.objects.all(), empty_label=None)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for suffix, meaning in SUFFIXES.items():
            self.fields[suffix] = forms.BooleanField(
                label=f"({suffix})", help_text=meaning, required=False, initial=suffix.isdigit()
            )
            attrs = {
                "data-complete-url": reverse("thesaurus:complete"),
                "aria-label": f"Broader term of ({suffix})",
                "placeholder": "As for (1)" if suffix in POLYMER_SUFFIXES[1:] else "",
            }
            self.fields[f"under {suffix}"] = forms.CharField(
                required=False, widget=forms.TextInput(attrs)
            )

    @property
    def members(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        """The tick box and the broader term's field, for each suffix."""
        return [(self[suffix], self[f"under {suffix}"]) for suffix in SUFFIXES]

    def parents(self) -> dict[str, Term | None]:
        """Return the broader term for each ticked suffix."""
        parents = {}
        for suffix in SUFFIXES:
            if self.cleaned_data[suffix]:
                parents[suffix] = self._find_parent(suffix)
        return parents

    def _find_parent(self, suffix: str) -> Term | None:
        typed = self.cleaned_data[f"under {suffix}"]
        if not typed and suffix in POLYMER_SUFFIXES:
            typed = self.cleaned_data["under 1"]
        if not typed:
            return None
        vocabulary = self.cleaned_data["vocabulary"]
        terms = look_up(typed, vocabulary).terms
        if len(terms) != 1:
            raise Refusal(f"“{typed}” does not name one term of {vocabulary}.")
        return terms[0]
