"""What an import would do with each record. Nothing is written here."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from catalog.documents.compounds.checks import doubts_about
from catalog.documents.importing.checks import check
from catalog.documents.importing.duplicates import DuplicateFinder
from catalog.documents.importing.options import ImportOptions
from catalog.documents.importing.validation import TermValidator
from catalog.documents.indexing import Line
from catalog.documents.models import UNTITLED
from catalog.errors import BadFile, Refusal
from catalog.formats.documents.readers import DocumentFile, describe_location
from catalog.formats.documents.record import DocumentRecord
from catalog.thesaurus.models import Vocabulary


@dataclass
class PlannedChange:
    record: DocumentRecord
    document_id: int | None = None  # Of the document to update, or of a new one once written.
    lines: list[Line] = field(default_factory=list)
    vocabulary_ids: set[int] = field(default_factory=set)


@dataclass
class ImportPlan:
    additions: list[PlannedChange] = field(default_factory=list)
    updates: list[PlannedChange] = field(default_factory=list)
    new_roles: dict[Vocabulary, list[str]] = field(default_factory=dict)
    # Each of these is a sentence that begins with the file and the line.
    duplicates: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def changes(self) -> list[PlannedChange]:
        return self.additions + self.updates


def make_plan(
    files: Sequence[DocumentFile], vocabulary: Vocabulary, options: ImportOptions
) -> ImportPlan:
    plan, register = ImportPlan(), DuplicateFinder()
    updated: set[int] = set()
    for file in files:
        plan.warnings += [f"{file.name}: {warning}" for warning in file.warnings]
        for entry in file.entries:
            where = describe_location(file.name, entry.line)
            if isinstance(entry, BadFile):
                plan.faults.append(f"{where}: {entry.reason}")
                continue
            try:
                check(entry)
                duplicate = register.duplicate(entry)
            except Refusal as fault:
                plan.faults.append(f"{where}: {fault}")
                continue
            if duplicate is None:
                register.add(entry, f"the record at {where}")
                plan.additions.append(PlannedChange(entry))
                if not entry.title:
                    plan.warnings.append(f"{where}: There is no title, so it is “{UNTITLED}”.")
            elif options.update and (pk := duplicate.of.document_id) and pk not in updated:
                updated.add(pk)
                register.add(
                    replace(entry, accession=duplicate.of.record.accession), duplicate.of.name, pk
                )
                plan.updates.append(PlannedChange(entry, pk))
            else:
                register.pass_on_number(entry, duplicate.of)
                plan.duplicates.append(
                    f"{where}: Duplicate of {duplicate.of.name} (same {duplicate.shared})."
                )
                continue
            plan.warnings += [f"{where}: {warning}" for warning in _doubts(entry)]
    _validate_terms(plan, vocabulary)
    return plan


def _doubts(record: DocumentRecord) -> list[str]:
    return record.warnings + [doubt for each in record.compounds for doubt in doubts_about(each)]


def _validate_terms(plan: ImportPlan, vocabulary: Vocabulary) -> None:
    validator = TermValidator((change.record for change in plan.changes), vocabulary)
    for change in plan.changes:
        change.lines = validator.lines(change.record)
        change.vocabulary_ids = validator.vocabulary_ids(change.record)
    plan.new_roles = dict(validator.new_roles)
    plan.warnings += [
        f"There is no vocabulary “{slug}”, so its terms are looked up in “{vocabulary.slug}”."
        for slug in validator.missing_vocabularies
    ]
