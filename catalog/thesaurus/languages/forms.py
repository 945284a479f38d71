"""Checks the language tags that people type into forms."""

from typing import Any

from django import forms

from catalog.errors import Refusal
from catalog.languages import clean_tag


def clean_language_field(tag: str) -> str:
    """Return the tag in its usual spelling, or raise `ValidationError`. It may be empty."""
    if not tag:
        return ""
    try:
        return clean_tag(tag)
    except Refusal as refusal:
        raise forms.ValidationError(str(refusal)) from refusal


class LanguageCheck:
    """Checks a form's `language`. A tag that is stored already does not block other edits."""

    cleaned_data: dict[str, Any]
    initial: Any

    def clean_language(self) -> str:
        tag: str = self.cleaned_data["language"]
        if tag == self.initial.get("language"):
            return tag
        return clean_language_field(tag)
