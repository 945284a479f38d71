"""The forms for an index's scope, its output and the name of a preset."""

from django import forms
from django.contrib.auth.models import AnonymousUser
from django.http import QueryDict

from catalog.accounts.models import User
from catalog.documents.compounds.entry_numbers import MAX_VOLUME
from catalog.documents.models import OwnField
from catalog.errors import Refusal
from catalog.formats.documents.columns import get_own_slug
from catalog.languages import is_valid_tag
from catalog.reports.models import MAX_PRESET_NAME
from catalog.reports.output_formats import OUTPUT_FORMATS
from catalog.reports.pdf.paper import DEFAULT_PAPER, FINISH_LABELS, PAPERS, Finish
from catalog.reports.selection import Selection, select_documents
from catalog.search.filters import ResultFilter
from catalog.thesaurus.languages.choices import (
    LANGUAGE_PARAMETER,
    OWN_LANGUAGE,
    list_language_choices,
)
from catalog.thesaurus.languages.forms import clean_language_field
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.preferences import shows_chemistry

DEFAULT_FORMAT = "pdf"


def _make_day_field(label: str) -> forms.DateField:
    return forms.DateField(label=label, required=False, widget=forms.DateInput({"type": "date"}))


class ScopeForm(forms.Form):
    """The documents that an index covers. A valid form has a `selection`."""

    selection: Selection

    q = forms.CharField(
        label="Cover only what this search finds",
        required=False,
        widget=forms.SearchInput(attrs={"placeholder": "The whole collection"}),
    )
    since = _make_day_field("Accessioned from")
    until = _make_day_field("Accessioned up to")
    volume = forms.IntegerField(
        label="Volume of entry numbers", required=False, min_value=1, max_value=MAX_VOLUME
    )
    vocabulary = forms.ModelChoiceField(
        Vocabulary.objects.all(), required=False, to_field_name="slug", empty_label="All"
    )
    lang = forms.CharField(label="Terms in", required=False, widget=forms.HiddenInput)
    any_link = forms.BooleanField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: QueryDict, user: User | AnonymousUser) -> None:
        super().__init__(data, auto_id="scope_%s")
        self.parameters = data
        self.user = user
        # The filters of the results page are carried along as hidden fields.
        # Whether this person may narrow by an own field is decided when the hits are selected.
        slugs = filter(None, map(get_own_slug, data))
        own_fields = [OwnField(slug=slug, label=slug) for slug in slugs]
        for name, filter_field in ResultFilter(data, own_fields).form.fields.items():
            if name in data:
                if not filter_field.widget.is_hidden:
                    filter_field.widget = forms.HiddenInput()
                self.fields[name] = filter_field
        chosen = data.get(LANGUAGE_PARAMETER, "")
        if choices := list_language_choices(chosen if is_valid_tag(chosen) else ""):
            choices = [(tag or OWN_LANGUAGE, name) for tag, name in choices]
            self.fields[LANGUAGE_PARAMETER].widget = forms.Select(choices=choices)
        if Vocabulary.objects.count() < 2:
            self.fields["vocabulary"].widget = forms.HiddenInput()
        if not data.get("volume") and not shows_chemistry():
            self.fields["volume"].widget = forms.HiddenInput()

    def clean_lang(self) -> str:
        tag = self.cleaned_data[LANGUAGE_PARAMETER]
        return "" if tag == OWN_LANGUAGE else clean_language_field(tag)

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        try:
            selection = select_documents(self.parameters, self.user).in_volume(data["volume"])
        except Refusal as refusal:
            self.add_error("q", str(refusal))
            return
        selection = selection.in_language(data[LANGUAGE_PARAMETER])
        try:
            self.selection = selection.accessioned(data["since"], data["until"])
        except Refusal as refusal:
            self.add_error("until", str(refusal))


class OutputForm(forms.Form):
    format = forms.ChoiceField(
        choices=[(name, output.label) for name, output in OUTPUT_FORMATS.items()], required=False
    )
    paper = forms.ChoiceField(
        choices=[(name, name.capitalize()) for name in PAPERS], required=False
    )
    two_sided = forms.BooleanField(label=FINISH_LABELS["two_sided"], required=False)
    thumb_index = forms.BooleanField(label=FINISH_LABELS["thumb_index"], required=False)
    pdfa = forms.BooleanField(label=FINISH_LABELS["pdfa"], required=False)

    @property
    def finish(self) -> Finish:
        return Finish(*(self.cleaned_data[name] for name in Finish._fields))

    def clean_format(self) -> str:
        return self.cleaned_data["format"] or DEFAULT_FORMAT

    def clean_paper(self) -> str:
        return self.cleaned_data["paper"] or DEFAULT_PAPER


class PresetForm(forms.Form):
    use_required_attribute = False  # It shares a form with the button that downloads.

    preset_name = forms.CharField(
        label="Keep these choices as",
        max_length=MAX_PRESET_NAME,
        widget=forms.TextInput({"form": "order"}),
        error_messages={"required": "Give the preset a name."},
    )
