"""A form that writes queries, for people who will never learn the language."""

from typing import Any

from django import forms

from catalog import words
from catalog.errors import Refusal
from catalog.search.fields import FINDERS
from catalog.search.syntax import And, Clause, Not, Or, Query, write
from catalog.thesaurus.likeness import near_matches
from catalog.thesaurus.lookup import look_up_in_each
from catalog.thesaurus.models import Role

GROUPS = {"all": "All of these terms", "any": "At least one of these", "none": "None of these"}
REACHES = [("term", "and all below it"), ("only", "only as assigned"), ("major", "where major")]
FIELDS = {
    "text": "A phrase in the title or abstract",
    "author": "Author",
    "journal": "Journal",
    "project": "Project",
    "type": "Type",
    "accession": "Accession number",
}
COMPOUND_FIELDS = {"name": "Name or keyword", "formula": "Formula", "element": "Elements"}
MOST_ROWS = 20


class QueryForm(forms.Form):
    year_from = forms.IntegerField(label="From year", required=False, min_value=1, max_value=9999)
    year_to = forms.IntegerField(label="To year", required=False, min_value=1, max_value=9999)
    any_link = forms.BooleanField(label="Terms may be in different links", required=False)

    def __init__(self, data: Any = None, complete_url: str = "") -> None:
        super().__init__(data)
        roles = {role.code: str(role) for role in Role.objects.order_by("-pk")}
        self.role_choices = [("", "in any role"), *reversed(roles.items())] if roles else []
        self.rows = {group: self._add_rows(group, complete_url) for group in GROUPS}
        for name, label in (FIELDS | COMPOUND_FIELDS).items():
            self.fields[name] = forms.CharField(label=label, required=False, max_length=300)

    @property
    def groups(self) -> list[tuple[str, list[list[forms.BoundField]]]]:
        return [
            (GROUPS[group], [[self[name] for name in row] for row in rows])
            for group, rows in self.rows.items()
        ]

    @property
    def record_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*FIELDS, "year_from", "year_to")]

    @property
    def compound_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in COMPOUND_FIELDS]

    def clean(self) -> None:
        for term, *_ in (row for rows in self.rows.values() for row in rows):
            if (typed := self.cleaned_data.get(term)) and not look_up_in_each(typed):
                near = " or ".join(f"“{each}”" for each in near_matches(typed, limit=3))
                self.add_error(
                    term, f"Not in the thesaurus.{f' Did you mean {near}?' if near else ''}"
                )
        for clause in self._compound_clauses():
            try:
                FINDERS[clause.field](clause.value)
            except Refusal as refusal:
                self.add_error(clause.field, str(refusal))
        if not self.errors and not self._conditions():
            raise forms.ValidationError("Fill in at least one box.")

    def query(self) -> str:
        conditions = self._conditions()
        return write(conditions[0] if len(conditions) == 1 else And(tuple(conditions)))

    def _add_rows(self, group: str, complete_url: str) -> list[list[str]]:
        """Two empty rows follow the last that is filled in."""
        filled = [number for number in range(MOST_ROWS) if self.data.get(f"{group}{number}")]
        rows = []
        for number in range(min(max(filled, default=0) + 3, MOST_ROWS)):
            name, place = f"{group}{number}", f"{GROUPS[group]}, {number + 1}"
            box = forms.TextInput({"data-complete-url": complete_url, "aria-label": place})
            row: dict[str, forms.Field] = {name: forms.CharField(required=False, widget=box)}
            for part, choices in (("reach", REACHES), ("role", self.role_choices)):
                if choices:
                    select = forms.Select({"aria-label": f"{place}: {part}"})
                    row[f"{name}_{part}"] = forms.ChoiceField(
                        choices=choices, required=False, widget=select
                    )
            self.fields.update(row)
            rows.append(list(row))
        return rows

    def _conditions(self) -> list[Query]:
        given = self.cleaned_data
        terms = {
            group: [
                Clause(
                    given[f"{name}_reach"] or "term",
                    words.tidy(given[name]),
                    given.get(f"{name}_role") or None,
                )
                for name, *_ in rows
                if given[name]
            ]
            for group, rows in self.rows.items()
        }
        conditions: list[Query] = [*terms["all"]]
        conditions += [Or(tuple(terms["any"]))] if len(terms["any"]) > 1 else terms["any"]
        conditions += [Clause(name, words.tidy(given[name])) for name in FIELDS if given[name]]
        conditions += self._compound_clauses()
        if given["year_from"] or given["year_to"]:
            conditions.append(
                Clause("year", f"{given['year_from'] or ''}..{given['year_to'] or ''}")
            )
        return conditions + [Not(each) for each in terms["none"]]

    def _compound_clauses(self) -> list[Clause]:
        typed = {name: words.tidy(self.cleaned_data.get(name, "")) for name in COMPOUND_FIELDS}
        elements = typed.pop("element").replace(",", " ").split()
        clauses = [Clause(name, value) for name, value in typed.items() if value]
        return clauses + [Clause("element", each) for each in elements]
