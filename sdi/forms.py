"""The profile form with its weighted terms, and the form that uploads profiles."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.urls import reverse_lazy

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Role, Term, Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from catalog.thesaurus.vocabularies import get_role_codes
from sdi.models import MAX_HIT_LEVEL, MAX_NAME_LENGTH, MAX_WEIGHT, Profile
from sdi.profiles.weighted_terms import WeightedTerm, join_labels

BLANK_LINES = 3
MAX_LINES = 2000


def _format_weight(weight: int) -> str:
    return f"{weight:+}" if weight else "0"


WEIGHT_CHOICES = [
    (weight, _format_weight(weight)) for weight in range(MAX_WEIGHT, -MAX_WEIGHT - 1, -1)
]


def _join_shown_labels(terms: Iterable[Term]) -> str:
    return join_labels(get_labels().show_all(terms))


def _list_spellings(terms: Sequence[Term]) -> list[str]:
    """Return the words in a line's box that still mean the terms that were stored or picked."""
    shown = get_labels().show_all(terms)
    return [join_labels(terms), terms[0].label, join_labels(shown), shown[0].label]


class PersonField(forms.ModelChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(User.objects.all(), required=False, **kwargs)

    def label_from_instance(self, person: Any) -> str:
        if full_name := person.get_full_name():
            return f"{person} ({full_name})"
        return str(person)


class BaseProfileForm(forms.Form):
    """The name of a profile or saved search, and its owner if a curator is creating it."""

    owner = PersonField(label="For", empty_label=None)
    name = forms.CharField(max_length=MAX_NAME_LENGTH)

    def __init__(self, profile: Profile, keeper: User, data: Any = None) -> None:
        initial = {"owner": profile.owner_id, "name": profile.name, "hit_level": profile.hit_level}
        super().__init__(data, initial=initial)
        self.profile = profile
        if profile.pk or not keeper.is_curator:
            del self.fields["owner"]

    @property
    def chosen_owner(self) -> User:
        return self.cleaned_data.get("owner") or self.profile.owner


class ProfileForm(BaseProfileForm):
    hit_level = forms.IntegerField(min_value=1, max_value=MAX_HIT_LEVEL)


class WeightedTermForm(forms.Form):
    """One line of a profile. Clearing the term removes the line."""

    term = forms.CharField(
        required=False,
        widget=forms.TextInput({"data-complete-url": reverse_lazy("thesaurus:complete")}),
    )
    # The ids of the terms already stored or picked, since a label may not tell them apart.
    chosen = forms.CharField(required=False, widget=forms.HiddenInput)
    # The answer to "did you mean".
    meant = forms.IntegerField(required=False)
    role = forms.CharField(required=False, widget=forms.Select)
    weight = forms.TypedChoiceField(choices=WEIGHT_CHOICES, coerce=int, initial=MAX_WEIGHT)

    def __init__(self, *args: Any, roles: list[tuple[str, str]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = {"": "Any role", **dict(roles)}
        role = self["role"].value() or ""
        choices.setdefault(role, role)
        self.fields["role"].widget.choices = list(choices.items())
        self.interest: WeightedTerm | None = None
        self.offered: Sequence[Term] = ()

    @property
    def exchanged_for(self) -> str:
        """The label that the typed words were read as, or "" if they are that label."""
        if not self.interest or self.offered:
            return ""
        label = _join_shown_labels(self.interest.terms)
        if words.match_key(label) == words.match_key(self["term"].value()):
            return ""
        return label

    def clean(self) -> None:
        typed = words.tidy(self.cleaned_data.get("term", ""))
        if not typed or self.errors:
            return
        try:
            terms = self._resolve_terms(typed)
            role = self._resolve_role(terms[0])
        except Refusal as refusal:
            self.add_error("term", str(refusal))
        else:
            self.interest = WeightedTerm(terms, self.cleaned_data["weight"], role)

    def _resolve_terms(self, typed: str) -> tuple[Term, ...]:
        chosen = get_terms_by_ids(self.cleaned_data["chosen"])
        if chosen and typed in _list_spellings(chosen):
            return chosen
        lookup = look_up(typed)
        if lookup.is_valid:
            return lookup.terms

        if lookup.outcome is Outcome.AMBIGUOUS:
            self.offered = lookup.terms
            message = f"“{typed}” has several meanings. Choose one:"
        else:
            self.offered = find_similar_terms(typed)
            message = f"“{typed}” is not in the thesaurus."
            if self.offered:
                message += " Did you mean:"
        for term in self.offered:
            if term.pk == self.cleaned_data["meant"]:
                return (term,)
        raise Refusal(message)

    def _resolve_role(self, term: Term) -> str:
        role = self.cleaned_data["role"]
        if not role:
            return ""
        if code := get_role_codes(term.vocabulary_id).get(words.match_key(role)):
            return code
        raise Refusal(f"The vocabulary of “{term}” has no role “{role}”.")


WeightedTermFormSet = forms.formset_factory(
    WeightedTermForm, extra=BLANK_LINES, max_num=MAX_LINES, absolute_max=MAX_LINES
)


def build_term_formset(
    interests: Iterable[WeightedTerm] = (), data: Mapping[str, Any] | None = None
) -> forms.BaseFormSet[WeightedTermForm]:
    """Return the formset of a profile's lines.

    Give either argument: a bound formset depends only on `data`, even if the profile has changed.
    """
    initial = []
    for weighted_term in interests:
        initial.append(
            {
                "term": _join_shown_labels(weighted_term.terms),
                "chosen": " ".join(str(term.pk) for term in weighted_term.terms),
                "role": weighted_term.role,
                "weight": weighted_term.weight,
            }
        )
    roles = [(role.code, str(role)) for role in Role.objects.all()]
    return WeightedTermFormSet(data, initial=initial, prefix="line", form_kwargs={"roles": roles})


def get_terms_by_ids(keys: str) -> tuple[Term, ...]:
    """Return the terms whose ids the text lists, or none at all if one of them does not exist."""
    term_ids = dict.fromkeys(map(int, re.findall(r"[0-9]{1,18}", keys)))
    terms = Term.objects.filter(pk__among=term_ids).in_bulk()
    if len(terms) != len(term_ids):
        return ()
    return tuple(terms[pk] for pk in term_ids)


class ProfileUploadForm(forms.Form):
    file = forms.FileField(help_text="JSON Lines, or Horvath’s header and term cards.")
    vocabulary = forms.ModelChoiceField(
        Vocabulary.objects.all(), to_field_name="slug", empty_label=None, initial=DEFAULT_VOCABULARY
    )
    dry_run = forms.BooleanField(label="Only check the file", required=False)
