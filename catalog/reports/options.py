"""An index's own options: one form, which the command turns into flags and the gallery shows."""

from collections.abc import Mapping
from typing import Any

from django import forms

from catalog.errors import Refusal


class Options(forms.Form):
    """The base form of an index's options.

    Each field's `initial` is its default. A field `two_copies` is the flag `--two-copies`.
    """

    use_required_attribute = False

    @classmethod
    def chosen(cls, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the given options, cleaned, over the defaults. Raise `Refusal` for a bad one."""
        defaults = {name: field.initial for name, field in cls.base_fields.items()}
        form = cls(defaults | dict(given))
        unknown_names = sorted(given.keys() - defaults.keys())
        if unknown_names:
            raise Refusal(f"This index has no option {format_flag(unknown_names[0])}.")
        for name, errors in form.errors.items():
            if name in defaults:
                raise Refusal(f"{format_flag(name)}: {errors[0]}")
            raise Refusal(str(errors[0]))
        return form.cleaned_data


def format_flag(name: str) -> str:
    return "--" + name.replace("_", "-")
