"""Form fields that the options of several indexes share."""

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
        validators=[_make_validator(read_elements)],
    )


def make_lettered_field(
    label: str, offered: Mapping[str, LetteredField], initial: str
) -> forms.CharField:
    return forms.CharField(
        label=label,
        help_text=f"In any order: {describe_fields(offered)}.",
        initial=initial,
        validators=[_make_validator(lambda text: read_fields(text, offered))],
    )


def make_choice_field(label: str, choices: Mapping[str, str]) -> forms.ChoiceField:
    """Return a field whose default is the first choice, and whose error lists them all."""
    return forms.ChoiceField(
        label=label,
        choices=list(choices.items()),
        initial=next(iter(choices)),
        error_messages={"invalid_choice": f"Choose from: {', '.join(choices)}."},
    )


def _make_validator(read: Callable[[str], Any]) -> Callable[[str], None]:
    """Return a validator that parses the text and throws the result away.

    Options stay as typed, so that they can be saved and handed to the worker.
    """

    def validate(text: str) -> None:
        try:
            read(text)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal

    return validate
