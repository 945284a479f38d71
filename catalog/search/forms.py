"""The guided search form, which writes a query for people who do not know the language."""

from collections.abc import Iterable
from typing import Any

from django import forms

from catalog import words
from catalog.documents.models import OwnField
from catalog.errors import Refusal
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.search.fields import FINDERS, FieldGroup, get_labels
from catalog.search.query.syntax import And, Clause, Not, Or, Query, combine, format_query
from catalog.thesaurus.models import Role
from catalog.thesaurus.queries.lookup import look_up_in_each
from catalog.thesaurus.queries.similar_terms import find_similar_terms

GROUP_LABELS = {
    "all": "All of these terms",
    "any": "At least one of these",
    "none": "None of these",
}
TERM_FIELD_CHOICES = list(get_labels(FieldGroup.TERM).items())
RECORD_FIELD_LABELS = get_labels(FieldGroup.RECORD)
COMPOUND_FIELD_LABELS = get_labels(FieldGroup.COMPOUND)
MAX_ROWS = 20


class QueryForm(forms.Form):
    """Three groups of term rows, and a box for each search field that has a label."""

    year_from = forms.IntegerField(label="From year", required=False, min_value=1, max_value=9999)
    year_to = forms.IntegerField(label="To year", required=False, min_value=1, max_value=9999)
    any_link = forms.BooleanField(label="Terms may be in different links", required=False)

    def __init__(
        self, data: Any = None, complete_url: str = "", own_fields: Iterable[OwnField] = ()
    ) -> None:
        super().__init__(data)
        self.role_choices = _get_role_choices()
        # By group, the names of each row's fields. The first is that of the term's box.
        self.rows = {group: self._add_rows(group, complete_url) for group in GROUP_LABELS}
        for name, label in (RECORD_FIELD_LABELS | COMPOUND_FIELD_LABELS).items():
            self.fields[name] = forms.CharField(label=label, required=False, max_length=300)
        self.own_fields = {OWN_PREFIX + field.slug: field for field in own_fields}
        for name, field in self.own_fields.items():
            self.fields[name] = forms.CharField(label=field.label, required=False, max_length=300)

    @property
    def groups(self) -> list[tuple[str, list[list[forms.BoundField]]]]:
        groups = []
        for group, rows in self.rows.items():
            bound_rows = []
            for row in rows:
                bound_rows.append([self[name] for name in row])
            groups.append((GROUP_LABELS[group], bound_rows))
        return groups

    @property
    def record_fields(self) -> list[forms.BoundField]:
        names = (*RECORD_FIELD_LABELS, *self.own_fields, "year_from", "year_to")
        return [self[name] for name in names]

    @property
    def compound_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in COMPOUND_FIELD_LABELS]

    def clean(self) -> None:
        for rows in self.rows.values():
            for row in rows:
                self._check_term(row[0])
        for clause in self._build_compound_clauses():
            try:
                FINDERS[clause.field](clause.value)
            except Refusal as refusal:
                self.add_error(clause.field, str(refusal))
        if not self.errors and not self._build_conditions():
            raise forms.ValidationError("Fill in at least one box.")

    def query(self) -> str:
        """Return the query that the valid form stands for."""
        return format_query(combine(And, self._build_conditions()))

    def _add_rows(self, group: str, complete_url: str) -> list[list[str]]:
        """Add the group's rows as far as the last that is filled in, and two empty ones."""
        last_filled = 0
        for number in range(MAX_ROWS):
            if self.data.get(f"{group}{number}"):
                last_filled = number
        row_count = min(last_filled + 3, MAX_ROWS)
        return [self._add_row(group, number, complete_url) for number in range(row_count)]

    def _add_row(self, group: str, number: int, complete_url: str) -> list[str]:
        name = f"{group}{number}"
        label = f"{GROUP_LABELS[group]}, {number + 1}"
        box = forms.TextInput({"data-complete-url": complete_url, "aria-label": label})
        row: dict[str, forms.Field] = {name: forms.CharField(required=False, widget=box)}
        row[f"{name}_reach"] = _make_select(TERM_FIELD_CHOICES, f"{label}: reach")
        if self.role_choices:
            row[f"{name}_role"] = _make_select(self.role_choices, f"{label}: role")
        self.fields.update(row)
        return list(row)

    def _check_term(self, name: str) -> None:
        typed = self.cleaned_data.get(name)
        if not typed or look_up_in_each(typed):
            return
        message = "Not in the thesaurus."
        suggestions = " or ".join(f"“{term}”" for term in find_similar_terms(typed, limit=3))
        if suggestions:
            message += f" Did you mean {suggestions}?"
        self.add_error(name, message)

    def _build_conditions(self) -> list[Query]:
        data = self.cleaned_data
        conditions: list[Query] = []
        conditions += self._build_term_clauses("all")
        if alternatives := self._build_term_clauses("any"):
            conditions.append(combine(Or, alternatives))
        for name in RECORD_FIELD_LABELS:
            if data[name]:
                conditions.append(Clause(name, words.tidy(data[name])))
        for name, field in self.own_fields.items():
            if data[name]:
                conditions.append(Clause(field.slug, words.tidy(data[name])))
        conditions += self._build_compound_clauses()
        first_year = data["year_from"] or ""
        last_year = data["year_to"] or ""
        if first_year or last_year:
            conditions.append(Clause("year", f"{first_year}..{last_year}"))
        for clause in self._build_term_clauses("none"):
            conditions.append(Not(clause))
        return conditions

    def _build_term_clauses(self, group: str) -> list[Clause]:
        data = self.cleaned_data
        clauses = []
        for name, *_ in self.rows[group]:
            if data[name]:
                field = data[f"{name}_reach"] or "term"
                role = data.get(f"{name}_role") or None
                clauses.append(Clause(field, words.tidy(data[name]), role))
        return clauses

    def _build_compound_clauses(self) -> list[Clause]:
        clauses = []
        for name in COMPOUND_FIELD_LABELS:
            typed = words.tidy(self.cleaned_data.get(name, ""))
            if name == "element":  # This box takes several, and each is a clause.
                for element in typed.replace(",", " ").split():
                    clauses.append(Clause(name, element))
            elif typed:
                clauses.append(Clause(name, typed))
        return clauses


def _get_role_choices() -> list[tuple[str, str]]:
    """Return a choice for each role code. Of vocabularies that share a code, the first names it."""
    labels = {role.code: str(role) for role in Role.objects.order_by("-pk")}
    if not labels:
        return []
    return [("", "in any role"), *reversed(labels.items())]


def _make_select(choices: list[tuple[str, str]], label: str) -> forms.ChoiceField:
    widget = forms.Select({"aria-label": label})
    return forms.ChoiceField(choices=choices, required=False, widget=widget)
