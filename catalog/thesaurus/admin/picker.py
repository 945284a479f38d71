"""A form field for choosing several terms of one vocabulary by typing."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.urls import reverse

from catalog.database import parse_ids
from catalog.thesaurus.models import Term, Vocabulary


class TermPicker(forms.SelectMultiple):
    """Renders only the chosen terms; the rest come from completion as the curator types."""

    class Media:
        css = {"screen": ["admin/css/vendor/select2/select2.min.css", "admin/css/autocomplete.css"]}
        js = [
            "admin/js/vendor/jquery/jquery.min.js",
            "admin/js/vendor/select2/select2.full.min.js",
            "admin/js/jquery.init.js",
            "js/term-picker.js",
        ]

    known: dict[str, Term] = {}

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> Any:
        terms = dict(self.known)
        if missing := parse_ids(key for key in value if key not in terms):
            terms |= {str(term.pk): term for term in Term.objects.filter(pk__among=missing)}
        self.choices = [(key, str(terms[key])) for key in value if key in terms]
        return super().optgroups(name, value, attrs)


class TermsField(forms.ModelMultipleChoiceField[Term]):
    """A choice of several terms of one vocabulary."""

    widget = TermPicker
    default_error_messages = {
        "invalid_choice": "One of these terms has been deleted, or is in another vocabulary."
    }

    def __init__(self, label: str, help_text: str = "") -> None:
        super().__init__(Term.objects.none(), required=False, label=label, help_text=help_text)

    def offer(self, vocabulary: Vocabulary, chosen: Iterable[Term] = ()) -> None:
        """Limit the choice to the vocabulary, and start with the `chosen` terms."""
        self.queryset = vocabulary.terms.all()
        self.initial = list(chosen)
        self.widget.known = {str(term.pk): term for term in self.initial}
        self.widget.attrs["data-picker-url"] = (
            f"{reverse('thesaurus:complete')}?vocabulary={vocabulary.slug}"
        )
        self.widget.attrs["aria-label"] = self.label


class ShownTermsField(forms.CharField):
    """The ids of the terms that a picker began with. What differs is the curator's change."""

    widget = forms.HiddenInput

    def __init__(self, terms: Iterable[Term] = ()) -> None:
        super().__init__(required=False, initial=" ".join(str(term.pk) for term in terms))

    def clean(self, value: Any) -> set[int]:
        return parse_ids(super().clean(value).split())

    def has_changed(self, initial: Any, data: Any) -> bool:
        return False
