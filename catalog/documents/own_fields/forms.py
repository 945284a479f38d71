"""The library's own fields in the indexing form, which also checks what the API is sent."""

from typing import Any

from django import forms

from catalog.documents.own_fields.models import OwnField
from catalog.documents.own_fields.queries import get_own_fields
from catalog.documents.own_fields.values import is_empty, read_value
from catalog.errors import Refusal
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.fields import write_as_text

_PLACEHOLDERS = {"date": "1967-08-31", "link": "https://"}


class OwnValueField(forms.Field):
    """One own field. A stored value that is left alone stays, even if it no longer suits."""

    def __init__(self, definition: OwnField, stored: Any) -> None:
        self.definition = definition
        self._stored = stored
        text = "" if stored is None else " ".join(write_as_text(stored).splitlines())
        super().__init__(
            required=False,
            label=definition.label,
            initial=text,
            widget=_make_widget(definition, text),
            help_text="For staff only." if definition.staff_only else "",
        )

    def to_python(self, value: Any) -> Any:
        if is_empty(value):
            return None
        if value in (self.initial, self._stored):
            return self._stored
        try:
            return read_value(self.definition, value)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None


def make_own_form_fields(stored: dict[str, Any]) -> dict[str, OwnValueField]:
    """Return a form field for each of the library's own, by its name in the form."""
    fields = {}
    for slug, definition in get_own_fields(for_staff=True).items():
        fields[OWN_PREFIX + slug] = OwnValueField(definition, stored.get(slug))
    return fields


def merge_own_values(form: forms.BaseForm, stored: dict[str, Any]) -> dict[str, Any]:
    """Return the stored values with the form's over them. A field that was not sent stays."""
    merged = dict(stored)
    for name, value in form.cleaned_data.items():
        field = form.fields[name]
        if not isinstance(field, OwnValueField) or name not in form.data:
            continue
        if value is None:
            merged.pop(field.definition.slug, None)
        else:
            merged[field.definition.slug] = value
    return merged


def _make_widget(definition: OwnField, stored: str) -> forms.Widget:
    if definition.kind == OwnField.Kind.CHOICE:
        choices = dict.fromkeys(["", *definition.list_choices(), stored])
        return forms.Select(choices=[(choice, choice) for choice in choices])
    if definition.kind in _PLACEHOLDERS:
        return forms.TextInput({"placeholder": _PLACEHOLDERS[definition.kind]})
    return forms.TextInput()
