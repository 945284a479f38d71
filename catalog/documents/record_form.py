"""The bibliographic half of the indexing form."""

import re
from typing import Any

from django import forms

from catalog import words
from catalog.accounts.models import User
from catalog.documents.models import Author, Document

_MAX_NAME = Author._meta.get_field("name").max_length or 0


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

    class Meta:
        model = Document
        fields = [
            "title",
            "abstract",
            "accession",
            "year",
            "month",
            "project",
            "type",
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
        widgets = {
            "title": forms.Textarea({"rows": 2}),
            "abstract": forms.Textarea({"rows": 5}),
        }
        error_messages = {
            "accession": {"unique": "Another document, or an unfinished import, has this number."}
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            self.initial["authors"] = "\n".join(self.instance.author_names)
            people = self.instance.circulation.values_list("username", flat=True)
            self.initial["circulation_list"] = ", ".join(people)
        else:
            self.fields["accession"].required = False
            self.fields["accession"].widget.attrs["placeholder"] = "Next in sequence"
            self.fields["title"].widget.attrs["autofocus"] = True

    def clean_title(self) -> str:
        return words.tidy(self.cleaned_data["title"])

    def clean_authors(self) -> list[str]:
        names = [words.tidy(name) for name in re.split(r"[;\n]", self.cleaned_data["authors"])]
        if any(len(name) > _MAX_NAME for name in names):
            raise forms.ValidationError(f"A name may have {_MAX_NAME} characters.")
        return [name for name in names if name]

    def clean_circulation_list(self) -> list[User]:
        names = re.findall(r"[^\s,;]+", self.cleaned_data["circulation_list"])
        people = User.objects.in_bulk(names, field_name="username")
        if unknown := [name for name in names if name not in people]:
            raise forms.ValidationError(f"Nobody has the user name {', '.join(unknown)}.")
        return list(people.values())
