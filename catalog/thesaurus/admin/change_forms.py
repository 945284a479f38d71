"""What a curator is asked before each kind of change."""

import re
from contextlib import suppress
from typing import Any, cast

from django import forms

from catalog.errors import Refusal
from catalog.thesaurus.admin.picker import TermsField
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.move import plan_move
from catalog.thesaurus.changes.plan import Plan
from catalog.thesaurus.changes.rename import plan_rename
from catalog.thesaurus.changes.retire import plan_reinstate, plan_retire
from catalog.thesaurus.changes.split import Shares, heirs_named, plan_split
from catalog.thesaurus.holders import HOLDERS, Side
from catalog.thesaurus.models import MAX_LABEL_LENGTH, Relation, Term

MAX_DOCUMENTS_LISTED = 100
_ALL = "all"


class ChangeForm(forms.Form):
    verb: str
    explanation: str

    def __init__(self, term: Term, data: Any = None) -> None:
        super().__init__(data, label_suffix="")
        self.term = term
        for field in self.fields.values():
            if isinstance(field, TermsField):
                field.offer(term.vocabulary)

    def plan(self) -> Plan:
        raise NotImplementedError

    def questions(self) -> list[forms.BoundField]:
        return list(self)

    def _one(self, name: str) -> Term | None:
        first, *others = list(self.cleaned_data[name]) or [None]
        if others:
            raise Refusal("Choose one term only.")
        return first


class RenameForm(ChangeForm):
    verb = "Rename"
    explanation = "The term keeps its documents, profiles, relations and URI."
    label = forms.CharField(label="New label", max_length=MAX_LABEL_LENGTH)
    qualifier = forms.CharField(
        max_length=200, required=False, help_text="Tells two terms with one label apart."
    )
    keep_old = forms.BooleanField(label="Keep the old label as a synonym", required=False)

    def __init__(self, term: Term, data: Any = None) -> None:
        super().__init__(term, data)
        self.initial = {"label": term.label, "qualifier": term.qualifier, "keep_old": True}

    def plan(self) -> Plan:
        return plan_rename(self.term, **self.cleaned_data)


class MoveForm(ChangeForm):
    verb = "Move"
    explanation = "Its narrower terms move with it. No document needs to be indexed again."
    broader = TermsField("Broader terms", "With none, it becomes a top term.")

    def __init__(self, term: Term, data: Any = None) -> None:
        super().__init__(term, data)
        now = term.relations_out.filter(kind=Relation.Kind.POST_ON).values("target")
        picker = cast(TermsField, self.fields["broader"])
        picker.offer(term.vocabulary, Term.objects.filter(pk__in=now))

    def plan(self) -> Plan:
        return plan_move(self.term, list(self.cleaned_data["broader"]))


class MergeForm(ChangeForm):
    verb = "Merge"
    explanation = (
        "The other term takes its documents, profiles, relations, entry terms and notes. "
        "This label becomes a synonym."
    )
    into = TermsField("Merge into", "The term that stays.")

    def plan(self) -> Plan:
        if (into := self._one("into")) is None:
            raise Refusal("Choose the term to merge it into.")
        return plan_merge(self.term, into)


class RetireForm(ChangeForm):
    verb = "Retire"
    explanation = "A retired term can no longer be assigned. It can be reinstated."
    replacement = TermsField(
        "Replacement",
        "Takes its documents, profiles and entry terms. With none, the documents keep the term.",
    )

    def plan(self) -> Plan:
        return plan_retire(self.term, self._one("replacement"))


class ReinstateForm(ChangeForm):
    verb = "Reinstate"
    explanation = "Indexers will be able to assign the term again."

    def plan(self) -> Plan:
        return plan_reinstate(self.term)


class SplitForm(ChangeForm):
    """Once the heirs are known, it also asks what goes to which."""

    verb = "Split"
    explanation = "The term is retired, and its label leads to the terms that take its place."
    labels = forms.CharField(
        label="Split into",
        widget=forms.Textarea({"rows": 3}),
        help_text="One term a line, new or already there. Write a qualifier so: Seals [animals]",
    )
    meaning = forms.ChoiceField(
        label="The old label will mean",
        initial="one",
        choices=[
            ("one", "One of them: an ambiguous synonym (A or B)"),
            (_ALL, "All of them together: a compound reference (A + B)"),
        ],
    )

    def __init__(self, term: Term, data: Any = None) -> None:
        super().__init__(term, data)
        self.heirs: list[Term] = []
        self.listed: dict[str, int] = {}
        if self.is_bound and self.data.get("meaning") != _ALL:
            with suppress(Refusal):  # `plan` gives the reason.
                self.heirs = heirs_named(term, self.data.get("labels", "").splitlines())
                self._ask_for_shares()

    def plan(self) -> Plan:
        typed = self.cleaned_data
        by_document = {
            key: _position(typed[name]) for name, key in self.listed.items() if typed[name]
        }
        shares = Shares(
            _position(typed.get("documents")),
            by_document | self._by_accession(),
            _position(typed.get("narrower")),
        )
        return plan_split(self.term, typed["labels"].splitlines(), typed["meaning"] == _ALL, shares)

    def questions(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.listed]

    def document_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.listed]

    def _ask_for_shares(self) -> None:
        choices = [(_ALL, "All of them"), *((str(n), str(h)) for n, h in enumerate(self.heirs))]

        def ask(name: str, label: str, *first: tuple[str, str]) -> None:
            options = [*first, *choices]
            self.fields[name] = forms.ChoiceField(label=label, choices=options, required=False)

        if self.term.relations_in.filter(kind__in=Relation.POSTING_KINDS).exists():
            ask("narrower", "Its narrower terms go under")
        documents = HOLDERS[Side.DOCUMENTS].using([self.term.pk])
        if first := list(documents[:MAX_DOCUMENTS_LISTED]):
            ask("documents", "Documents go to")
        for document in first:
            ask(name := f"document_{document.pk}", str(document), ("", "As above"))
            self.listed[name] = document.pk
        if len(first) == MAX_DOCUMENTS_LISTED:
            for position, heir in enumerate(self.heirs):
                self.fields[f"accessions_{position}"] = forms.CharField(
                    label=f"But these go to “{heir}”",
                    required=False,
                    widget=forms.Textarea({"rows": 2}),
                    help_text="Accession numbers, parted by commas or on lines of their own.",
                )

    def _by_accession(self) -> dict[int, int | None]:
        positions: dict[str, int | None] = {}
        for position in range(len(self.heirs)):
            typed = re.split(r"[,;\n]", self.cleaned_data.get(f"accessions_{position}", ""))
            for accession in filter(None, map(str.strip, typed)):
                if positions.setdefault(accession, position) != position:
                    raise Refusal(f"The document {accession} is listed for two terms.")
        documents = HOLDERS[Side.DOCUMENTS].using([self.term.pk]).filter(accession__among=positions)
        keys = dict(documents.values_list("accession", "pk"))
        if missing := [accession for accession in positions if accession not in keys]:
            raise Refusal(f"No document of “{self.term}” has the accession number {missing[0]}.")
        return {keys[accession]: position for accession, position in positions.items()}


def _position(choice: str | None) -> int | None:
    return int(choice) if choice and choice != _ALL else None


CHANGE_FORMS: dict[str, type[ChangeForm]] = {
    form.verb.lower(): form
    for form in (RenameForm, MoveForm, MergeForm, SplitForm, RetireForm, ReinstateForm)
}
