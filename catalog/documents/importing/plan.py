"""Works out what an import would do with each record. Nothing is written here."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from catalog.documents.compounds.checks import find_compound_warnings
from catalog.documents.editing.indexing import IndexingLine
from catalog.documents.files.queries import find_holder
from catalog.documents.importing.checks import check_record, move_overlong_values_to_notes
from catalog.documents.importing.duplicates import Doubt, Duplicate, DuplicateFinder
from catalog.documents.importing.options import ImportOptions
from catalog.documents.importing.validation import TermValidator
from catalog.documents.models import UNTITLED
from catalog.documents.own_fields.importing import check_own_values
from catalog.errors import BadFile, Refusal
from catalog.formats.documents.readers import DocumentFile, describe_location
from catalog.formats.documents.record import DocumentRecord
from catalog.formats.documents.single_file import RecordWithFile
from catalog.thesaurus.models import Vocabulary


@dataclass
class PlannedChange:
    record: DocumentRecord
    document_id: int | None = None  # Of the document to update, or of a new one once written.
    lines: list[IndexingLine] = field(default_factory=list)
    vocabulary_ids: set[int] = field(default_factory=set)
    doubts: list[Doubt] = field(default_factory=list)  # The documents that it may repeat.


@dataclass
class ImportPlan:
    additions: list[PlannedChange] = field(default_factory=list)
    updates: list[PlannedChange] = field(default_factory=list)
    new_roles: dict[Vocabulary, list[str]] = field(default_factory=dict)
    # Each of these is a sentence that begins with the file and the line.
    duplicates: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubtful: list[str] = field(default_factory=list)

    @property
    def changes(self) -> list[PlannedChange]:
        return self.additions + self.updates

    def count_terms(self) -> tuple[int, Counter[str]]:
        """Return the number of valid terms, and how often each invalid one occurs."""
        valid_count = 0
        invalid: Counter[str] = Counter()
        for change in self.changes:
            for line in change.lines:
                if line.term_id is None:
                    invalid[line.typed] += 1
                else:
                    valid_count += 1
        return valid_count, invalid


def make_plan(
    files: Sequence[DocumentFile], vocabulary: Vocabulary, options: ImportOptions
) -> ImportPlan:
    """Sort the records into additions, updates, duplicates and faults, and look up their terms."""
    planner = _Planner(options.update, files)
    for file in files:
        planner.add_file(file)
    _validate_terms(planner.plan, vocabulary)
    return planner.plan


class _Planner:
    def __init__(self, allows_updates: bool, files: Sequence[DocumentFile]) -> None:
        self.plan = ImportPlan()
        self._allows_updates = allows_updates
        entries = chain.from_iterable(file.entries for file in files)
        self._finder = DuplicateFinder(entry for entry in entries if not isinstance(entry, BadFile))
        self._updated_ids: set[int] = set()
        self._locations_by_checksum: dict[str, str] = {}

    def add_file(self, file: DocumentFile) -> None:
        for warning in (*file.warnings, *check_own_values(file)):
            self.plan.warnings.append(f"{file.name}: {warning}")
        for entry in file.entries:
            location = describe_location(file.name, entry.line)
            if isinstance(entry, BadFile):
                self.plan.faults.append(f"{location}: {entry.reason}")
            else:
                self._add_record(entry, location)

    def _add_record(self, record: DocumentRecord, location: str) -> None:
        move_overlong_values_to_notes(record)
        try:
            check_record(record)
            duplicate, doubts = self._finder.find(record)
        except Refusal as fault:
            self.plan.faults.append(f"{location}: {fault}")
            return
        if isinstance(record, RecordWithFile):
            self._add_record_with_file(record, location, duplicate, doubts)
            return
        if duplicate is None:
            self._plan_addition(record, location, doubts)
            return

        known = duplicate.of
        document_id = known.document_id
        if self._allows_updates and document_id and document_id not in self._updated_ids:
            self._updated_ids.add(document_id)
            as_updated = replace(record, accession=known.record.accession)
            self._finder.add(as_updated, known.name, document_id)
            self.plan.updates.append(PlannedChange(record, document_id))
            self._add_warnings(record, location)
        else:
            self._finder.pass_on_number(record, known)
            message = f"{location}: Duplicate of {known.name} (same {duplicate.shared})."
            if record.title:
                message += f" Skipped “{record.title}”."
            self.plan.duplicates.append(message)

    def _add_record_with_file(
        self,
        record: RecordWithFile,
        location: str,
        duplicate: Duplicate | None,
        doubts: list[Doubt],
    ) -> None:
        """Skip only a file that is there already. What a file says of itself updates nothing."""
        checksum = record.file.checksum
        same_file = self._locations_by_checksum.get(checksum)
        if holder := find_holder(checksum):
            same_file = f"document {holder.accession}"
        if same_file:
            self.plan.duplicates.append(f"{location}: Duplicate of {same_file} (same file).")
            return
        self._locations_by_checksum[checksum] = location
        if duplicate is None:
            self._plan_addition(record, location, doubts)
            return
        known = duplicate.of
        has_same_doi = bool(record.doi) and record.doi.lower() == known.record.doi.lower()
        if has_same_doi and known.document_id and known.document_id not in self._updated_ids:
            self._updated_ids.add(known.document_id)
            only_file = RecordWithFile(file=record.file)
            self.plan.updates.append(PlannedChange(only_file, known.document_id))
            self.plan.warnings.append(f"{location}: The file goes to {known.name} (same DOI).")
        else:
            self._plan_addition(record, location, [Doubt(known, f"same {duplicate.shared}")])

    def _plan_addition(self, record: DocumentRecord, location: str, doubts: list[Doubt]) -> None:
        self._finder.add(record, f"the record at {location}")
        self.plan.additions.append(PlannedChange(record, doubts=doubts))
        if doubts:
            known, reason = doubts[0]
            self.plan.doubtful.append(f"{location}: Kept, but may repeat {known.name} ({reason}).")
        if not record.title:
            self.plan.warnings.append(f"{location}: There is no title, so it is “{UNTITLED}”.")
        self._add_warnings(record, location)

    def _add_warnings(self, record: DocumentRecord, location: str) -> None:
        warnings = list(record.warnings)
        for compound in record.compounds:
            warnings += find_compound_warnings(compound)
        for warning in warnings:
            self.plan.warnings.append(f"{location}: {warning}")


def _validate_terms(plan: ImportPlan, vocabulary: Vocabulary) -> None:
    validator = TermValidator((change.record for change in plan.changes), vocabulary)
    for change in plan.changes:
        change.lines = validator.lines(change.record)
        change.vocabulary_ids = validator.vocabulary_ids(change.record)
    plan.new_roles = dict(validator.new_roles)
    for slug in validator.missing_vocabularies:
        plan.warnings.append(
            f"There is no vocabulary “{slug}”, so its terms are looked up in “{vocabulary.slug}”."
        )
