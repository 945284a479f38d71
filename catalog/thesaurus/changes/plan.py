"""A change that has been worked out, but not made."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db import models

from catalog.errors import Refusal
from catalog.thesaurus.history.snapshots import Difference, table_of
from catalog.thesaurus.holders import Handover, Side
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.relations import Tie


class Reach(NamedTuple):
    """The documents or profiles that name these terms, and what the change means for them."""

    term_ids: Collection[int]
    effect: str


@dataclass
class Plan:
    term: Term
    description: str
    differences: list[Difference] = field(default_factory=list)
    new_terms: dict[int, Term] = field(default_factory=dict)  # By stand-in keys, below zero.
    handover: Handover | None = None
    reach: dict[Side, Reach] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def add(self, new: models.Model) -> None:
        if isinstance(new, Term):
            new.pk = -1 - len(self.new_terms)
            self.new_terms[new.pk] = new
        table = table_of(type(new))
        self.differences.append(Difference(table.name, None, table.row(new)))

    def alter(self, stored: models.Model, **values: Any) -> None:
        table = table_of(type(stored))
        row = table.row(stored)
        if row != row | values:
            self.differences.append(Difference(table.name, row, row | values))

    def remove(self, stored: models.Model) -> None:
        table = table_of(type(stored))
        self.differences.append(Difference(table.name, table.row(stored), None))

    def relate(self, add: Iterable[Tie] = (), remove: Iterable[Tie] = ()) -> None:
        """Leaves out what is there already."""
        added = {tie.as_stored() for tie in add}
        stored = ties(Relation.objects.filter(source__among={tie.source for tie in added}))
        name = table_of(Relation).name
        self.differences += [Difference(name, _row(tie), None) for tie in sorted(set(remove))]
        self.differences += [Difference(name, None, _row(tie)) for tie in sorted(added - stored)]

    def reaches_its_users(self, documents: str, profiles: str) -> None:
        self.reach[Side.DOCUMENTS] = Reach([self.term.pk], documents)
        self.reach[Side.PROFILES] = Reach([self.term.pk], profiles)


def ties(relations: models.QuerySet[Relation]) -> set[Tie]:
    return {Tie(*row) for row in relations.values_list("source", "kind", "target")}


def check_in_use(term: Term) -> None:
    if term.retired:
        fate = f"has been replaced by “{term.replaced_by}”" if term.replaced_by else "is retired"
        raise Refusal(f"“{term}” {fate}.")


def check_heir(term: Term, heir: Term) -> None:
    if heir == term:
        raise Refusal(f"Choose a term other than “{term}” itself.")
    if heir.vocabulary_id != term.vocabulary_id:
        raise Refusal(f"“{term}” and “{heir}” are in different vocabularies.")
    check_in_use(heir)


def _row(tie: Tie) -> dict[str, Any]:
    return {"source_id": tie.source, "kind": tie.kind, "target_id": tie.target}
