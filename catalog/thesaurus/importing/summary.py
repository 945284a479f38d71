"""Counts what a thesaurus import did, and puts it into words."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, Literal, NamedTuple, TypeVar, get_args

from django.template.defaultfilters import pluralize

from catalog.thesaurus import models
from catalog.thesaurus.history.term_changes import (
    GONE,
    MOVED,
    RENAMED,
    REPLACED,
    SPLIT,
    TermChange,
)
from catalog.thesaurus.term_references import (
    TERM_REFERENCE_HANDLERS,
    ReassignmentLog,
    ReferenceKind,
)
from catalog.words import format_count

Item = TypeVar("Item")
Action = Literal["added", "changed", "removed"]

MOST_EXAMPLES = 10
MOST_REMOVALS_NAMED = 200
_MOST_TERMS_NAMED = 1_000
# The nouns under which things are counted.
TERM = "term"
RETIRED = "retired term"
POST_ON = "post-on relation"
RELATION = "other relation"
ENTRY = "entry term"
NOTE = "note"
MAPPING = "mapping"
_ALWAYS_COUNTED = (TERM, POST_ON, RELATION, ENTRY, NOTE)


class ChangeCount(NamedTuple):
    """A count such as 3 entry terms removed, with the first of them by name."""

    deed: Action
    noun: str
    number: int
    examples: list[str]

    @property
    def counted(self) -> str:
        return f"{self.number:,} {self.noun}{pluralize(self.number)}"


@dataclass
class ImportSummary:
    """What an import added, changed and removed, and what the curator should look at."""

    vocabulary: str = ""
    read_as: str = ""
    dry_run: bool = False
    known_terms: int = 0
    warnings: list[str] = field(default_factory=list)
    _counts: Counter[tuple[Action, str]] = field(default_factory=Counter)
    _examples: dict[tuple[Action, str], list[str]] = field(default_factory=dict)
    treated_as: str = ""  # A sentence, for a vocabulary that had terms before.
    term_changes: list[TermChange] = field(default_factory=list)
    handovers: ReassignmentLog = field(default_factory=dict)
    history_entry: models.Change | None = None
    sections: list[dict[str, Any]] = field(default_factory=list)  # See `report.list_sections`.
    _touched_ids: dict[str, set[int]] = field(default_factory=dict)  # By what is removed.
    _references: dict[int, dict[ReferenceKind, set[int]]] = field(default_factory=dict)

    def record(
        self, deed: Action, noun: str, items: Collection[Item], name: Callable[[Item], str] = str
    ) -> None:
        """Count the items, and keep the names of the first as examples."""
        self._counts[deed, noun] += len(items)
        examples = self._examples.setdefault((deed, noun), [])
        most = MOST_REMOVALS_NAMED if deed == "removed" else MOST_EXAMPLES
        examples.extend(map(name, islice(items, most - len(examples))))

    def touch(self, noun: str, term_ids: Iterable[int]) -> None:
        """Note the terms whose documents and profiles a removal of this kind touches."""
        self._touched_ids.setdefault(noun, set()).update(term_ids)

    def get_touched_ids(self, removal: ChangeCount) -> set[int]:
        return self._touched_ids.get(removal.noun, set())

    def remember_references(self, term_id: int) -> None:
        """Note which documents and profiles a term has, before they pass on or are rolled back."""
        self._references[term_id] = self.find_references([term_id])

    def find_references(self, term_ids: Collection[int]) -> dict[ReferenceKind, set[int]]:
        """Return the ids of the documents and profiles that have, or had, one of these terms."""
        references = {}
        for kind in ReferenceKind:
            references[kind] = set(TERM_REFERENCE_HANDLERS[kind].keys_using(term_ids))
            for term_id in self._references.keys() & set(term_ids):
                references[kind] |= self._references[term_id][kind]
        return references

    def describe_line(self, line: TermChange) -> str:
        """Return a line of the report, with how many documents and profiles its term has."""
        counts = []
        for kind, record_ids in self._references.get(line.term_id, {}).items():
            if record_ids:
                counts.append(format_count(len(record_ids), kind.singular))
        return f"{line} ({', '.join(counts)})" if counts else str(line)

    def change(self, deed: Action, noun: str) -> ChangeCount:
        return ChangeCount(
            deed, noun, self._counts[deed, noun], self._examples.get((deed, noun), [])
        )

    @property
    def changes(self) -> list[ChangeCount]:
        """All that happened: additions first, then changes, then removals."""
        changes = []
        for action in get_args(Action):
            for noun in (*_ALWAYS_COUNTED, RETIRED, MAPPING):
                change = self.change(action, noun)
                if change.number:
                    changes.append(change)
        return changes

    @property
    def terms(self) -> int:
        return self._counts["added", TERM]

    def lines(self, with_terms: bool = True) -> list[str]:
        """Return the summary as sentences for the curator."""
        if self.dry_run:
            add, update, remove = "Would add", "to be updated", "Would remove"
        else:
            add, update, remove = "Added", "updated", "Removed"
        lines = []
        if self.read_as:
            lines.append(f"Read as {self.read_as}.")
        if self.treated_as:
            lines.append(self.treated_as)
        if with_terms:
            lines.extend(self._iter_term_lines())
        added = [self.change("added", noun).counted for noun in _ALWAYS_COUNTED]
        if self._counts["added", RETIRED]:
            added.append(self.change("added", RETIRED).counted)
        lines.append(f"{add} to “{self.vocabulary}”: {', '.join(added)}.")
        if self.known_terms:
            changed = self._counts["changed", TERM]
            lines.append(f"Terms already there: {self.known_terms:,}, with {changed:,} {update}.")
        removed = [change.counted for change in self.changes if change.deed == "removed"]
        if removed:
            lines.append(f"{remove}: {', '.join(removed)}.")
        for warning in self.warnings:
            lines.append(f"Warning: {warning}")
        if self.dry_run:
            lines.append("This was a dry run: nothing was stored.")
        return lines

    def _iter_term_lines(self) -> Iterator[str]:
        for kind in (GONE, REPLACED, SPLIT, RENAMED, MOVED):
            lines = [line for line in self.term_changes if line.kind == kind]
            most = MOST_EXAMPLES if kind == MOVED else _MOST_TERMS_NAMED
            for line in lines[:most]:
                yield f"{kind.capitalize()}: {self.describe_line(line)}."
            if len(lines) > most:
                yield f"{kind.capitalize()}: {len(lines) - most:,} more."
