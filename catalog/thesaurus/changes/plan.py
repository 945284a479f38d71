"""A change of terms that has been worked out, but not yet made.

Each `plan_…` function of this package returns a `Plan` and writes nothing. `build_preview` shows
a plan, and `apply_plan` stores it and records it in the history.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db import models

from catalog.errors import Refusal
from catalog.thesaurus.editing.relations import Edge, check_same_vocabulary, read_edges
from catalog.thesaurus.history.snapshots import Difference, get_table
from catalog.thesaurus.history.writer import edge_to_row
from catalog.thesaurus.models import Relation, Term
from catalog.thesaurus.term_references import Reassignment, ReferenceKind


class Impact(NamedTuple):
    """What a change means for the documents or profiles that refer to these terms."""

    term_ids: Collection[int]
    effect: str


@dataclass
class Plan:
    """The rows that a change of one term will write, and what to tell the curator first."""

    term: Term
    description: str
    differences: list[Difference] = field(default_factory=list)
    new_terms: dict[int, Term] = field(default_factory=dict)  # By temporary ids, below zero.
    handover: Reassignment | None = None
    reach: dict[ReferenceKind, Impact] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)

    def add(self, new: models.Model) -> None:
        """Plan to store a new row. A term is given a temporary id."""
        if isinstance(new, Term):
            new.pk = -1 - len(self.new_terms)
            self.new_terms[new.pk] = new
        table = get_table(type(new))
        self.differences.append(Difference(table.name, None, table.row(new)))

    def alter(self, stored: models.Model, **values: Any) -> None:
        """Plan to give a stored row these values, unless it has them already."""
        table = get_table(type(stored))
        before = table.row(stored)
        after = before | values
        if after != before:
            self.differences.append(Difference(table.name, before, after))

    def remove(self, stored: models.Model) -> None:
        """Plan to delete a stored row."""
        table = get_table(type(stored))
        self.differences.append(Difference(table.name, table.row(stored), None))

    def relate(self, add: Iterable[Edge] = (), remove: Iterable[Edge] = ()) -> None:
        """Plan to add and remove relations. One that is stored already is not added."""
        added = {edge.as_stored() for edge in add}
        source_ids = {edge.source for edge in added}
        stored = read_edges(Relation.objects.filter(source__among=source_ids))
        table_name = get_table(Relation).name
        for edge in sorted(set(remove)):
            self.differences.append(Difference(table_name, edge_to_row(edge), None))
        for edge in sorted(added - stored):
            self.differences.append(Difference(table_name, None, edge_to_row(edge)))

    def describe_impact(self, documents: str, profiles: str) -> None:
        """Say, for the preview, what will happen to the term's documents and profiles."""
        self.reach[ReferenceKind.DOCUMENTS] = Impact([self.term.pk], documents)
        self.reach[ReferenceKind.PROFILES] = Impact([self.term.pk], profiles)


def check_not_retired(term: Term) -> None:
    if not term.retired:
        return
    if term.replaced_by:
        raise Refusal(f"“{term}” has been replaced by “{term.replaced_by}”.")
    raise Refusal(f"“{term}” is retired.")


def check_target_term(term: Term, heir: Term) -> None:
    """Refuse a replacement or broader term that is not another active term of the vocabulary."""
    if heir == term:
        raise Refusal(f"Choose a term other than “{term}” itself.")
    check_same_vocabulary(term, heir)
    check_not_retired(heir)
