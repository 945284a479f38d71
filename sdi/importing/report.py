"""The report of a profile import, and the adding of roles, for both kinds of file."""

from dataclasses import dataclass, field

from django.template.defaultfilters import pluralize

from catalog import words
from catalog.thesaurus.models import MAX_ROLE_LENGTH, Vocabulary
from catalog.thesaurus.vocabularies import add_missing_roles, get_role_codes


@dataclass
class ImportReport:
    dry_run: bool
    added: int = 0
    updated: int = 0
    deleted: int = 0
    new_users: int = 0
    warnings: list[str] = field(default_factory=list)

    @property
    def summary(self) -> str:
        text = f"{self.added:,} profile{pluralize(self.added)} added, {self.updated:,} updated"
        if self.deleted:
            text += f", {self.deleted:,} deleted"
        text += "."
        if self.new_users:
            text += (
                f" {self.new_users:,} new user{pluralize(self.new_users)},"
                " who cannot sign in until invited."
            )
        if self.dry_run:
            text += " Dry run: nothing was stored."
        return text

    def warn(self, line: int, warning: str) -> None:
        self.warnings.append(f"Line {line}: {warning}")


def import_role(typed: str, vocabulary: Vocabulary, report: ImportReport) -> str:
    """Return the vocabulary's code for a typed role. One that it lacks is added and reported."""
    if not typed or len(typed) > MAX_ROLE_LENGTH:
        return typed  # One that is too long is refused with the rest of its line.
    if add_missing_roles(vocabulary.pk, [typed]):
        verb = "would be" if report.dry_run else "was"
        report.warnings.append(f"The role “{typed}” {verb} added to “{vocabulary.slug}”.")
    return get_role_codes(vocabulary.pk)[words.match_key(typed)]
