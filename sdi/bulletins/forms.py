"""The form that sets up a monthly bulletin."""

from datetime import date
from typing import Any

from django import forms
from django.contrib.auth.models import AnonymousUser
from django.utils import dateformat

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.reports.pdf.paper import PAPERS
from catalog.words import tidy
from sdi.bulletins import editing, queries
from sdi.bulletins.models import LAST_MAILING_DAY, MonthlyBulletin
from sdi.bulletins.months import get_month_before, get_this_month


class PeopleField(forms.ModelMultipleChoiceField):
    def label_from_instance(self, person: User) -> str:
        return f"{person.get_full_name() or person} ({person.email or 'no e-mail address'})"


class BulletinForm(forms.ModelForm):
    format = forms.ChoiceField(label="Attach it as", choices=[("pdf", "PDF"), ("text", "Text")])
    paper = forms.ChoiceField(choices=[(name, name.capitalize()) for name in PAPERS])
    start = forms.TypedChoiceField(label="The first issue covers", coerce=date.fromisoformat)
    people = PeopleField(
        User.objects.none(),
        label="Recipients",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="Each gets only the documents that they may see, and can stop the bulletin.",
    )
    # The list as the page showed it, so that saving does not undo a subscription made meanwhile.
    listed = forms.ModelMultipleChoiceField(
        User.objects.all(), required=False, widget=forms.MultipleHiddenInput
    )

    class Meta:
        model = MonthlyBulletin
        fields = ["name", "query", "day", "format", "paper", "is_open", "paused"]
        widgets = {"query": forms.TextInput({"placeholder": "Every new accession"})}

    field_order = ["name", "query", "start"]

    def __init__(self, data: Any, instance: MonthlyBulletin) -> None:
        super().__init__(data, instance=instance)
        self.fields["day"].widget.attrs.update(min=1, max=LAST_MAILING_DAY)
        people = User.objects.filter(is_active=True)
        if instance.pk:
            del self.fields["start"]
            recipients = queries.get_current_recipients().filter(bulletin=instance)
            person_ids = list(recipients.values_list("person", flat=True))
            self.initial = {**self.initial, "people": person_ids, "listed": person_ids}
            if not self.is_bound:
                stopped = instance.recipients.filter(stopped=True)
                people = people.exclude(pk__in=stopped.values("person"))
        else:
            del self.fields["paused"]
            self.fields["start"].choices = _list_first_months()  # type: ignore[attr-defined]
        self.fields["people"].queryset = people  # type: ignore[attr-defined]

    def clean_name(self) -> str:
        return tidy(self.cleaned_data["name"])

    def clean_query(self) -> str:
        """Refuse a search that not every reader could run."""
        query = tidy(self.cleaned_data["query"])
        try:
            queries.select_by_query(query, AnonymousUser())
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        return query

    def save_bulletin(self) -> None:
        if "start" in self.fields:
            self.instance.first_month = self.cleaned_data["start"]
        chosen = set(self.cleaned_data["people"])
        listed = set(self.cleaned_data["listed"])
        editing.save_bulletin(self.instance, chosen - listed, listed - chosen)


def _list_first_months() -> list[tuple[str, str]]:
    this_month = get_this_month()
    choices = []
    for month in (this_month, get_month_before(this_month)):
        choices.append((month.isoformat(), dateformat.format(month, "F Y")))
    return choices
