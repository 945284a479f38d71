"""A change that has been worked out, but not made."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db import models

from catalog.errors import Refusal
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.history.snapshots import Difference, get_table
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.term_references import Reassignment, ReferenceKind


class Impact(NamedTuple):
    """The documents or profiles that name these terms, and what the change means for them."""

    term_ids: Collection[int]
    effect: str


@dataclass
class Plan:
    term: Term
    description: str
    differences: list[Difference] = field(default_factory=list)
    new_terms: dict[int, Term] = field(default_factory=dict)  # By stand-in keys, below zero.
    handover: Reassignment | None = None
    reach: dict[ReferenceKind, Impact] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def add(self, new: models.Model) -> None:
        if isinstance(new, Term):
            new.pk = -1 - len(self.new_terms)
            self.new_terms[new.pk] = new
        table = get_table(type(new))
        self.differences.append(Difference(table.name, None, table.row(new)))

    def alter(self, stored: models.Model, **values: Any) -> None:
        table = get_table(type(stored))
        row = table.row(stored)
        if row != row | values:
            self.differences.append(Difference(table.name, row, row | values))

    def remove(self, stored: models.Model) -> None:
        table = get_table(type(stored))
        self.differences.append(Difference(table.name, table.row(stored), None))

    def relate(self, add: Iterable[Edge] = (), remove: Iterable[Edge] = ()) -> None:
        """Leaves out what is there already."""
        added = {tie.as_stored() for tie in add}
        stored = ties(Relation.objects.filter(source__among={tie.source for tie in added}))
        name = get_table(Relation).name
        self.differences += [Difference(name, _row(tie), None) for tie in sorted(set(remove))]
        self.differences += [Difference(name, None, _row(tie)) for tie in sorted(added - stored)]

    def reaches_its_users(self, documents: str, profiles: str) -> None:
        self.reach[ReferenceKind.DOCUMENTS] = Impact([self.term.pk], documents)
        self.reach[ReferenceKind.PROFILES] = Impact([self.term.pk], profiles)


def ties(relations: models.QuerySet[Relation]) -> set[Edge]:
    return {Edge(*row) for row in relations.values_list("source", "kind", "target")}


def check_not_retired(term: Term) -> None:
    if term.retired:
        fate = f"has been replaced by “{term.replaced_by}”" if term.replaced_by else "is retired"
        raise Refusal(f"“{term}” {fate}.")


def check_target_term(term: Term, heir: Term) -> None:
    if heir == term:
        raise Refusal(f"Choose a term other than “{term}” itself.")
    if heir.vocabulary_id != term.vocabulary_id:
        raise Refusal(f"“{term}” and “{heir}” are in different vocabularies.")
    check_not_retired(heir)


def _row(tie: Edge) -> dict[str, Any]:
    return {"source_id": tie.source, "kind": tie.kind, "target_id": tie.target}
