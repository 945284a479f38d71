"""Imports a thesaurus, all or nothing. Importing it again updates what it brought before."""

from collections.abc import Callable
from pathlib import Path

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import BadFile
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.registry import choose_format, open_source
from catalog.languages import clean_tag, is_valid_tag
from catalog.memory import pause_garbage_collector
from catalog.thesaurus.autocomplete.index import refresh_words
from catalog.thesaurus.closure import refresh_closure
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.history.imports import record_import
from catalog.thesaurus.history.snapshots import Snapshot
from catalog.thesaurus.history.term_changes import (
    GONE,
    RENAMED,
    compare_with_outline,
    take_outline,
)
from catalog.thesaurus.history.vocabulary_tables import (
    find_table_changes,
    take_vocabulary_snapshot,
)
from catalog.thesaurus.importing.batch import ADD, Batch
from catalog.thesaurus.importing.deletions import apply_deletions, warn_not_found
from catalog.thesaurus.importing.disambiguation import disambiguate_labels
from catalog.thesaurus.importing.editions import index_replacement_nodes, settle_departed_terms
from catalog.thesaurus.importing.entries import store_entries, store_notes
from catalog.thesaurus.importing.matching import name_coded_terms
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.importing.relations import store_implied_relations, store_relations
from catalog.thesaurus.importing.report import list_sections
from catalog.thesaurus.importing.scope import check_mode, states_hierarchy
from catalog.thesaurus.importing.summary import ImportSummary
from catalog.thesaurus.importing.terms import store_terms
from catalog.thesaurus.importing.tree_numbers import hold_back_loops, store_tree_numbers
from catalog.thesaurus.importing.vocabulary import store_settings
from catalog.thesaurus.mappings.importing import read_stated_mappings, store_mappings
from catalog.thesaurus.mappings.targets import follow_uri_changes
from catalog.thesaurus.models import DEFAULT_VOCABULARY, MAX_LABEL_LENGTH, Term, Vocabulary
from catalog.thesaurus.signals import vocabulary_changed
from catalog.thesaurus.skos.statements import store_statements
from catalog.thesaurus.vocabularies import ensure_vocabulary
from catalog.thesaurus.waiting_words import add_to_log, get_waiting_words

_MAX_NOTATION_LENGTH = Term._meta.get_field("notation").max_length or MAX_LABEL_LENGTH


@pause_garbage_collector()
def import_thesaurus(
    data: bytes | Path,
    vocabulary: str = DEFAULT_VOCABULARY,
    *,
    language: str | None = None,
    format_name: str | None = None,
    encoding: str | None = None,
    use_means_all: bool = False,
    hierarchical_notation: bool = False,
    decimal_notation: bool = False,
    mode: str | None = None,
    dry_run: bool = False,
    actor: User | None = None,
    report: Callable[[str], None] = lambda stage: None,
) -> ImportSummary:
    """Read a file into the vocabulary with that slug, which is made if need be.

    With the `mode` "add" it removes nothing, and with "edition" it takes the place of earlier
    files. With none, it withdraws only the kinds of fact that it states for most of the terms.
    `report` is called with the name of each stage, and may raise to undo the whole import.
    """
    check_mode(mode)
    if language:
        language = clean_tag(language)
    report("Reading the file")
    with_terms = Vocabulary.objects.filter(slug=vocabulary, terms__isnull=False)
    stored_language = with_terms.values_list("language", flat=True).first()
    source = open_source(data, encoding, use_means_all, language or stored_language or "")
    file_format = choose_format(source, format_name)
    thesaurus = file_format.read(source)
    report(f"Storing {len(thesaurus.concepts):,} terms")
    with transaction.atomic():
        before = {}
        if existing := Vocabulary.objects.filter(slug=vocabulary).first():
            before = take_vocabulary_snapshot(existing.pk)
        target = ensure_vocabulary(vocabulary)
        thesaurus.decimal_notation = decimal_notation or thesaurus.decimal_notation
        thesaurus.language = language or thesaurus.language
        thesaurus.hierarchical_notation = hierarchical_notation or thesaurus.hierarchical_notation
        for concept in thesaurus.concepts.values():
            concept.language = concept.language or language or ""
        summary = store_thesaurus(thesaurus, target, mode)
        summary.dry_run = dry_run
        summary.sections = list_sections(summary)
        if not dry_run:
            summary.history_entry = record_import(
                actor,
                f"Imported {file_format.title} into {target}",
                target,
                find_table_changes(before, target.pk),
                summary.term_changes,
                summary.handovers,
            )
        report("Finishing")
        transaction.set_rollback(dry_run)
    summary.read_as = ", ".join(filter(None, (file_format.title, source.encoding_used)))
    return summary


def check_language(language: str) -> None:
    clean_tag(language)


