"""Counts what a thesaurus import did, and puts it into words."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple, TypeVar, get_args

from django.template.defaultfilters import pluralize

Item = TypeVar("Item")
Action = Literal["added", "changed", "removed"]

MOST_EXAMPLES = 10
# The nouns under which things are counted.
TERM = "term"
RETIRED = "retired term"
POST_ON = "post-on relation"
RELATION = "other relation"
ENTRY = "entry term"
NOTE = "note"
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

    def record(
        self, deed: Action, noun: str, items: Collection[Item], name: Callable[[Item], str] = str
    ) -> None:
        """Count the items, and keep the names of the first as examples."""
        self._counts[deed, noun] += len(items)
        examples = self._examples.setdefault((deed, noun), [])
        examples.extend(map(name, islice(items, MOST_EXAMPLES - len(examples))))

    def change(self, deed: Action, noun: str) -> ChangeCount:
        return ChangeCount(
            deed, noun, self._counts[deed, noun], self._examples.get((deed, noun), [])
        )

    @property
    def changes(self) -> list[ChangeCount]:
        """All that happened: additions first, then changes, then removals."""
        changes = []
        for action in get_args(Action):
            for noun in (*_ALWAYS_COUNTED, RETIRED):
                change = self.change(action, noun)
                if change.number:
                    changes.append(change)
        return changes

    @property
    def terms(self) -> int:
        return self._counts["added", TERM]

    def lines(self) -> list[str]:
        """Return the summary as sentences for the curator."""
        if self.dry_run:
            add, update, remove = "Would add", "to be updated", "Would remove"
        else:
            add, update, remove = "Added", "updated", "Removed"
        lines = []
        if self.read_as:
            lines.append(f"Read as {self.read_as}.")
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
