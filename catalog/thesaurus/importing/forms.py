"""The form for uploading a thesaurus file."""

from pathlib import PurePath
from typing import Any

from django import forms
from django.utils.text import slugify

from catalog.errors import Refusal
from catalog.formats.thesaurus.registry import FORMATS
from catalog.thesaurus.importing.batch import ADD, EDITION
from catalog.thesaurus.importing.importer import check_language
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary

_NEW = "new"
_FORMAT_CHOICES = [(file_format.name, file_format.title) for file_format in FORMATS]


class UploadForm(forms.Form):
    """A file with its options, which are the arguments of `import_thesaurus`."""

    file = forms.FileField()
    mode = forms.ChoiceField(
        label="This file is",
        required=False,
        initial=_NEW,
        widget=forms.RadioSelect({"class": "whole-line"}),
        choices=[
            (_NEW, "A new vocabulary"),
            (ADD, "Additions to a vocabulary: nothing is removed"),
            (EDITION, "A new edition of a vocabulary: what it leaves out is withdrawn"),
        ],
    )
    vocabulary = forms.SlugField(
        required=False,
        max_length=50,
        widget=forms.TextInput({"list": "vocabularies", "autocomplete": "off"}),
        help_text="Its short name. If it is left empty, a new one is named for you, "
        "and additions or an edition go to the library’s only vocabulary.",
    )
    language = forms.CharField(
        required=False, help_text="Such as en or fi. Leave it empty for the vocabulary’s own."
    )
    format_name = forms.ChoiceField(
        label="Format",
        required=False,
        choices=[("", "Tell from the content"), *_FORMAT_CHOICES],
    )
    encoding = forms.CharField(
        required=False, help_text="Only if accented letters come out wrong: cp1250, for example."
    )
    use_means_all = forms.BooleanField(
        label="USE means all",
        required=False,
        help_text="Several USE lines mean all of the terms, and not a choice among them.",
    )
    hierarchical_notation = forms.BooleanField(
        required=False,
        help_text="The codes are like 01.1.3.1.01, and each term posts on the code above its own.",
    )

    def clean_language(self) -> str:
        language: str = self.cleaned_data["language"]
        try:
            if language:
                check_language(language)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return language

    def clean(self) -> dict[str, Any]:
        """Settle the vocabulary, and refuse one that does not fit what the file is said to be."""
        cleaned = self.cleaned_data
        if self.errors:
            return cleaned
        with_terms = Vocabulary.objects.filter(terms__isnull=False).distinct()
        slugs = list(with_terms.values_list("slug", flat=True))
        slug = cleaned["vocabulary"]
        if cleaned["mode"] in (ADD, EDITION):
            if not slug and len(slugs) == 1:
                slug = slugs[0]
            if slug not in slugs:
                known = ", ".join(slugs) or "none yet"
                self.add_error("vocabulary", f"Name one of the library’s vocabularies: {known}.")
        elif cleaned["mode"] == _NEW and slug in slugs:
            message = f"“{slug}” has terms already. Give another name, or say what the file is."
            self.add_error("vocabulary", message)
        else:
            cleaned["mode"] = None
            slug = slug or _propose_slug(cleaned["file"].name, slugs)
        cleaned["vocabulary"] = slug
        return cleaned


def _propose_slug(file_name: str, taken: list[str]) -> str:
    """Return the default vocabulary's slug for the first, and then one made of the file's name."""
    if not taken:
        return DEFAULT_VOCABULARY
    stem = slugify(PurePath(file_name).stem)[:45] or "vocabulary"
    slug = stem
    number = 1
    while slug in taken:
        number += 1
        slug = f"{stem}-{number}"
    return slug
