"""The bibliographic half of the indexing form."""

import re
from typing import Any

from django import forms
from django.core import signing

from catalog import words
from catalog.accounts.models import User
from catalog.documents import attachments
from catalog.documents.models import UNTITLED, Author, Document

_MAX_NAME = Author._meta.get_field("name").max_length or 0
_BRIEF = ["accession", "year", "month", "project", "type"]
_SOURCE = [
    "journal",
    "coden",
    "volume",
    "issue",
    "pages",
    "abstract_reference",
    "doi",
    "pmid",
    "url",
]
_CUSTODY = ["circulation_list", "restricted", "file", "remove_file"]


class RecordForm(forms.ModelForm):
    use_required_attribute = False

    authors = forms.CharField(
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="Surname first. One a line, or separated by semicolons.",
    )
    circulation_list = forms.CharField(
        required=False, help_text="User names, separated by commas. These people get no notice."
    )
    file = forms.FileField(required=False, label="Attach a file")
    remove_file = forms.BooleanField(required=False, label="Remove the attached file")
    held_file = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta:
        model = Document
        fields = ["title", "abstract", *_BRIEF, *_SOURCE, "entry_number", "restricted"]
        widgets = {"title": forms.Textarea({"rows": 2}), "abstract": forms.Textarea({"rows": 7})}
        error_messages = {
            "accession": {"unique": "Another document, or an unfinished import, has this number."}
        }

    def __init__(self, *args: Any, as_draft: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.upload: attachments.Upload | None = None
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

    @property
    def brief_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _BRIEF]

    @property
    def source_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in _SOURCE]

    @property
    def shows_source(self) -> bool:
        return any(self[name].value() or self[name].errors for name in _SOURCE)

    @property
    def shows_custody(self) -> bool:
        filled = any(self[name].value() or self[name].errors for name in _CUSTODY)
        return bool(filled or self.upload or self.instance.attachment)

    @property
    def sealed_upload(self) -> str:
        return signing.dumps(self.upload, salt=__name__) if self.upload else ""

    def clean_title(self) -> str:
        return words.tidy(self.cleaned_data["title"])

    def clean_abstract(self) -> str:
        return self.cleaned_data["abstract"].replace("\r\n", "\n")

    def clean_authors(self) -> list[str]:
        typed = self.cleaned_data["authors"]
        # A stored name may hold a semicolon, so a list that was left alone is not split again.
        separator = (
            "\n" if typed.splitlines() == self.initial.get("authors", "").splitlines() else "[;\n]"
        )
        names = [words.tidy(name) for name in re.split(separator, typed)]
        if any(len(name) > _MAX_NAME for name in names):
            raise forms.ValidationError(f"A name may have {_MAX_NAME} characters.")
        return [name for name in names if name]

    def clean_circulation_list(self) -> list[User]:
        names = re.findall(r"[^\s,;]+", self.cleaned_data["circulation_list"])
        people = User.objects.in_bulk(names, field_name="username")
        if unknown := [name for name in names if name not in people]:
            raise forms.ValidationError(f"Nobody has the user name {', '.join(unknown)}.")
        return list(people.values())

    def clean(self) -> None:
        super().clean()
        if file := self.cleaned_data.get("file"):
            self.upload = attachments.hold(file)
        elif self.cleaned_data.get("remove_file"):
            self.instance.attachment = self.instance.attachment_name = ""
        elif sealed := self.cleaned_data.get("held_file"):
            try:
                self.upload = attachments.Upload(*signing.loads(sealed, salt=__name__))
            except signing.BadSignature:
                self.add_error("file", "Choose the file again.")
