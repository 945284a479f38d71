"""The profile form with its lines, and the curator's upload."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.urls import reverse_lazy

from catalog import words
from catalog.accounts.models import User
from catalog.errors import Refusal
from catalog.thesaurus.likeness import near_matches
from catalog.thesaurus.lookup import Outcome, look_up
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Role, Term, Vocabulary
from catalog.thesaurus.vocabularies import role_codes
from sdi.interests import Interest, label_of
from sdi.models import MAX_HIT_LEVEL, MAX_NAME_LENGTH, MAX_WEIGHT, Profile

BLANK_LINES = 3
MAX_LINES = 2000
WEIGHTS = [(n, f"{n:+}" if n else "0") for n in range(MAX_WEIGHT, -MAX_WEIGHT - 1, -1)]


class PersonField(forms.ModelChoiceField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(User.objects.all(), required=False, **kwargs)

    def label_from_instance(self, person: Any) -> str:
        return f"{person} ({name})" if (name := person.get_full_name()) else str(person)


class OwnedForm(forms.Form):
    """A curator who makes a profile or saves a search may say whom it is for."""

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


class ProfileForm(OwnedForm):
    hit_level = forms.IntegerField(min_value=1, max_value=MAX_HIT_LEVEL)


class LineForm(forms.Form):
    """A line with no term is no line: clearing the term removes it."""

    term = forms.CharField(
        required=False,
        widget=forms.TextInput({"data-complete-url": reverse_lazy("thesaurus:complete")}),
    )
    # The keys of the terms already stored or picked, since a label may not tell them apart.
    chosen = forms.CharField(required=False, widget=forms.HiddenInput)
    # The answer to "did you mean".
    meant = forms.IntegerField(required=False)
    role = forms.CharField(required=False, widget=forms.Select)
    weight = forms.TypedChoiceField(choices=WEIGHTS, coerce=int, initial=MAX_WEIGHT)

    def __init__(self, *args: Any, roles: list[tuple[str, str]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = {"": "Any role", **dict(roles)}
        role = self["role"].value() or ""
        choices.setdefault(role, role)
        self.fields["role"].widget.choices = list(choices.items())
        self.interest: Interest | None = None
        self.offered: Sequence[Term] = ()

    @property
    def exchanged_for(self) -> str:
        """What the typed words were read as, if that is something else."""
        if not self.interest or self.offered:
            return ""
        label = self.interest.label
        return "" if words.match_key(label) == words.match_key(self["term"].value()) else label

    def clean(self) -> None:
        typed = words.tidy(self.cleaned_data.get("term", ""))
        if not typed or self.errors:
            return
        try:
            terms = self._terms(typed)
            self.interest = Interest(terms, self.cleaned_data["weight"], self._role(terms[0]))
        except Refusal as refusal:
            self.add_error("term", str(refusal))

    def _terms(self, typed: str) -> tuple[Term, ...]:
        chosen = terms_with_keys(self.cleaned_data["chosen"])
        if chosen and typed in (label_of(chosen), chosen[0].label):
            return chosen
        reading = look_up(typed)
        if reading.is_valid:
            return reading.terms
        is_ambiguous = reading.outcome is Outcome.AMBIGUOUS
        self.offered = reading.terms if is_ambiguous else near_matches(typed)
        if meant := tuple(term for term in self.offered if term.pk == self.cleaned_data["meant"]):
            return meant
        if is_ambiguous:
            raise Refusal(f"“{typed}” has several meanings. Choose one:")
        question = " Did you mean:" if self.offered else ""
        raise Refusal(f"“{typed}” is not in the thesaurus.{question}")

    def _role(self, term: Term) -> str:
        role = self.cleaned_data["role"]
        if not role:
            return ""
        if code := role_codes(term.vocabulary_id).get(words.match_key(role)):
            return code
        raise Refusal(f"The vocabulary of “{term}” has no role “{role}”.")


LineFormSet = forms.formset_factory(
    LineForm, extra=BLANK_LINES, max_num=MAX_LINES, absolute_max=MAX_LINES
)


def line_forms(
    interests: Iterable[Interest] = (), data: Mapping[str, Any] | None = None
) -> forms.BaseFormSet[LineForm]:
    """Bound lines stand on what was sent alone, whatever the profile has become meanwhile."""
    initial = [
        {
            "term": each.label,
            "chosen": " ".join(str(term.pk) for term in each.terms),
            "role": each.role,
            "weight": each.weight,
        }
        for each in interests
    ]
    roles = [(role.code, str(role)) for role in Role.objects.all()]
    return LineFormSet(data, initial=initial, prefix="line", form_kwargs={"roles": roles})


def terms_with_keys(keys: str) -> tuple[Term, ...]:
    wanted = dict.fromkeys(map(int, re.findall(r"[0-9]{1,18}", keys)))
    found = Term.objects.filter(pk__among=wanted).in_bulk()
    return tuple(found[key] for key in wanted) if len(found) == len(wanted) else ()


class UploadForm(forms.Form):
    file = forms.FileField(help_text="JSON Lines, or Horvath’s header and term cards.")
    vocabulary = forms.ModelChoiceField(
        Vocabulary.objects.all(), to_field_name="slug", empty_label=None, initial=DEFAULT_VOCABULARY
    )
    dry_run = forms.BooleanField(label="Only check the file", required=False)
