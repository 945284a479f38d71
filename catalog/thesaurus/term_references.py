"""Lets documents and profiles follow a term that is merged, split or replaced.

Their apps lie above this one, so each registers a `TermReferenceHandler` when it is ready.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

from django.db.models import QuerySet

# One document's or profile's references to terms, in values that JSON can hold.
ReferenceLines = list[list[Any]]
# Stored in `Change.handovers`, under "documents" and "profiles":
# {"terms": [term id, ...], "moves": [[record id, lines before, lines after], ...]}
ReassignmentLog = dict[str, dict[str, list[Any]]]


class ReferenceKind(Enum):
    """The kinds of record that refer to terms."""

    DOCUMENTS = auto()
    PROFILES = auto()

    @property
    def plural(self) -> str:
        return self.name.lower()

    @property
    def singular(self) -> str:
        return self.plural.removesuffix("s")


@dataclass(frozen=True)
class Reassignment:
    """Says how one term's documents and profiles pass to the terms that replace it."""

    term_id: int
    heirs: tuple[int, ...]  # The ids of the replacements.
    together: bool = True  # They stand for the term all at once, not each by itself.
    chosen: Mapping[int, tuple[int, ...]] = field(default_factory=dict)  # By document id.
    usual: tuple[int, ...] = ()

    def get_replacement_ids(self, document_id: int) -> tuple[int, ...]:
        """Return the replacements chosen for this document, else the usual ones, else all."""
        return self.chosen.get(document_id) or self.usual or self.heirs


class TermReferenceHandler(ABC):
    """Reads and rewrites the references to terms in one kind of record."""

    @abstractmethod
    def using(self, term_ids: Collection[int]) -> QuerySet[Any]:
        """Return the records that refer to any of the terms, in the order to list them in."""

    @abstractmethod
    def caption(self, user: Any) -> tuple[str, str]:
        """Return the name of one such record, and its URL if a curator may open it."""

    @abstractmethod
    def read(self, keys: Collection[int], term_ids: Collection[int]) -> dict[int, ReferenceLines]:
        """Return, by record id, the lines that a reassignment among these terms may rewrite."""

    @abstractmethod
    def passed_on(self, key: int, lines: ReferenceLines, handover: Reassignment) -> ReferenceLines:
        """Return one record's lines as they are after the reassignment."""

    @abstractmethod
    def write(self, lines: Mapping[int, ReferenceLines], term_ids: Collection[int]) -> None:
        """Replace the lines that `read` gave. Sends no alerts."""

    def keys_using(self, term_ids: Collection[int]) -> list[int]:
        """Return the ids of the records that refer to any of the terms."""
        return list(self.using(term_ids).order_by("pk").values_list("pk", flat=True))


TERM_REFERENCE_HANDLERS: dict[ReferenceKind, TermReferenceHandler] = {}


def apply_reassignment(handover: Reassignment) -> ReassignmentLog:
    """Rewrite the documents and profiles that refer to the term, and return a log for undoing."""
    return apply_reassignments([handover])


def apply_reassignments(reassignments: Sequence[Reassignment]) -> ReassignmentLog:
    """Make several reassignments, and return one log of them all."""
    log: ReassignmentLog = {}
    term_ids: list[int] = []
    for reassignment in reassignments:
        term_ids += [reassignment.term_id, *reassignment.heirs]
    for kind, handler in TERM_REFERENCE_HANDLERS.items():
        by_record = defaultdict(list)
        for reassignment in reassignments:
            for record_id in handler.keys_using([reassignment.term_id]):
                by_record[record_id].append(reassignment)
        old_lines = handler.read(list(by_record), term_ids)
        if not old_lines:
            continue
        new_lines = {}
        moves = []
        for record_id, lines in old_lines.items():
            new_lines[record_id] = lines
            for reassignment in by_record[record_id]:
                passed_on = handler.passed_on(record_id, new_lines[record_id], reassignment)
                new_lines[record_id] = passed_on
            moves.append([record_id, lines, new_lines[record_id]])
        handler.write(new_lines, term_ids)
        log[kind.plural] = {"terms": term_ids, "moves": moves}
    return log


def undo_reassignments(receipts: ReassignmentLog) -> ReassignmentLog:
    """Reverse the logged reassignments, and return the log of doing so.

    A record whose references to these terms have since been edited stays as its editor left it.
    """
    undo_log: ReassignmentLog = {}
    for kind, handler in TERM_REFERENCE_HANDLERS.items():
        logged = receipts.get(kind.plural)
        if not logged:
            continue
        record_ids = [record_id for record_id, _, _ in logged["moves"]]
        current_lines = handler.read(record_ids, logged["terms"])
        restored_lines = {}
        moves = []
        for record_id, before, after in logged["moves"]:
            if sorted(current_lines.get(record_id, [])) == sorted(after):
                restored_lines[record_id] = before
                moves.append([record_id, after, before])
        handler.write(restored_lines, logged["terms"])
        undo_log[kind.plural] = {"terms": logged["terms"], "moves": moves}
    return undo_log


def count_reassignments(receipts: ReassignmentLog) -> dict[str, int]:
    """Return how many records of each kind the log holds."""
    return {kind: len({move[0] for move in logged["moves"]}) for kind, logged in receipts.items()}
