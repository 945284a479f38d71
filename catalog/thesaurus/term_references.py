"""How documents and profiles take part in a change of terms.

Their apps lie above this one, so each registers a `Holder` when it is ready.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from django.db.models import QuerySet

# What one document or profile says of terms, in values that JSON can hold.
ReferenceLines = list[list[Any]]
# By side: the terms concerned, and for each key its lines before and after.
ReassignmentLog = dict[str, dict[str, list[Any]]]


class ReferenceKind(Enum):
    DOCUMENTS = auto()
    PROFILES = auto()

    @property
    def plural(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Reassignment:
    """One term's documents and profiles pass to its heirs."""

    term_id: int
    heirs: tuple[int, ...]
    together: bool = True  # The heirs stand for the term all at once, not each by itself.
    # A document takes the heirs chosen for it, else the usual ones, else all.
    chosen: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    usual: tuple[int, ...] = ()

    def heirs_for(self, document_id: int) -> tuple[int, ...]:
        return self.chosen.get(document_id) or self.usual or self.heirs


class TermReferenceHandler(ABC):
    @abstractmethod
    def using(self, term_ids: Collection[int]) -> QuerySet[Any]:
        """Those that name any of the terms, in the order in which to list them."""

    @abstractmethod
    def caption(self, user: Any) -> tuple[str, str]:
        """The name of one of those, and its address if a curator may open it."""

    @abstractmethod
    def read(self, keys: Collection[int], term_ids: Collection[int]) -> dict[int, ReferenceLines]:
        """The lines that a handover among these terms may rewrite."""

    @abstractmethod
    def passed_on(self, key: int, lines: ReferenceLines, handover: Reassignment) -> ReferenceLines:
        """What those lines become."""

    @abstractmethod
    def write(self, lines: Mapping[int, ReferenceLines], term_ids: Collection[int]) -> None:
        """Replace what `read` gave. Sends no alerts."""

    def keys_using(self, term_ids: Collection[int]) -> list[int]:
        return list(self.using(term_ids).order_by("pk").values_list("pk", flat=True))


TERM_REFERENCE_HANDLERS: dict[ReferenceKind, TermReferenceHandler] = {}


def apply_reassignment(handover: Reassignment) -> ReassignmentLog:
    receipts: ReassignmentLog = {}
    term_ids = [handover.term_id, *handover.heirs]
    for side, holder in TERM_REFERENCE_HANDLERS.items():
        if before := holder.read(holder.keys_using([handover.term_id]), term_ids):
            after = {key: holder.passed_on(key, lines, handover) for key, lines in before.items()}
            holder.write(after, term_ids)
            moves = [[key, before[key], after[key]] for key in before]
            receipts[side.plural] = {"terms": term_ids, "moves": moves}
    return receipts


def undo_reassignments(receipts: ReassignmentLog) -> ReassignmentLog:
    """Whatever has since been edited in these terms stays as its editor left it."""
    returned: ReassignmentLog = {}
    for side, holder in TERM_REFERENCE_HANDLERS.items():
        if receipt := receipts.get(side.plural):
            now = holder.read([key for key, _, _ in receipt["moves"]], receipt["terms"])
            moves = [
                [key, after, before]
                for key, before, after in receipt["moves"]
                if sorted(now.get(key, [])) == sorted(after)
            ]
            holder.write({key: lines for key, _, lines in moves}, receipt["terms"])
            returned[side.plural] = {"terms": receipt["terms"], "moves": moves}
    return returned


def count_reassignments(receipts: ReassignmentLog) -> dict[str, int]:
    return {side: len(receipt["moves"]) for side, receipt in receipts.items()}
