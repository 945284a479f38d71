"""Form fields that the KWIC and chemical indexes share."""

from collections.abc import Callable, Mapping
from typing import Any

from django import forms

from catalog.chemistry.element_groups import read_elements
from catalog.errors import Refusal
from catalog.reports.compiling.coordinates import LetteredField, describe_fields, read_fields


def make_elements_field(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=help_text,
        initial="",
        required=False,
        validators=[_read_by(read_elements)],
    )


def make_lettered_field(
    label: str, offered: Mapping[str, LetteredField], initial: str
) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=f"In any order: {describe_fields(offered)}.",
        initial=initial,
        validators=[_read_by(lambda text: read_fields(text, offered))],
    )


def make_choice_field(label: str, choices: Mapping[str, str]) -> forms.ChoiceField:
    """The first is the default. A wrong word is answered with the right ones."""
    return forms.ChoiceField(
        label=label,
        choices=list(choices.items()),
        initial=next(iter(choices)),
        error_messages={"invalid_choice": f"Choose from: {', '.join(choices)}."},
    )


def _read_by(read: Callable[[str], Any]) -> Callable[[str], None]:
    """Options stay as typed, so that they can be saved and handed to the worker."""

    def validate(text: str) -> None:
        try:
            read(text)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal

    return validate
