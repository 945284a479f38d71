"""What an import did, in sentences for the terminal and the job's page."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from catalog import words
from catalog.documents.importing.plan import ImportPlan
from catalog.documents.models import Batch
from catalog.formats.documents.readers import DocumentFile
from catalog.words import counted

_MOST_LISTED = 20


@dataclass(frozen=True)
class ImportSummary:
    files: Sequence[DocumentFile]
    plan: ImportPlan
    batch: Batch | None  # None when nothing was written.
    dry_run: bool

    def lines(self, *, in_full: bool = False) -> list[str]:
        plan, shown = self.plan, list if in_full else shorten_messages
        lines = [
            f"{file.name}: {counted(len(file.entries), 'record')}"
            + (f" ({file.read_as})." if file.read_as else ".")
            for file in self.files
        ]
        lines += [self._outcome(), *self._terms()]
        for vocabulary, codes in plan.new_roles.items():
            listed = ", ".join(sorted(codes, key=words.filing_key))
            added = "to add" if self.dry_run else "added"
            lines.append(f"Roles {added} to the vocabulary “{vocabulary.slug}”: {listed}.")
        # Every skipped bad record is named, since someone has to mend it.
        return [*lines, *plan.faults, *shown(plan.warnings), *shown(plan.duplicates)]

    def _outcome(self) -> str:
        parts = [f"{counted(len(self.plan.additions), 'document')} added"]
        if self.plan.updates:
            parts.append(f"{len(self.plan.updates):,} updated")
        if self.plan.duplicates:
            parts.append(f"{counted(len(self.plan.duplicates), 'duplicate')} skipped")
        if self.plan.faults:
            parts.append(f"{counted(len(self.plan.faults), 'bad record')} skipped")
        lead = "Dry run, so nothing has changed. The result would be: " if self.dry_run else ""
        return f"{lead}{', '.join(parts)}."

    def _terms(self) -> list[str]:
        lines = [line for change in self.plan.changes for line in change.lines]
        invalid = Counter(line.typed for line in lines if line.term_id is None)
        if not lines:
            return []
        sentence = f"{counted(len(lines) - invalid.total(), 'valid term')} posted"
        if invalid:
            commonest = ", ".join(f"“{typed}” ({n:,})" for typed, n in invalid.most_common(3))
            sentence += f"; {invalid.total():,} on the invalid-terms list, led by {commonest}"
        return [f"{sentence}."]


def shorten_messages(messages: Sequence[str]) -> list[str]:
    rest = len(messages) - _MOST_LISTED
    return [*messages[:_MOST_LISTED], *([f"… and {rest:,} more."] if rest > 0 else [])]
