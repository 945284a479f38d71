"""The form for exporting a vocabulary."""

from django import forms

from catalog.thesaurus.exporting.output_formats import DEFAULT_FORMAT, OUTPUT_FORMATS
from catalog.thesaurus.models import Vocabulary


class ExportForm(forms.Form):
    vocabulary = forms.ModelChoiceField(
        Vocabulary.objects.all(), to_field_name="slug", empty_label=None
    )
    format_name = forms.ChoiceField(
        label="Format",
        initial=DEFAULT_FORMAT,
        choices=[(name, output_format.title) for name, output_format in OUTPUT_FORMATS.items()],
    )