@transaction.atomic
def store_thesaurus(
    thesaurus: Thesaurus, vocabulary: Vocabulary, mode: str | None = None
) -> ImportSummary:
    """Store a thesaurus that has been read, and return what that changed."""
    summary = ImportSummary(vocabulary.slug)
    outline = take_outline(vocabulary)
    has_hierarchy = states_hierarchy(thesaurus)
    replacement_nodes = index_replacement_nodes(thesaurus.graph or {})
    mappings_before = read_stated_mappings(vocabulary)
    if thesaurus.graph:
        thesaurus = store_statements(thesaurus, thesaurus.graph, vocabulary, mode, summary)
    name_coded_terms(thesaurus, vocabulary)
    _check_labels(thesaurus)
    summary.warnings += thesaurus.warnings
    store_settings(thesaurus, vocabulary, only_adds=mode == ADD)
    batch = Batch(thesaurus, vocabulary, summary, ProvenanceLedger(vocabulary.terms.all()))
    batch.mode = mode
    batch.states_hierarchy = has_hierarchy
    batch.replacement_nodes = replacement_nodes
    if mode == ADD:
        _set_deletions_aside(batch)
    # Deletions go first, so that a file can put something new in the place of something old.
    not_found = apply_deletions(batch, thesaurus.deletions)
    with follow_uri_changes(vocabulary.terms.all()):
        store_terms(batch)
    store_entries(batch)
    store_notes(batch)
    batch.warn_of("Kept as they are, but not language codes", _list_invalid_tags(thesaurus))
    moved_ids = store_tree_numbers(batch)
    moved_ids |= store_relations(batch)
    moved_ids |= hold_back_loops(batch, moved_ids)
    refresh_closure(batch.new_ids | moved_ids)
    if thesaurus.graph:
        store_mappings(vocabulary, mappings_before, batch.ledger)
    settle_departed_terms(batch)
    disambiguate_labels(batch)
    batch.ledger.save()
    warn_not_found(batch, apply_deletions(batch, not_found))
    refresh_words(vocabulary.terms.all())
    assign_term_codes(vocabulary, stated=_collect_term_codes(thesaurus))
    store_implied_relations(batch)
    _complete_report(batch, outline)
    add_to_log(summary.handovers, get_waiting_words().post(vocabulary))
    vocabulary_changed.send(sender=Vocabulary, vocabulary=vocabulary)
    return summary


def _set_deletions_aside(batch: Batch) -> None:
    deletions = batch.thesaurus.deletions
    names = [deletion.label or str(deletion.term_code) for deletion in deletions]
    batch.warn_of("Not deleted, since the file only adds", names)
    deletions.clear()


def _complete_report(batch: Batch, outline: Snapshot) -> None:
    """Add the new, renamed and moved terms to the summary, and say how the file was taken."""
    summary = batch.summary
    departed_ids = {line.term_id for line in summary.term_changes}
    for line in compare_with_outline(outline, batch.vocabulary):
        if line.term_id not in departed_ids:
            summary.term_changes.append(line)
    for line in summary.term_changes:
        if line.kind in (RENAMED, GONE) and line.term_id in batch.used_ids:
            summary.remember_references(line.term_id)
    if not outline:
        return
    if not batch.is_edition:
        summary.treated_as = "Taken as additions: nothing is withdrawn for being left out."
    elif batch.mode:
        summary.treated_as = "Taken as a new edition."
    else:
        summary.treated_as = "Taken as a new edition of the kinds and languages that it states."


def _collect_term_codes(thesaurus: Thesaurus) -> set[int]:
    codes = set()
    for concept in thesaurus.concepts.values():
        codes.add(concept.term_code)
        for entry in concept.entries:
            codes.add(entry.term_code)
    return {code for code in codes if code is not None}


def _list_invalid_tags(thesaurus: Thesaurus) -> list[str]:
    tags = set()
    for concept in thesaurus.concepts.values():
        tags.add(concept.language)
        tags.update(entry.language for entry in concept.entries)
        tags.update(note.language for note in concept.notes)
    return sorted(tag for tag in tags if tag and not is_valid_tag(tag))


def _check_labels(thesaurus: Thesaurus) -> None:
    if not thesaurus.concepts and not thesaurus.deletions:
        raise BadFile("The file holds no terms.")
    for concept in thesaurus.concepts.values():
        _check_length(concept.notation, _MAX_NOTATION_LENGTH, concept.line)
        _check_length(concept.file_as, MAX_LABEL_LENGTH, concept.line)
        _check_label(concept.label, concept.line)
        for entry in concept.entries:
            _check_label(entry.label, entry.line)


def _check_label(label: str, line: int | None) -> None:
    _check_length(label, MAX_LABEL_LENGTH, line)
    if not words.match_key(label):
        raise BadFile("A label has nothing in it that can be seen.", line)


def _check_length(text: str, max_length: int, line: int | None) -> None:
    if len(text) > max_length:
        raise BadFile(f"“{text[:40]}…” is longer than {max_length} characters.", line)
