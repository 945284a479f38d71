"""Runs an import for the command, the upload page and the sample library."""

from collections.abc import Sequence

from django.db import transaction

from catalog.documents.files.importing import read_carried_files
from catalog.documents.importing.batches import import_lock
from catalog.documents.importing.options import ImportOptions, ProgressCallback
from catalog.documents.importing.plan import ImportPlan, make_plan
from catalog.documents.importing.summary import ImportSummary, shorten_messages
from catalog.documents.importing.writing import apply_plan
from catalog.documents.models import Batch
from catalog.errors import Refusal
from catalog.formats.documents.readers import DocumentFile
from catalog.memory import pause_garbage_collector
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.vocabularies import get_vocabulary
from catalog.words import format_count


@pause_garbage_collector()
def import_documents(
    files: Sequence[DocumentFile],
    options: ImportOptions | None = None,
    progress: ProgressCallback | None = None,
) -> ImportSummary:
    """Import all of the files or none of them. `read_documents` makes each from its bytes."""
    options = options or ImportOptions()
    with import_lock():
        plan = _plan_in_vocabulary(files, options)
        batch = None
        if plan.changes and not options.dry_run:
            batch_name = ", ".join(file.name for file in files)
            batch = apply_plan(plan, batch_name, options, progress)
    if batch:
        written = [(change.document_id, change.record) for change in plan.changes]
        plan.warnings += read_carried_files(written)
    summary = ImportSummary(files, plan, batch, options.dry_run)
    if batch:
        Batch.objects.filter(pk=batch.pk).update(summary=summary.lines())
    return summary


def _plan_in_vocabulary(files: Sequence[DocumentFile], options: ImportOptions) -> ImportPlan:
    if vocabulary := Vocabulary.objects.filter(slug=options.vocabulary).first():
        return _plan_or_refuse(files, vocabulary, options)
    # The default vocabulary is made here, and must not outlive a refusal or a dry run.
    with transaction.atomic():
        plan = _plan_or_refuse(files, get_vocabulary(options.vocabulary), options)
        transaction.set_rollback(options.dry_run)
    return plan


def _plan_or_refuse(
    files: Sequence[DocumentFile], vocabulary: Vocabulary, options: ImportOptions
) -> ImportPlan:
    plan = make_plan(files, vocabulary, options)
    if plan.faults and not options.skip_bad:
        heading = (
            f"Nothing was imported, because of {format_count(len(plan.faults), 'bad record')}."
        )
        advice = "Fix the file, or choose to skip bad records (--skip-bad)."
        raise Refusal("\n".join([heading, *shorten_messages(plan.faults), advice]))
    return plan
