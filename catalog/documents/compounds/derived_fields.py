"""Working out keywords anew, and comparing those that are stored with the word lists."""

from collections.abc import Callable, Iterator
from typing import Any

from django.db import transaction

from catalog.accounts.models import User
from catalog.database import chunked, update_rows
from catalog.documents.compounds.editing import (
    DERIVED_FIELDS,
    compute_derived_values,
    encode_columns,
)
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.queries import RECORD_FIELDS
from catalog.documents.signals import records_changed
from catalog.formats.documents.record import CompoundRecord
from catalog.jobs.models import Job
from catalog.jobs.tasks import start_job
from catalog.thesaurus.word_lists import keyword_lists
from catalog.words import counted

COMPOUNDS_PER_TRANSACTION = 500


def rebuild_keywords(progress: Callable[[int, int], None] | None = None) -> int:
    """Corrections are kept. Returns the number of compounds that changed."""
    every, changed, done = _every_compound(), 0, 0
    for chunk in chunked(every, COMPOUNDS_PER_TRANSACTION):
        with transaction.atomic():
            stale = list(_stale(chunk))
            update_rows(
                Compound, DERIVED_FIELDS, (encode_columns(*now, pk) for pk, _, now in stale)
            )
            records_changed.send(Compound, document_ids={document for _, document, _ in stale})
        changed, done = changed + len(stale), done + len(chunk)
        if progress:
            progress(done, len(every))
    return changed


def verify_keywords() -> Iterator[str]:
    chunks = chunked(_every_compound(), COMPOUNDS_PER_TRANSACTION)
    if stale := sum(1 for chunk in chunks for _ in _stale(chunk)):
        yield f"Keywords or formula checks are out of date for {counted(stale, 'compound')}."


def on_word_lists_changed(name: str, actor: User | None = None, **_: Any) -> None:
    if name.startswith("keywords"):
        transaction.on_commit(lambda: _queue_rebuild(actor))


def rebuild_in_worker(job: Job) -> None:
    changed = rebuild_keywords(lambda done, total: job.report(done, total, "Working out keywords"))
    job.summary = [f"The keywords of {counted(changed, 'compound')} changed."]


def _queue_rebuild(owner: User | None) -> None:
    if Compound.objects.exists():
        start_job("Work out name keywords again", rebuild_in_worker, owner, {})


def _every_compound() -> list[int]:
    return list(Compound.objects.order_by("pk").values_list("pk", flat=True))


def _stale(compound_ids: list[int]) -> Iterator[tuple[int, int, tuple[Any, ...]]]:
    """Each one's key, its document's, and what its derived fields should hold."""
    lists = keyword_lists()
    compounds = Compound.objects.filter(pk__among=compound_ids)
    for row in compounds.values("pk", "document", *RECORD_FIELDS, *DERIVED_FIELDS):
        values: dict[str, Any] = dict(row)
        now = compute_derived_values(
            CompoundRecord(**{name: values[name] for name in RECORD_FIELDS}), lists
        )
        if now != tuple(values[name] for name in DERIVED_FIELDS):
            yield values["pk"], values["document"], now
