from dataclasses import dataclass, field

from django.template.defaultfilters import pluralize


@dataclass
class Summary:
    """What an import added and changed, and what the curator should look at."""

    vocabulary: str = ""
    read_as: str = ""
    dry_run: bool = False
    terms: int = 0
    known_terms: int = 0
    changed_terms: int = 0
    post_ons: int = 0
    other_relations: int = 0
    entry_terms: int = 0
    notes: int = 0
    warnings: list[str] = field(default_factory=list)

    def lines(self) -> list[str]:
        counts = (
            (self.terms, "term"),
            (self.post_ons, "post-on relation"),
            (self.other_relations, "other relation"),
            (self.entry_terms, "entry term"),
            (self.notes, "note"),
        )
        added = ", ".join(f"{count:,} {noun}{pluralize(count)}" for count, noun in counts)
        lines = [f"Read as {self.read_as}."] if self.read_as else []
        lines.append(f"{'Would add' if self.dry_run else 'Added'} to “{self.vocabulary}”: {added}.")
        if self.known_terms:
            changed = f"{self.changed_terms:,} {'to be ' if self.dry_run else ''}updated"
            lines.append(f"Terms already there: {self.known_terms:,}, with {changed}.")
        lines.extend(f"Warning: {warning}" for warning in self.warnings)
        if self.dry_run:
            lines.append("This was a dry run: nothing was stored.")
        return lines
