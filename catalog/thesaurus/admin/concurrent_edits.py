"""Two curators on one term.

The page carries the values with which it opened. If the stored ones differ when it is saved,
what was typed is laid over those, and the page is shown again before anything is written.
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
    fields: FormValues
    rows: dict[str, dict[str, FormValues]]  # By the formset's prefix, then by the row's key.
    retired: bool
    last_change: int

    @classmethod
    def from_form(cls, form: forms.ModelForm[Any], formsets: Iterable[BaseFormSet[Any]]) -> "FormSnapshot":
        rows = {
            str(formset.prefix): {
                str(row.instance.pk): _values(row) for row in formset.initial_forms
            }
            for formset in formsets
        }
        last_change = Change.objects.values_list("pk", flat=True).first() or 0
        return cls(_values(form), rows, form.instance.retired, last_change)

    @classmethod
    def from_post(cls, posted: QueryDict) -> "FormSnapshot | None":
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
    """What the browser would send had the page opened now, and the same things been typed."""
    data = posted.copy()
    for name, stored in now.fields.items():
        typed, before = _sent(posted, name), opened.fields.get(name, stored)
        if f"{name}_shown" in posted:
            dropped = set(before) - set(typed)
            chosen = (set(stored) - dropped) | (set(typed) - set(before))
            data.setlist(name, sorted(chosen))
            data[f"{name}_shown"] = " ".join(stored)
        elif typed == before:
            data.setlist(name, stored)
    for prefix, stored_rows in now.rows.items():
        _lay_rows_over(data, prefix, opened.rows.get(prefix, {}), stored_rows)
    return data


def _lay_rows_over(
    data: QueryDict, prefix: str, opened: dict[str, FormValues], stored: dict[str, FormValues]
) -> None:
    typed_rows: dict[str, FormValues] = {}
    for name in [name for name in data if name.startswith(f"{prefix}-")]:
        number, _, field = name.removeprefix(f"{prefix}-").partition("-")
        if number.isdecimal():
            typed_rows.setdefault(number, {})[field] = _sent(data, name)
        del data[name]

    kept = dict(stored)
    new: list[FormValues] = []
    for typed in typed_rows.values():
        key = "".join(typed.get("id", []))
        before = opened.get(key, {})
        edits = {
            field: typed.get(field, [])
            for field in {*typed, *before}
            if typed.get(field, []) != before.get(field, [])
        }
        if key in stored:
            kept[key] = stored[key] | edits
        elif edits and "DELETE" not in edits:
            # A new row, or one that was edited here while the other curator removed it.
            new.append(typed | {"id": []})

    for index, row in enumerate([*kept.values(), *new]):
        for field, values in row.items():
            data.setlist(f"{prefix}-{index}-{field}", values)
    data[f"{prefix}-INITIAL_FORMS"] = str(len(kept))
    data[f"{prefix}-TOTAL_FORMS"] = str(len(kept) + len(new))


def _values(form: forms.BaseForm) -> FormValues:
    return {
        field.name: _texts(field.value())
        for field in form
        if not isinstance(field.field, ShownTermsField)
    }


def _sent(posted: QueryDict, name: str) -> list[str]:
    return _texts(posted.getlist(name))


def _texts(value: Any) -> list[str]:
    values = value if isinstance(value, list) else [value]
    given = ("on" if each is True else each for each in values if each is not False)
    return sorted(str(each).replace("\r\n", "\n") for each in given if each not in (None, ""))
