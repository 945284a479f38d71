"""Imports a thesaurus, all or nothing. Importing it again updates what it brought before."""

from collections.abc import Callable

from django.db import transaction

from catalog import words
from catalog.accounts.models import User
from catalog.errors import BadFile, Refusal
from catalog.formats.thesaurus.languages import LANGUAGE_CODE
from catalog.formats.thesaurus.records import Thesaurus
from catalog.formats.thesaurus.registry import choose_format
from catalog.formats.thesaurus.source import Source
from catalog.memory import pause_garbage_collector
from catalog.thesaurus.autocomplete.index import refresh_words
from catalog.thesaurus.closure import refresh_closure
from catalog.thesaurus.codes.term_codes import assign_term_codes
from catalog.thesaurus.history import record_without_undo
from catalog.thesaurus.importing.batch import Batch
from catalog.thesaurus.importing.deletions import apply_deletions, warn_not_found
from catalog.thesaurus.importing.disambiguation import disambiguate_labels
from catalog.thesaurus.importing.entries import store_entries, store_notes
from catalog.thesaurus.importing.matching import name_coded_terms
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.importing.relations import store_implied_relations, store_relations
from catalog.thesaurus.importing.summary import ImportSummary
from catalog.thesaurus.importing.terms import store_terms
from catalog.thesaurus.importing.tree_numbers import hold_back_loops, store_tree_numbers
from catalog.thesaurus.importing.vocabulary import store_settings
from catalog.thesaurus.models import DEFAULT_VOCABULARY, MAX_LABEL_LENGTH, Term, Vocabulary
from catalog.thesaurus.signals import vocabulary_changed
from catalog.thesaurus.skos.statements import store_statements
from catalog.thesaurus.vocabularies import ensure_vocabulary

_MAX_NOTATION_LENGTH = Term._meta.get_field("notation").max_length or MAX_LABEL_LENGTH


@pause_garbage_collector()
def import_thesaurus(
    data: bytes,
    vocabulary: str = DEFAULT_VOCABULARY,
    *,
    language: str | None = None,
    format_name: str | None = None,
    encoding: str | None = None,
    use_means_all: bool = False,
    hierarchical_notation: bool = False,
    dry_run: bool = False,
    actor: User | None = None,
    report: Callable[[str], None] = lambda stage: None,
) -> ImportSummary:
    """Read a file into the vocabulary with that slug, which is made if need be.

    `report` is called with the name of each stage, and may raise to undo the whole import.
    """
    if language:
        check_language(language)
    report("Reading the file")
    with_terms = Vocabulary.objects.filter(slug=vocabulary, terms__isnull=False)
    stored_language = with_terms.values_list("language", flat=True).first()
    source = Source(data, encoding, use_means_all, language or stored_language or "")
    file_format = choose_format(source, format_name)
    thesaurus = file_format.read(source)
    report(f"Storing {len(thesaurus.concepts):,} terms")
    with transaction.atomic():
        target = ensure_vocabulary(vocabulary)
        thesaurus.language = language or thesaurus.language
        thesaurus.hierarchical_notation = hierarchical_notation or thesaurus.hierarchical_notation
        for concept in thesaurus.concepts.values():
            concept.language = concept.language or language or ""
        summary = store_thesaurus(thesaurus, target)
        record_without_undo(actor, f"Imported {file_format.title} into {target}")
        report("Finishing")
        transaction.set_rollback(dry_run)
    summary.read_as = ", ".join(filter(None, (file_format.title, source.encoding_used)))
    summary.dry_run = dry_run
    return summary


def check_language(language: str) -> None:
    if not LANGUAGE_CODE.fullmatch(language):
        raise Refusal(f"“{language}” is not a language code, such as en, fi or pt-BR.")


@transaction.atomic
def store_thesaurus(thesaurus: Thesaurus, vocabulary: Vocabulary) -> ImportSummary:
    """Store a thesaurus that has been read, and return what that changed."""
    if thesaurus.graph:
        thesaurus = store_statements(thesaurus, thesaurus.graph, vocabulary)
    name_coded_terms(thesaurus, vocabulary)
    _check_labels(thesaurus)
    summary = ImportSummary(vocabulary.slug, warnings=list(thesaurus.warnings))
    store_settings(thesaurus, vocabulary)
    batch = Batch(thesaurus, vocabulary, summary, ProvenanceLedger(vocabulary.terms.all()))
    # Deletions go first, so that a file can put something new in the place of something old.
    not_found = apply_deletions(batch, thesaurus.deletions)
    store_terms(batch)
    store_entries(batch)
    store_notes(batch)
    moved_ids = store_tree_numbers(batch)
    moved_ids |= store_relations(batch)
    moved_ids |= hold_back_loops(batch, moved_ids)
    refresh_closure(batch.new_ids | moved_ids)
    disambiguate_labels(batch)
    batch.ledger.save()
    warn_not_found(batch, apply_deletions(batch, not_found))
    refresh_words(vocabulary.terms.all())
    assign_term_codes(vocabulary, stated=_collect_term_codes(thesaurus))
    store_implied_relations(batch)
    vocabulary_changed.send(sender=Vocabulary, vocabulary=vocabulary)
    return summary


def _collect_term_codes(thesaurus: Thesaurus) -> set[int]:
    codes = set()
    for concept in thesaurus.concepts.values():
        codes.add(concept.term_code)
        for entry in concept.entries:
            codes.add(entry.term_code)
    return {code for code in codes if code is not None}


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
