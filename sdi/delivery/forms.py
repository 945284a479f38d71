"""The form on which a person chooses how often to get a digest."""

from typing import Any

from django import forms

from sdi.delivery.digests import DAY_BEGINS_AT
from sdi.delivery.models import Frequency

_DESCRIPTIONS = {
    Frequency.AT_ONCE: "as soon as there are notices",
    Frequency.DAILY: f"at most one a day, from {DAY_BEGINS_AT}:00",
    Frequency.WEEKLY: "at most one a week, from Monday",
    Frequency.OFF: "the inbox and the feed only",
}


class DigestForm(forms.Form):
    frequency = forms.ChoiceField(
        label="How often",
        choices=[
            (frequency.value, f"{frequency.label}: {text}")
            for frequency, text in _DESCRIPTIONS.items()
        ],
        widget=forms.RadioSelect,
    )
    address = forms.EmailField(label="Your e-mail address", required=False, max_length=254)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("address") == "" and data.get("frequency") != Frequency.OFF:
            self.add_error("address", "Give an address, or turn the digest off.")
        return data
