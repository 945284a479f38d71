"""The forms that ask a curator how to rename, move, merge, split, retire or reinstate a term."""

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
from catalog.thesaurus.changes.split import SplitAllocation, find_replacements, plan_split
from catalog.thesaurus.models import MAX_LABEL_LENGTH, Relation, Term
from catalog.thesaurus.term_references import TERM_REFERENCE_HANDLERS, ReferenceKind

MOST_DOCUMENTS_LISTED = 100
_ALL = "all"


class ChangeForm(forms.Form):
    """The base of the forms that plan one kind of change to a term."""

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

    def _get_single_term(self, name: str) -> Term | None:
        terms = list(self.cleaned_data[name])
        if len(terms) > 1:
            raise Refusal("Choose one term only.")
        if not terms:
            return None
        return terms[0]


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
        broader_ids = term.relations_out.filter(kind=Relation.Kind.POST_ON).values("target")
        picker = cast(TermsField, self.fields["broader"])
        picker.offer(term.vocabulary, Term.objects.filter(pk__in=broader_ids))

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
        into = self._get_single_term("into")
        if into is None:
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
        return plan_retire(self.term, self._get_single_term("replacement"))


class ReinstateForm(ChangeForm):
    verb = "Reinstate"
    explanation = "Indexers will be able to assign the term again."

    def plan(self) -> Plan:
        return plan_reinstate(self.term)


class SplitForm(ChangeForm):
    """Asks for the replacements and, once they are known, which documents go to which."""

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
        self.heirs: list[Term] = []  # The terms that replace this one.
        self.listed: dict[str, int] = {}  # The id of each listed document, by its field's name.
        if self.is_bound and self.data.get("meaning") != _ALL:
            with suppress(Refusal):  # `plan` gives the reason.
                self.heirs = find_replacements(term, self.data.get("labels", "").splitlines())
                self._add_share_fields()

    def plan(self) -> Plan:
        data = self.cleaned_data
        by_document = {}
        for name, document_id in self.listed.items():
            if data[name]:
                by_document[document_id] = _parse_position(data[name])
        shares = SplitAllocation(
            _parse_position(data.get("documents")),
            by_document | self._read_accession_shares(),
            _parse_position(data.get("narrower")),
        )
        return plan_split(self.term, data["labels"].splitlines(), data["meaning"] == _ALL, shares)

    def questions(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in self.listed]

    def document_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.listed]

    def _add_share_fields(self) -> None:
        """Add the fields that say which replacement gets the narrower terms and the documents."""
        choices = [(_ALL, "All of them")]
        for position, replacement in enumerate(self.heirs):
            choices.append((str(position), str(replacement)))

        if self.term.relations_in.filter(kind__in=Relation.POSTING_KINDS).exists():
            self._add_choice_field("narrower", "Its narrower terms go under", choices)
        documents = list(
            TERM_REFERENCE_HANDLERS[ReferenceKind.DOCUMENTS].using([self.term.pk])[
                :MOST_DOCUMENTS_LISTED
            ]
        )
        if documents:
            self._add_choice_field("documents", "Documents go to", choices)
        for document in documents:
            name = f"document_{document.pk}"
            self._add_choice_field(name, str(document), [("", "As above"), *choices])
            self.listed[name] = document.pk
        if len(documents) == MOST_DOCUMENTS_LISTED:
            for position, replacement in enumerate(self.heirs):
                self.fields[f"accessions_{position}"] = forms.CharField(
                    label=f"But these go to “{replacement}”",
                    required=False,
                    widget=forms.Textarea({"rows": 2}),
                    help_text="Accession numbers, parted by commas or on lines of their own.",
                )

    def _add_choice_field(self, name: str, label: str, choices: list[tuple[str, str]]) -> None:
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False)

    def _read_accession_shares(self) -> dict[int, int | None]:
        """Return the replacement's position for each document typed by its accession number."""
        positions: dict[str, int | None] = {}
        for position in range(len(self.heirs)):
            typed = re.split(r"[,;\n]", self.cleaned_data.get(f"accessions_{position}", ""))
            for accession in filter(None, map(str.strip, typed)):
                if positions.setdefault(accession, position) != position:
                    raise Refusal(f"The document {accession} is listed for two terms.")
        documents = (
            TERM_REFERENCE_HANDLERS[ReferenceKind.DOCUMENTS]
            .using([self.term.pk])
            .filter(accession__among=positions)
        )
        document_ids = dict(documents.values_list("accession", "pk"))
        shares = {}
        for accession in positions:
            if accession not in document_ids:
                raise Refusal(f"No document of “{self.term}” has the accession number {accession}.")
            shares[document_ids[accession]] = positions[accession]
        return shares


def _parse_position(choice: str | None) -> int | None:
    """Return the position of the chosen replacement, or None for all of them."""
    if not choice or choice == _ALL:
        return None
    return int(choice)


CHANGE_FORMS: dict[str, type[ChangeForm]] = {
    form.verb.lower(): form
    for form in (RenameForm, MoveForm, MergeForm, SplitForm, RetireForm, ReinstateForm)
}
