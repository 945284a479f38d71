"""The form for a term and its relations."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

from django import forms
from django.db.models import Q, QuerySet
from django.urls import reverse

from catalog import words
from catalog.errors import Refusal
from catalog.thesaurus.admin.picker import ShownTermsField, TermsField
from catalog.thesaurus.codes.notation_changes import clean_notation
from catalog.thesaurus.codes.short_codes import clean_short_code
from catalog.thesaurus.editing.terms import Neighbour
from catalog.thesaurus.languages.forms import LanguageCheck
from catalog.thesaurus.models import Relation, Term, Vocabulary, new_uri

MOST_NARROWER_SHOWN = 100


class RelationSide(NamedTuple):
    """A kind of relation, seen from its source or, if `inward`, from its target."""

    kind: str
    inward: bool = False


RELATION_FIELDS = {
    "post_on": RelationSide(Relation.Kind.POST_ON),
    "generic_to": RelationSide(Relation.Kind.POST_ON, inward=True),
    "related": RelationSide(Relation.Kind.RELATED),
    "see_also": RelationSide(Relation.Kind.SEE_ALSO),
    "ghost": RelationSide(Relation.Kind.GHOST),
    "index_also": RelationSide(Relation.Kind.INDEX_ALSO),
    "held_back": RelationSide(Relation.Kind.LOOP),
}


def find_neighbours(term: Term, side: RelationSide) -> QuerySet[Term]:
    """Return the terms at the other end of the term's relations on that side."""
    if term.pk is None:
        return Term.objects.none()
    sources = Q(pk__in=term.relations_in.filter(kind=side.kind).values("source"))
    targets = Q(pk__in=term.relations_out.filter(kind=side.kind).values("target"))
    if side.kind == Relation.Kind.RELATED:
        return Term.objects.filter(sources | targets)
    if side.inward:
        return Term.objects.filter(sources)
    return Term.objects.filter(targets)


class TermForm(LanguageCheck, forms.ModelForm[Term]):
    post_on = TermsField("Post on (PO)", "Broader terms. Each gets this term as GT.")
    generic_to = TermsField("Generic to (GT)", "Narrower terms. Each gets this term as PO.")
    no_longer_generic_to = TermsField("Remove from GT", "For narrower terms not shown above.")
    related = TermsField("Related (RT)", "Shown on both terms. Never posts.")
    see_also = TermsField("See also", "Points one way. Never posts.")
    ghost = TermsField("Ghost post-on", "Posts like PO, but is left out of the printed thesaurus.")
    index_also = TermsField("Index also", "Offered to indexers with this term and those below it.")
    held_back = TermsField(
        "Held back", "Imported post-ons that would close a loop. They never post."
    )

    # Set by the admin for each request.
    home: Vocabulary
    refusal = ""

    class Meta:
        model = Term
        fields = [
            *("label", "qualifier", "section", "trade_name", "file_as"),
            *("notation", "short_code", "language", "uri"),
        ]
        help_texts = {
            "uri": "The term's lasting identity. Made for you if left empty.",
            "short_code": "Two or three letters that may be typed for the term.",
        }

    class Media:
        js = ["admin/js/jquery.init.js", "js/free-codes.js"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance.vocabulary = self.home
        if section := self.fields.get("section"):
            cast(forms.ModelChoiceField[Any], section).queryset = self.home.sections.all()
        self.fields["uri"].required = False
        self.fields["uri"].show_hidden_initial = False
        if self.instance.pk is None:
            self.initial["uri"] = ""
        self._explain_codes()
        self._get_picker("no_longer_generic_to").offer(self.home)
        for name, side in RELATION_FIELDS.items():
            self._fill_picker(name, side)

    def _fill_picker(self, name: str, side: RelationSide) -> None:
        neighbours = find_neighbours(self.instance, side)
        shown = list(neighbours[:MOST_NARROWER_SHOWN] if side.inward else neighbours)
        self._get_picker(name).offer(self.home, shown)
        self.fields[f"{name}_shown"] = ShownTermsField(shown)
        if side.inward and len(shown) == MOST_NARROWER_SHOWN:
            self.fields[name].help_text = (
                f"The first {len(shown)} of {neighbours.count():,} narrower terms. "
                "The others stay as they are."
            )

    def clean_short_code(self) -> str:
        self.instance.label = self.cleaned_data.get("label", "")  # A free code recalls the label.
        return self._clean_code("short_code", clean_short_code)

    def clean_notation(self) -> str:
        if not self.home.hierarchical_notation:
            return self.cleaned_data["notation"]
        return self._clean_code("notation", clean_notation)

    def _clean_code(self, name: str, check: Callable[[Term, str], str]) -> str:
        code = self.cleaned_data[name]
        if not code:
            return code
        try:
            return check(self.instance, code)
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def clean_qualifier(self) -> str:
        return words.tidy(self.cleaned_data["qualifier"])

    def clean_uri(self) -> str:
        return self.cleaned_data["uri"] or self.instance.uri or new_uri()

    def clean(self) -> dict[str, Any] | None:
        if self.refusal:
            raise forms.ValidationError(self.refusal)
        return super().clean()

    def shown_fields(self) -> list[forms.BoundField]:
        return [self[f"{name}_shown"] for name in RELATION_FIELDS]

    def relation_changes(self) -> tuple[list[Neighbour], list[Neighbour]]:
        """Return the relations to add, and those to remove."""
        added = []
        removed = []
        for name, side in RELATION_FIELDS.items():
            chosen_ids = self._get_chosen_ids(name)
            shown_ids = self.cleaned_data[f"{name}_shown"]
            dropped_ids = shown_ids - chosen_ids
            if side.inward:
                dropped_ids |= self._get_chosen_ids("no_longer_generic_to")
            for term_id in sorted(chosen_ids - shown_ids):
                added.append(Neighbour(side.kind, term_id, side.inward))
            for term_id in sorted(dropped_ids):
                removed.append(Neighbour(side.kind, term_id, side.inward))
        return added, removed

    def _explain_codes(self) -> None:
        url = reverse("admin:thesaurus_vocabulary_free_codes", args=[self.home.pk])
        if short_code := self.fields.get("short_code"):
            short_code.widget.attrs["data-free-codes-url"] = url
        if self.home.hierarchical_notation and "notation" in self.fields:
            self.fields["notation"].help_text = (
                "Such as 01.1.3.1.01 or 01.131.01. The term posts on the code above it. "
                "If you change the code, that post-on and the codes below it follow."
            )

    def _get_chosen_ids(self, name: str) -> set[int]:
        return {term.pk for term in self.cleaned_data[name]}

    def _get_picker(self, name: str) -> TermsField:
        return cast(TermsField, self.fields[name])
