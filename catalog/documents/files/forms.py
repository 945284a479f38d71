"""The part of the indexing form that attaches files and takes them off."""

from typing import Any

from django import forms
from django.core import signing
from django.core.files.uploadedfile import UploadedFile

from catalog.documents import attachments
from catalog.documents.attachments import Upload
from catalog.documents.models import Attachment

# Never changed, so that a form left open across an upgrade still saves.
_SALT = "catalog.documents.forms.record"


class MultipleFileInput(forms.FileInput):
    allow_multiple_selected = True


class MultipleFileField(forms.FileField):
    """Any number of files. Empty ones are left to the form, so that they cost no others."""

    widget = MultipleFileInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        files = data if isinstance(data, list | tuple) else [data]
        return [file for file in files if isinstance(file, UploadedFile)]


class KeysField(forms.Field):
    widget = forms.MultipleHiddenInput


class FilesForm(forms.ModelForm):
    """A base of the record's form. Files that were sent are kept while the form is fixed."""

    file = MultipleFileField(required=False, label="Attach files")
    remove_files = KeysField(required=False)
    remove_file = forms.BooleanField(required=False, label="Remove the attached file")  # The first.
    held_file = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.uploads: list[Upload] = []
        self.upload: Upload | None = None  # The first of them.

    @property
    def attached_files(self) -> list[Attachment]:
        if not self.instance.pk:
            return []
        return list(self.instance.attachments.all())

    @property
    def shown_pdfs(self) -> list[Attachment]:
        """Return the attached files that can be shown beside the form."""
        return [file for file in self.attached_files if file.is_viewable]

    @property
    def removed_keys(self) -> list[str]:
        return list(self["remove_files"].value() or [])

    @property
    def sealed_upload(self) -> str:
        """Return the pending uploads, signed, so that the next submission can name them."""
        return " ".join(signing.dumps(upload, salt=_SALT) for upload in self.uploads)

    def clean_files(self) -> None:
        """Keep the files that were sent, after those that an earlier submission left pending."""
        sent = self.cleaned_data.get("file", [])
        held = self.cleaned_data.get("held_file", "").split()
        if self.cleaned_data.get("remove_file"):
            self.instance.attachment = ""
            self.instance.attachment_name = ""
            held = []
        self.uploads = []
        for signed in held:
            self._keep_held_file(signed)
        for file in sent:
            if file.size:
                self.uploads.append(attachments.store_pending(file))
            else:
                self.add_error("file", f"The file “{file.name}” is empty, so it is not attached.")
        self.upload = next(iter(self.uploads), None)

    def _keep_held_file(self, signed: str) -> None:
        try:
            upload = Upload(*signing.loads(signed, salt=_SALT))
        except signing.BadSignature:
            self.add_error("file", "Choose the file again.")
            return
        if upload.key in self.removed_keys:
            return
        paths = (attachments.get_pending_path(upload.key), attachments.get_path(upload.key))
        if any(path.is_file() for path in paths):
            self.uploads.append(upload)
        else:
            self.add_error("file", f"Choose the file “{upload.name}” again.")
