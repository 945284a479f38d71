"""The bibliographic half of the indexing form. Its fields come from the field table."""

import json
import re
from copy import copy
from typing import Any

from django import forms
from django.db import models
from django.utils.text import capfirst

from catalog import words
from catalog.accounts.models import User
from catalog.documents.files.forms import FilesForm
from catalog.documents.forms import type_fields
from catalog.documents.models import UNTITLED, Author, Document
from catalog.documents.own_fields.forms import make_own_form_fields, merge_own_values
from catalog.formats.documents import field_table
from catalog.formats.documents.field_table import DOCUMENT_FIELDS, FIELDS_BY_NAME, FormSection
from catalog.formats.documents.kept_values import KEPT_FIELDS

# The order of "Publication and identifiers". A new field follows these.
_SOURCE_ORDER = (
    *("report_number", "journal", "journal_abbreviation", "coden", "publisher", "place", "series"),
    *("edition", "volume", "issue", "pages", "isbn", "issn", "doi", "pmid", "url"),
    *("abstract_reference", "language", "shelfmark", "editors", "other_types", "keywords", "notes"),
)
_MAX_NAME_LENGTH = Author._meta.get_field("name").max_length or 0
_CIRCULATION_AND_FILE = ["circulation_list", "restricted", "file", "remove_file"]


def _list_names_in(section: FormSection) -> list[str]:
    return [field.name for field in DOCUMENT_FIELDS if field.form is section]


def _list_source_names() -> list[str]:
    return field_table.order_names(_list_names_in(FormSection.SOURCE), first=_SOURCE_ORDER)


def _list_editable_columns() -> list[str]:
    names = []
    for section in FormSection:
        names += [name for name in _list_names_in(section) if FIELDS_BY_NAME[name].is_column]
    return names


