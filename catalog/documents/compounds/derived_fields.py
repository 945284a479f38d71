"""Rebuilds and verifies the derived fields of compounds: keywords, formula errors, structures."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.db import transaction

from catalog.accounts.models import User
from catalog.chemistry.structures import toolkit
from catalog.database import chunked, update_rows
from catalog.documents.compounds.editing import (
    DERIVED_FIELDS,
    compute_derived_values,
    encode_columns,
)
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.queries import RECORD_FIELDS, build_record
from catalog.documents.compounds.structures import STRUCTURE_FIELDS, compute_structure_values
from catalog.documents.signals import records_changed
from catalog.jobs.models import Job
from catalog.jobs.tasks import start_job
from catalog.thesaurus.word_lists import load_keyword_lists
from catalog.words import format_count

COMPOUNDS_PER_TRANSACTION = 500


class _StaleCompound(NamedTuple):
    pk: int
    document_id: int
    derived_values: tuple[Any, ...]  # What its derived fields should hold.


def rebuild_keywords(progress: Callable[[int, int], None] | None = None) -> int:
    """Compute every compound's derived fields again, and return how many compounds changed.

    Indexers' corrections are kept.
    """
    compound_ids = _list_compound_ids()
    changed = 0
    done = 0
    for chunk in chunked(compound_ids, COMPOUNDS_PER_TRANSACTION):
        changed += _update_stale_compounds(chunk)
        done += len(chunk)
        if progress:
            progress(done, len(compound_ids))
    return changed


def verify_keywords() -> Iterator[str]:
    """Yield a message if any stored derived fields differ from what the word lists give."""
    stale_count = 0
    for chunk in chunked(_list_compound_ids(), COMPOUNDS_PER_TRANSACTION):
        stale_count += len(_find_stale_compounds(chunk))
    if stale_count:
        compounds = format_count(stale_count, "compound")
        yield f"Keywords or formula checks are out of date for {compounds}."


def on_word_lists_changed(name: str, actor: User | None = None, **_: Any) -> None:
    if name.startswith("keywords"):
        transaction.on_commit(lambda: _queue_rebuild(actor))


def rebuild_in_worker(job: Job) -> None:
    changed = rebuild_keywords(lambda done, total: job.report(done, total, "Working out keywords"))
    job.summary = [f"The keywords of {format_count(changed, 'compound')} changed."]


def _queue_rebuild(owner: User | None) -> None:
    if Compound.objects.exists():
        start_job("Work out name keywords again", rebuild_in_worker, owner, {})


def _list_compound_ids() -> list[int]:
    return list(Compound.objects.order_by("pk").values_list("pk", flat=True))


@transaction.atomic
def _update_stale_compounds(compound_ids: list[int]) -> int:
    stale = _find_stale_compounds(compound_ids)
    rows = (encode_columns(*compound.derived_values, compound.pk) for compound in stale)
    update_rows(Compound, DERIVED_FIELDS, rows)
    records_changed.send(Compound, document_ids={compound.document_id for compound in stale})
    return len(stale)


def _find_stale_compounds(compound_ids: list[int]) -> list[_StaleCompound]:
    lists = load_keyword_lists()
    compounds = Compound.objects.filter(pk__among=compound_ids)
    stale = []
    for row in compounds.values("pk", "document", *RECORD_FIELDS, *DERIVED_FIELDS):
        values: dict[str, Any] = dict(row)
        stored = tuple(values[name] for name in DERIVED_FIELDS)
        expected = compute_derived_values(build_record(values), lists)
        if stored != expected:
            stale.append(_StaleCompound(values["pk"], values["document"], expected))
    return stale


def rebuild_structures(*, only_outdated: bool = False) -> None:
    """Compute what RDKit derives from each SMILES again. Without RDKit, what is stored stays."""
    compounds = Compound.objects.exclude(smiles="")
    if not compounds.exists() or not toolkit.is_installed():
        return
    if only_outdated:
        compounds = compounds.exclude(toolkit=toolkit.get_version())
    for chunk in chunked(list(compounds.values_list("pk", flat=True)), COMPOUNDS_PER_TRANSACTION):
        with transaction.atomic():
            stale = _find_stale_structures(chunk)
            rows = ((*compound.derived_values, compound.pk) for compound in stale)
            update_rows(Compound, STRUCTURE_FIELDS, rows)
            records_changed.send(Compound, document_ids={row.document_id for row in stale})


def verify_structures() -> Iterator[str]:
    """Yield a message if RDKit is installed and derives anything other than what is stored."""
    compound_ids = list(Compound.objects.exclude(smiles="").values_list("pk", flat=True))
    if not compound_ids or not toolkit.is_installed():
        return
    stale_count = 0
    for chunk in chunked(compound_ids, COMPOUNDS_PER_TRANSACTION):
        stale_count += len(_find_stale_structures(chunk))
    if stale_count:
        compounds = format_count(stale_count, "compound")
        yield f"What is derived from the structure is out of date for {compounds}."


def _find_stale_structures(compound_ids: list[int]) -> list[_StaleCompound]:
    compounds = Compound.objects.filter(pk__among=compound_ids)
    stale = []
    for pk, document_id, smiles, *stored in compounds.values_list(
        "pk", "document", "smiles", *STRUCTURE_FIELDS
    ):
        expected = compute_structure_values(smiles)
        if tuple(stored) != expected:
            stale.append(_StaleCompound(pk, document_id, expected))
    return stale
