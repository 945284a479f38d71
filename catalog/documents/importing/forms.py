"""The forms for uploading a file of documents, previewing its import and undoing it."""

from collections.abc import Sequence
from typing import Any

from django import forms

from catalog.documents.own_fields.importing import get_matchable_fields
from catalog.formats.documents.columns import Column, get_own_slug
from catalog.formats.documents.readers import READERS
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Vocabulary

_DETECT = ("", "Detect from the file")
_FORMATS = [(name, reader.label) for name, reader in READERS.items()]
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


class FileOptionsForm(forms.Form):
    """The choices that decide how a file is read."""

    vocabulary = forms.ChoiceField(
        initial=DEFAULT_VOCABULARY, help_text="The records’ terms are looked up here."
    )
    format = forms.ChoiceField(choices=[_DETECT, *_FORMATS], required=False)
    encoding = forms.ChoiceField(
        choices=[_DETECT, *_ENCODINGS],
        required=False,
        help_text="Choose one if accented letters come out wrong.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["vocabulary"]
        vocabularies = list(Vocabulary.objects.values_list("slug", "name"))
        field.choices = vocabularies or [(DEFAULT_VOCABULARY, DEFAULT_VOCABULARY.capitalize())]


class UploadForm(FileOptionsForm):
    file = forms.FileField()


class PreviewForm(FileOptionsForm):
    """The choices on the preview page, with a field for each column of a table."""

    alerts = forms.BooleanField(
        label="Alert readers to these documents",
        required=False,
        help_text="Untick this for a backlog of old documents.",
    )
    update = forms.BooleanField(
        label="Update documents that the library already has",
        required=False,
        help_text="Otherwise duplicates are skipped.",
    )
    skip_bad = forms.BooleanField(
        label="Skip bad records",
        required=False,
        help_text="Otherwise one bad record stops the whole import.",
    )

    def __init__(self, data: Any, arguments: dict[str, Any], columns: Sequence[Column]) -> None:
        super().__init__(data, initial=arguments)
        self._columns = {f"column_{index}": column for index, column in enumerate(columns)}
        labels = get_matchable_fields()
        for column in columns:
            if slug := get_own_slug(column.field):
                labels.setdefault(column.field, f"{slug}, which is not defined yet")
        for name, column in self._columns.items():
            self.fields[name] = forms.ChoiceField(
                choices=[("", "Keep as a note"), *labels.items()],
                initial=column.field,
                required=False,
            )

    def unsure_columns(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[name]) for name, column in self._columns.items() if not column.sure]

    def sure_columns(self) -> list[tuple[Column, forms.BoundField]]:
        return [(column, self[name]) for name, column in self._columns.items() if column.sure]

    @property
    def reads_differently(self) -> bool:
        """Whether a choice has changed that makes the preview out of date."""
        reading_fields = {*FileOptionsForm.base_fields, *self._columns}
        return any(name in reading_fields for name in self.changed_data)

    def arguments(self) -> dict[str, Any]:
        """Return the choices as arguments for the import's job."""
        arguments = {name: self.cleaned_data[name] for name in self.base_fields}
        if "format" in self.changed_data or "encoding" in self.changed_data:
            arguments["columns"] = {}  # The headings may no longer be the same.
            return arguments
        arguments["columns"] = dict(self.initial["columns"])
        for name, column in self._columns.items():
            if name in self.changed_data:
                arguments["columns"][column.heading] = self.cleaned_data[name]
        return arguments


class UndoForm(forms.Form):
    keep_edited = forms.BooleanField(
        label="Keep the added documents that have been edited", initial=True, required=False
    )
    seen_edit = forms.IntegerField(widget=forms.HiddenInput)
