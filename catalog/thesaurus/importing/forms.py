"""The form for uploading a thesaurus file."""

from django import forms

from catalog.errors import Refusal
from catalog.formats.thesaurus.registry import FORMATS
from catalog.thesaurus.importing.importer import check_language
from catalog.thesaurus.models import DEFAULT_VOCABULARY

_FORMAT_CHOICES = [(file_format.name, file_format.title) for file_format in FORMATS]


class UploadForm(forms.Form):
    """A file with its options, which are the arguments of `import_thesaurus`."""

    file = forms.FileField()
    vocabulary = forms.SlugField(
        initial=DEFAULT_VOCABULARY,
        max_length=50,
        widget=forms.TextInput({"list": "vocabularies", "autocomplete": "off"}),
        help_text="The short name of a vocabulary. A new name makes a new vocabulary.",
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
