"""Moves documents between terms and the invalid-terms list as the thesaurus changes, with a log."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import astuple, replace
from typing import Any

from catalog import words
from catalog.accounts.models import User
from catalog.documents.editing.indexing import IndexingLine, load_lines, set_indexing
from catalog.documents.invalid_terms.revalidation import make_validated_lines
from catalog.documents.models import Assignment, Rejection
from catalog.thesaurus.models import Term, Vocabulary
from catalog.thesaurus.queries.lookup import LookupResult, look_up_many
from catalog.thesaurus.waiting_words import WaitingLog, WaitingWordsHandler

TypedTerm = tuple[int, str]  # A term's id, and the words by which it was assigned.


class DocumentWaitingWords(WaitingWordsHandler):
    def post(self, vocabulary: Vocabulary, alerts: bool = True) -> WaitingLog:
        return _rewrite(make_validated_lines([vocabulary]), alerts)

    def queue_terms(self, words_by_term: Mapping[int, str]) -> WaitingLog:
        waiting = {}
        for term_id, typed in _list_typed_terms(words_by_term):
            waiting[term_id, typed] = words_by_term[term_id]
        return _queue(waiting)

    def release_terms(self, term_ids: Collection[int]) -> WaitingLog:
        retired = Term.objects.filter(retired=True).order_by()
        retired_keys = set(retired.values_list("vocabulary", "match_key"))
        waiting = {}
        for (term, typed), result in _look_up_again(_list_typed_terms(term_ids)).items():
            # Ambiguous words would lose an indexer's choice, unless it only followed a split.
            was_split = (term.vocabulary_id, words.match_key(typed)) in retired_keys
            if term in result.terms and (result.is_valid or was_split):
                waiting[term.pk, typed] = typed
            else:
                waiting[term.pk, typed] = str(term)
        return _queue(waiting)

    def release_words(self, entries: Collection[tuple[int, str]]) -> WaitingLog:
        gone = {(term_id, words.match_key(label)) for term_id, label in entries}
        candidates = []
        for term_id, typed in _list_typed_terms({term_id for term_id, _ in gone}):
            if (term_id, words.match_key(typed)) in gone:
                candidates.append((term_id, typed))
        waiting = {}
        for (term, typed), result in _look_up_again(candidates).items():
            if term not in result.terms:
                waiting[term.pk, typed] = typed
        return _queue(waiting)

    def reverse(self, log: WaitingLog) -> WaitingLog:
        stored = _load_lines_by_document({document_id for document_id, _, _ in log["moves"]})
        user_ids = set(User.objects.values_list("pk", flat=True))
        missing_ids = _find_deleted_term_ids(log)
        restored = {}
        for document_id, removed_rows, added_rows in reversed(log["moves"]):
            removed = _read_lines(removed_rows, user_ids)
            added = _read_lines(added_rows, user_ids)
            lines = stored[document_id]
            if not lines or not set(added) <= set(lines):
                continue
            if any(line.term_id in missing_ids for line in removed):
                continue
            stored[document_id] = [line for line in lines if line not in added] + removed
            restored[document_id] = stored[document_id]
        undo_log = _rewrite(restored, alerts=False)
        undo_log["rejections"] = []
        for vocabulary_id, match_key, is_rejected in log.get("rejections", ()):
            undo_log["rejections"] += set_rejection(vocabulary_id, match_key, not is_rejected)
        return undo_log


def set_rejection(
    vocabulary_id: int, match_key: str, is_rejected: bool, actor: User | None = None
) -> list[Any]:
    """Reject the words or take that back. Return the lines for the log: none if it was so."""
    rejections = Rejection.objects.filter(vocabulary=vocabulary_id, match_key=match_key)
    if rejections.exists() == is_rejected:
        return []
    if not is_rejected:
        rejections.delete()
    elif Vocabulary.objects.filter(pk=vocabulary_id).exists():
        Rejection.objects.create(
            vocabulary_id=vocabulary_id, match_key=match_key, rejected_by=actor
        )
    return [[vocabulary_id, match_key, is_rejected]]


def _list_typed_terms(term_ids: Collection[int]) -> list[TypedTerm]:
    assignments = Assignment.objects.filter(term__among=term_ids).order_by()
    return list(assignments.values_list("term", "typed").distinct())


def _look_up_again(typed_terms: list[TypedTerm]) -> dict[tuple[Term, str], LookupResult]:
    """Return what each of the typed words stands for today, in the vocabulary of its term."""
    stored = Term.objects.filter(pk__among={term_id for term_id, _ in typed_terms})
    terms = {term.pk: term for term in stored.select_related("vocabulary")}
    by_vocabulary = defaultdict(list)
    for term_id, typed in typed_terms:
        by_vocabulary[terms[term_id].vocabulary].append((terms[term_id], typed))
    results = {}
    for vocabulary, pairs in by_vocabulary.items():
        found = look_up_many({typed for _, typed in pairs}, vocabulary)
        for term, typed in pairs:
            results[term, typed] = found[typed]
    return results


def _queue(waiting: Mapping[TypedTerm, str]) -> WaitingLog:
    """Turn these assignments into invalid terms with the given words, in their link and role."""
    assignments = Assignment.objects.filter(term__among={term_id for term_id, _ in waiting})
    document_ids = set()
    for document_id, term_id, typed in assignments.values_list("document", "term", "typed"):
        if (term_id, typed) in waiting:
            document_ids.add(document_id)
    lines = defaultdict(list)
    for document_id, line in load_lines(document_ids):
        if line.term_id and (line.term_id, line.typed) in waiting:
            line = replace(line, term_id=None, typed=waiting[line.term_id, line.typed])
        lines[document_id].append(line)
    return _rewrite(lines, alerts=False)


def _rewrite(lines: Mapping[int, list[IndexingLine]], alerts: bool) -> WaitingLog:
    """Give the documents these lines, and return a log of the lines that each lost and gained."""
    before = _load_lines_by_document(lines)
    set_indexing(lines, alerts=alerts)
    after = _load_lines_by_document(lines)
    moves = []
    for document_id in lines:
        old_lines = before[document_id]
        new_lines = after[document_id]
        removed = [astuple(line) for line in old_lines if line not in new_lines]
        added = [astuple(line) for line in new_lines if line not in old_lines]
        if removed or added:
            moves.append([document_id, removed, added])
    return {"moves": moves}


def _load_lines_by_document(document_ids: Collection[int]) -> defaultdict[int, list[IndexingLine]]:
    lines = defaultdict(list)
    for document_id, line in load_lines(document_ids):
        lines[document_id].append(line)
    return lines


def _read_lines(rows: Iterable[list[Any]], user_ids: set[int]) -> list[IndexingLine]:
    """Return logged rows as lines, without a proposer whose account is gone."""
    lines = []
    for row in rows:
        line = IndexingLine(*row)
        if line.proposed_by and line.proposed_by not in user_ids:
            line = replace(line, proposed_by=None)
        lines.append(line)
    return lines


def _find_deleted_term_ids(log: WaitingLog) -> set[int]:
    term_ids: set[int] = set()
    for _, removed_rows, _ in log["moves"]:
        term_ids.update(IndexingLine(*row).term_id or 0 for row in removed_rows)
    return term_ids - set(Term.objects.filter(pk__among=term_ids).values_list("pk", flat=True))
