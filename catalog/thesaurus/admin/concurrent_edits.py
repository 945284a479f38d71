"""Merges the edits of two curators who have one term open.

The page carries the values with which it opened. If the stored ones differ when it is saved,
what was typed is merged with those, and the page is shown again before anything is written.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core import signing
from django.forms.formsets import BaseFormSet
from django.http import QueryDict

from catalog.thesaurus.admin.picker import ShownTermsField
from catalog.thesaurus.models import Change

SNAPSHOT_FIELD = "opened_with"

FormValues = dict[str, list[str]]  # By field, as a browser sends them.


@dataclass(frozen=True)
class FormSnapshot:
    """The values of a term's form and its inlines at one moment."""

    fields: FormValues
    rows: dict[str, dict[str, FormValues]]  # By the formset's prefix, then by the row's id.
    retired: bool
    last_change: int

    @classmethod
    def from_form(
        cls, form: forms.ModelForm[Any], formsets: Iterable[BaseFormSet[Any]]
    ) -> "FormSnapshot":
        rows = {}
        for formset in formsets:
            rows[str(formset.prefix)] = {
                str(row.instance.pk): _read_form_values(row) for row in formset.initial_forms
            }
        last_change = Change.objects.values_list("pk", flat=True).first() or 0
        return cls(_read_form_values(form), rows, form.instance.retired, last_change)

    @classmethod
    def from_post(cls, posted: QueryDict) -> "FormSnapshot | None":
        """Return the snapshot that the page opened with, or None if it sent no valid one."""
        try:
            return cls(**signing.loads(posted.get(SNAPSHOT_FIELD, ""), salt=SNAPSHOT_FIELD))
        except signing.BadSignature:
            return None

    @property
    def signed(self) -> str:
        return signing.dumps(vars(self), salt=SNAPSHOT_FIELD, compress=True)

    def differs_from(self, other: "FormSnapshot") -> bool:
        return (self.fields, self.rows, self.retired) != (other.fields, other.rows, other.retired)


def merge_form_data(posted: QueryDict, opened: FormSnapshot, now: FormSnapshot) -> QueryDict:
    """Return what the browser would send had the page opened now, and the same been typed."""
    data = posted.copy()
    for name, stored in now.fields.items():
        typed = _read_posted(posted, name)
        before = opened.fields.get(name, stored)
        if f"{name}_shown" in posted:  # A term picker, which is merged term by term.
            dropped = set(before) - set(typed)
            chosen = (set(stored) - dropped) | (set(typed) - set(before))
            data.setlist(name, sorted(chosen))
            data[f"{name}_shown"] = " ".join(stored)
        elif typed == before:
            data.setlist(name, stored)
    for prefix, stored_rows in now.rows.items():
        _merge_rows(data, prefix, opened.rows.get(prefix, {}), stored_rows)
    return data


def _merge_rows(
    data: QueryDict, prefix: str, opened: dict[str, FormValues], stored: dict[str, FormValues]
) -> None:
    """Rewrite one formset in `data` as its stored rows, with the curator's edits."""
    typed_rows = _pop_rows(data, prefix)
    kept = dict(stored)
    new: list[FormValues] = []
    for typed in typed_rows:
        row_id = "".join(typed.get("id", []))
        before = opened.get(row_id, {})
        edits = {}
        for field in {*typed, *before}:
            values = typed.get(field, [])
            if values != before.get(field, []):
                edits[field] = values
        if row_id in stored:
            kept[row_id] = stored[row_id] | edits
        elif edits and "DELETE" not in edits:
            # A new row, or one that was edited here while the other curator removed it.
            new.append(typed | {"id": []})

    for index, row in enumerate([*kept.values(), *new]):
        for field, values in row.items():
            data.setlist(f"{prefix}-{index}-{field}", values)
    data[f"{prefix}-INITIAL_FORMS"] = str(len(kept))
    data[f"{prefix}-TOTAL_FORMS"] = str(len(kept) + len(new))


def _pop_rows(data: QueryDict, prefix: str) -> list[FormValues]:
    """Remove a formset's fields from `data`, and return its rows."""
    rows: dict[str, FormValues] = {}
    for name in list(data):
        if not name.startswith(f"{prefix}-"):
            continue
        number, _, field = name.removeprefix(f"{prefix}-").partition("-")
        if number.isdecimal():
            rows.setdefault(number, {})[field] = _read_posted(data, name)
        del data[name]
    return list(rows.values())


def _read_form_values(form: forms.BaseForm) -> FormValues:
    values = {}
    for field in form:
        if not isinstance(field.field, ShownTermsField):
            values[field.name] = _normalise_value(field.value())
    return values


def _read_posted(posted: QueryDict, name: str) -> list[str]:
    return _normalise_value(posted.getlist(name))


def _normalise_value(value: Any) -> list[str]:
    """Return a field's value as the strings that a browser sends, sorted for comparison."""
    values = value if isinstance(value, list) else [value]
    texts = []
    for item in values:
        if item is True:
            texts.append("on")
        elif item is not False and item not in (None, ""):
            texts.append(str(item).replace("\r\n", "\n"))
    return sorted(texts)
