from typing import Any

from django import forms

from catalog.formats.documents.reading import FORMATS
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary

_DETECT = ("", "Detect from the file")
_ENCODINGS = [
    ("utf-8", "UTF-8"),
    ("utf-16", "UTF-16"),
    ("cp1252", "Western European (Windows-1252)"),
    ("cp1250", "Central European (Windows-1250)"),
    ("cp1251", "Cyrillic (Windows-1251)"),
    ("cp1253", "Greek (Windows-1253)"),
    ("cp1254", "Turkish (Windows-1254)"),
    ("cp1257", "Baltic (Windows-1257)"),
    ("cp850", "DOS (850)"),
    ("mac_roman", "Macintosh (Roman)"),
    ("cp932", "Japanese (Shift JIS)"),
    ("gb18030", "Chinese (GB 18030)"),
]


class UploadForm(forms.Form):
    file = forms.FileField()
    vocabulary = forms.ChoiceField(
        initial=DEFAULT_VOCABULARY, help_text="The records’ terms are looked up here."
    )
    alerts = forms.BooleanField(
        label="Alert readers to these documents",
        initial=True,
        required=False,
        help_text="Untick this for a backlog of old documents.",
    )
    update = forms.BooleanField(
        label="Update documents that the library already has",
        required=False,
        help_text="Otherwise duplicates are reported and skipped.",
    )
    skip_bad = forms.BooleanField(
        label="Skip bad records",
        required=False,
        help_text="Otherwise one bad record stops the whole import.",
    )
    format = forms.ChoiceField(
        choices=[_DETECT, *((name, each.label) for name, each in FORMATS.items())], required=False
    )
    encoding = forms.ChoiceField(choices=[_DETECT, *_ENCODINGS], required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["vocabulary"]
        known = list(Vocabulary.objects.values_list("slug", "name"))
        field.choices = known or [(DEFAULT_VOCABULARY, DEFAULT_VOCABULARY.capitalize())]
