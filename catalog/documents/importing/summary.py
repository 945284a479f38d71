"""Says what an import did, in sentences for the terminal and the job's page."""

from collections.abc import Sequence
from dataclasses import dataclass

from catalog import words
from catalog.documents.importing.plan import ImportPlan
from catalog.documents.models import Batch
from catalog.formats.documents.readers import DocumentFile
from catalog.words import format_count

_MOST_LISTED = 20


@dataclass(frozen=True)
class ImportSummary:
    files: Sequence[DocumentFile]
    plan: ImportPlan
    batch: Batch | None  # None when nothing was written.
    dry_run: bool

    def lines(self, *, in_full: bool = False) -> list[str]:
        """Return the sentences. Long lists of warnings and doubts are cut unless `in_full`."""
        lines = [_describe_file(file) for file in self.files]
        lines.append(self._describe_outcome())
        if self.plan.doubtful:
            records = format_count(len(self.plan.doubtful), "doubtful record")
            lines.append(f"{records} kept, to be decided on the Duplicates page.")
        lines += self._describe_terms()
        lines += self._describe_new_roles()
        # Every skipped bad record is named, since someone has to fix it.
        lines += self.plan.faults
        for messages in (self.plan.warnings, self.plan.doubtful):
            lines += messages if in_full else shorten_messages(messages)
        # So is every skipped duplicate, since nothing else shows that it was in the file.
        lines += self.plan.duplicates
        return lines

    def _describe_outcome(self) -> str:
        parts = [f"{format_count(len(self.plan.additions), 'document')} added"]
        if self.plan.updates:
            parts.append(f"{len(self.plan.updates):,} updated")
        if self.plan.duplicates:
            parts.append(f"{format_count(len(self.plan.duplicates), 'duplicate')} skipped")
        if self.plan.faults:
            parts.append(f"{format_count(len(self.plan.faults), 'bad record')} skipped")
        outcome = ", ".join(parts)
        if self.dry_run:
            return f"Dry run, so nothing has changed. The result would be: {outcome}."
        return f"{outcome}."

    def _describe_terms(self) -> list[str]:
        valid_count, invalid = self.plan.count_terms()
        if not (valid_count or invalid):
            return []
        sentence = f"{format_count(valid_count, 'valid term')} posted"
        if invalid:
            commonest = [f"“{typed}” ({count:,})" for typed, count in invalid.most_common(3)]
            sentence += f"; {invalid.total():,} on the invalid-terms list"
            sentence += f", led by {', '.join(commonest)}"
        return [f"{sentence}."]

    def _describe_new_roles(self) -> list[str]:
        verb = "to add" if self.dry_run else "added"
        lines = []
        for vocabulary, codes in self.plan.new_roles.items():
            roles = ", ".join(sorted(codes, key=words.filing_key))
            lines.append(f"Roles {verb} to the vocabulary “{vocabulary.slug}”: {roles}.")
        return lines


def shorten_messages(messages: Sequence[str]) -> list[str]:
    """Return the first messages, and a line that says how many more there are."""
    lines = list(messages[:_MOST_LISTED])
    if len(messages) > _MOST_LISTED:
        lines.append(f"… and {len(messages) - _MOST_LISTED:,} more.")
    return lines


def _describe_file(file: DocumentFile) -> str:
    records = format_count(len(file.entries), "record")
    if file.read_as:
        return f"{file.name}: {records} ({file.read_as})."
    return f"{file.name}: {records}."
