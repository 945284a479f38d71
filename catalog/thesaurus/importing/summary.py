from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal, NamedTuple, TypeVar

from django.template.defaultfilters import pluralize

Item = TypeVar("Item")
Action = Literal["added", "changed", "removed"]

MAX_EXAMPLES = 10
TERM, RETIRED, POST_ON = "term", "retired term", "post-on relation"
RELATION, ENTRY, NOTE = "other relation", "entry term", "note"
_ALWAYS_COUNTED = (TERM, POST_ON, RELATION, ENTRY, NOTE)


class ChangeCount(NamedTuple):
    """Such as 3 entry terms removed, with the first of them by name."""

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
        self._counts[deed, noun] += len(items)
        examples = self._examples.setdefault((deed, noun), [])
        examples.extend(map(name, islice(items, MAX_EXAMPLES - len(examples))))

    def change(self, deed: Action, noun: str) -> ChangeCount:
        return ChangeCount(
            deed, noun, self._counts[deed, noun], self._examples.get((deed, noun), [])
        )

    @property
    def changes(self) -> list[ChangeCount]:
        """All that happened: additions first, then changes, then removals."""
        deeds: tuple[Action, ...] = ("added", "changed", "removed")
        every = (self.change(deed, noun) for deed in deeds for noun in (*_ALWAYS_COUNTED, RETIRED))
        return [change for change in every if change.number]

    @property
    def terms(self) -> int:
        return self._counts["added", TERM]

    def lines(self) -> list[str]:
        nouns = (*_ALWAYS_COUNTED, RETIRED) if self._counts["added", RETIRED] else _ALWAYS_COUNTED
        added = ", ".join(self.change("added", noun).counted for noun in nouns)
        lines = [f"Read as {self.read_as}."] if self.read_as else []
        lines.append(f"{'Would add' if self.dry_run else 'Added'} to “{self.vocabulary}”: {added}.")
        if self.known_terms:
            changed = f"{self._counts['changed', TERM]:,} {'to be ' if self.dry_run else ''}updated"
            lines.append(f"Terms already there: {self.known_terms:,}, with {changed}.")
        if removed := ", ".join(each.counted for each in self.changes if each.deed == "removed"):
            lines.append(f"{'Would remove' if self.dry_run else 'Removed'}: {removed}.")
        lines.extend(f"Warning: {warning}" for warning in self.warnings)
        if self.dry_run:
            lines.append("This was a dry run: nothing was stored.")
        return lines
