"""The form of the library's preferences, with the upload of its logo."""

import io
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from catalog.thesaurus.models import Preferences

LOGO_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "TIFF")
MAX_LOGO_PIXELS = 25_000_000
STORED_LOGO_SIZE = (1200, 1200)  # Over 500 dots an inch, at the size that it prints.


class PreferencesForm(forms.ModelForm[Preferences]):
    new_logo = forms.FileField(
        label="Logo",
        required=False,
        help_text="For the title pages of printed indexes: a PNG, JPEG, GIF, WebP or TIFF file.",
        widget=forms.FileInput({"accept": "image/*"}),
    )
    remove_logo = forms.BooleanField(label="Remove the present logo", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.logo:
            self.fields["new_logo"].label = "Replace the logo"
        else:
            self.fields["remove_logo"].widget = forms.HiddenInput()

    def clean_new_logo(self) -> bytes:
        upload = self.cleaned_data["new_logo"]
        if not upload:
            return b""
        return _convert_to_png(upload)

    def save(self, commit: bool = True) -> Preferences:
        if self.cleaned_data["new_logo"] or self.cleaned_data["remove_logo"]:
            self.instance.logo = self.cleaned_data["new_logo"]
        return super().save(commit)


def _convert_to_png(upload: UploadedFile) -> bytes:
    """Return the picture upright, on white, and no larger than printing needs."""
    from PIL import Image, ImageOps  # Slow to load, and seldom needed.

    try:
        with Image.open(upload, formats=LOGO_FORMATS) as original:
            if original.width * original.height > MAX_LOGO_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(original).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise forms.ValidationError("This picture is too large. Save a smaller copy.") from error
    except (OSError, ValueError, SyntaxError) as error:
        raise forms.ValidationError(
            "This file cannot be read as a picture. Save the logo as PNG or JPEG."
        ) from error
    picture.thumbnail(STORED_LOGO_SIZE)
    paper = Image.new("RGB", picture.size, "white")
    paper.paste(picture, mask=picture)
    png = io.BytesIO()
    paper.save(png, "PNG")
    return png.getvalue()