class ListField(forms.Field):
    """A list of strings, typed one a line. The API gives it a list."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list):
            return "\n".join(value)
        return value

    def to_python(self, value: Any) -> list[str]:
        if isinstance(value, str):
            value = value.splitlines()
        items = [words.tidy(item) for item in value or []]
        return [item for item in items if item]


def _make_form_field(model_field: models.Field, **options: Any) -> forms.Field | None:
    kind = FIELDS_BY_NAME[model_field.name].kind
    if kind is field_table.TEXT and isinstance(model_field, models.TextField):
        options.setdefault("widget", forms.TextInput)
    if kind is not field_table.LIST:
        return model_field.formfield(**options)
    return ListField(
        required=not model_field.blank,
        label=capfirst(model_field.verbose_name),
        help_text=model_field.help_text or "One a line.",
        widget=forms.Textarea({"rows": 2}),
    )


class RecordForm(FilesForm):
    use_required_attribute = False
    usual_types = type_fields.USUAL_TYPES

    authors = forms.CharField(
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="Surname first. One a line, or separated by semicolons.",
    )
    circulation_list = forms.CharField(
        required=False, help_text="User names, separated by commas. These people get no notice."
    )

    class Meta:
        model = Document
        fields = _list_editable_columns()
        formfield_callback = _make_form_field
        widgets = {
            "title": forms.Textarea({"rows": 2}),
            "abstract": forms.Textarea({"rows": 7}),
            "notes": forms.Textarea({"rows": 2}),
            "type": forms.TextInput({"list": "usual-types"}),
        }
        labels = {"report_number": "Report or patent no."}
        error_messages = {
            "accession": {"unique": "Another document, or an unfinished import, has this number."}
        }

    def __init__(self, *args: Any, as_draft: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["title"].required = not as_draft
        if self.instance.pk:
            self.initial["authors"] = "\n".join(self.instance.author_names)
            people = self.instance.circulation.values_list("username", flat=True)
            self.initial["circulation_list"] = ", ".join(people)
        else:
            self.fields["accession"].required = False
            self.fields["accession"].widget.attrs["placeholder"] = "Next in sequence"
            self.fields["title"].widget.attrs["autofocus"] = True
        if self.instance.status == Document.Status.DRAFT and self.instance.title == UNTITLED:
            self.initial["title"] = ""
        self._own_fields = make_own_form_fields(self.instance.fields)
        self.fields.update(self._own_fields)
        for place, name in enumerate(_list_source_names()):
            self.fields[name].widget.attrs["data-place"] = place
        if self.is_bound and not any(name in self.data for name in KEPT_FIELDS):
            self._add_stored_values()

    @property
    def main_fields(self) -> list[forms.BoundField]:
        names = _list_names_in(FormSection.MAIN)
        return [self[name] for name in field_table.order_names(names, first=("title", "authors"))]

    @property
    def brief_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _list_names_in(FormSection.BRIEF)]

    @property
    def source_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _list_source_names()]

    @property
    def suited_fields(self) -> list[forms.BoundField]:
        unsuited = self.unsuited_fields
        return [field for field in self.source_fields if field not in unsuited]

    @property
    def unsuited_fields(self) -> list[forms.BoundField]:
        """Return the empty fields that documents of this type seldom have."""
        names = type_fields.list_unsuited_names(self["type"].value() or "")
        fields = [field for field in self.source_fields if field.name in names]
        return [field for field in fields if not self._has_content([field.name])]

    @property
    def type_rules(self) -> str:
        return json.dumps(type_fields.list_rules())

    @property
    def own_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self._own_fields]

    @property
    def shows_source(self) -> bool:
        """Return whether the section "Publication and identifiers" starts open."""
        return self._has_content(["type", *_list_source_names()])

    @property
    def shows_custody(self) -> bool:
        """Return whether the section "Circulation and files" starts open."""
        if self.upload or self.instance.attachment:
            return True
        return self._has_content(_CIRCULATION_AND_FILE)

    def _add_stored_values(self) -> None:
        """Keep a form that was opened before these fields existed from emptying them."""
        data: Any = copy(self.data)
        for name in KEPT_FIELDS:
            data[name] = self.fields[name].prepare_value(self.initial[name])
        self.data = data

    def _has_content(self, names: list[str]) -> bool:
        return any(self[name].value() or self[name].errors for name in names)

    def clean_title(self) -> str:
        return words.tidy(self.cleaned_data["title"])

    def clean_abstract(self) -> str:
        return _unify_line_ends(self.cleaned_data["abstract"])

    def clean_authors(self) -> list[str]:
        typed = self.cleaned_data["authors"]
        # A stored name may hold a semicolon, so a list that was left alone is not split again.
        is_unchanged = typed.splitlines() == self.initial.get("authors", "").splitlines()
        separator = "\n" if is_unchanged else "[;\n]"
        names = [words.tidy(name) for name in re.split(separator, typed)]
        if any(len(name) > _MAX_NAME_LENGTH for name in names):
            raise forms.ValidationError(f"A name may have {_MAX_NAME_LENGTH} characters.")
        return [name for name in names if name]

    def clean_circulation_list(self) -> list[User]:
        names = re.findall(r"[^\s,;]+", self.cleaned_data["circulation_list"])
        people = User.objects.in_bulk(names, field_name="username")
        unknown = [name for name in names if name not in people]
        if unknown:
            raise forms.ValidationError(f"Nobody has the user name {', '.join(unknown)}.")
        return list(people.values())

    def clean(self) -> None:
        super().clean()
        self.instance.fields = merge_own_values(self, self.instance.fields)
        for field in DOCUMENT_FIELDS:
            if field.kind is field_table.TEXT and field.name in KEPT_FIELDS:
                self.cleaned_data[field.name] = words.tidy(self.cleaned_data.get(field.name, ""))
            if field.kind is field_table.PARAGRAPHS and field.name in self.cleaned_data:
                self.cleaned_data[field.name] = _unify_line_ends(self.cleaned_data[field.name])
        self.clean_files()


def _unify_line_ends(text: str) -> str:
    return text.replace("\r\n", "\n")
