from django import forms
from django.contrib.auth.models import AnonymousUser
from django.http import QueryDict

from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.reports.paper import DEFAULT_PAPER, PAPERS
from catalog.reports.selection import Selection, select
from catalog.search.filters import ResultFilter
from catalog.thesaurus.models import Vocabulary


class PrintForm(forms.Form):
    """What to cover, and on what paper. When valid, it has a `selection`."""

    selection: Selection

    q = forms.CharField(
        label="Cover only what this search finds",
        required=False,
        widget=forms.SearchInput(attrs={"placeholder": "The whole collection"}),
    )
    vocabulary = forms.ModelChoiceField(
        Vocabulary.objects.all(), required=False, to_field_name="slug", empty_label="All"
    )
    paper = forms.ChoiceField(
        choices=[(name, name.capitalize()) for name in PAPERS], required=False
    )
    any_link = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: QueryDict, user: User | AnonymousUser) -> None:
        super().__init__(data)
        self.parameters, self.user = data, user
        for name, narrowing in ResultFilter(data).form.fields.items():
            if name in data:
                if not narrowing.widget.is_hidden:
                    narrowing.widget = forms.HiddenInput()
                self.fields[name] = narrowing
        if Vocabulary.objects.count() < 2:
            self.fields["vocabulary"].widget = forms.HiddenInput()

    def clean_paper(self) -> str:
        return self.cleaned_data["paper"] or DEFAULT_PAPER

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.selection = select(self.parameters, self.user)
        except Refusal as refusal:
            self.add_error("q", str(refusal))
