"""Gives documents their terms and authors. Forms and imports both write through here."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils import timezone

from catalog import words
from catalog.database import insert_rows
from catalog.documents.models import MAX_LINK_LENGTH, Assignment, Author, Document, InvalidTerm
from catalog.documents.signals import postings_moved, records_changed
from catalog.errors import Refusal
from catalog.thesaurus.models import EntryTerm
from catalog.thesaurus.queries.lookup import LookupResult

_DETAILS = ("link", "role", "major", "typed")
_ASSIGNMENT_COLUMNS = ("document_id", "term_id", *_DETAILS)
_INVALID_TERM_COLUMNS = ("document_id", "vocabulary_id", "match_key", "proposed_by_id", *_DETAILS)


@dataclass(frozen=True)
class IndexingLine:
    """One line of an indexing form: a term, or words that wait on the invalid-terms list."""

    term_id: int | None
    typed: str
    link: str = ""
    role: str = ""
    major: bool = False
    vocabulary_id: int | None = None  # Where words with no term were looked up.
    proposed_by: int | None = None  # The indexer who put those words to the curators.


def clean_link(typed: str) -> str:
    link = words.tidy(typed).upper()
    if not re.fullmatch(rf"[A-Z0-9]{{0,{MAX_LINK_LENGTH}}}", link):
        raise Refusal(f"“{typed}” cannot be a link: use a letter, such as A.")
    return link


def make_lines(
    reading: LookupResult, vocabulary_id: int, link: str = "", role: str = "", major: bool = False
) -> list[IndexingLine]:
    """Return a line for each term that the words stand for, all in the same link.

    This is synonym exchange. Words that stand for no term give one line with no term.
    """
    if not reading.is_valid:
        return [IndexingLine(None, reading.typed, link, role, major, vocabulary_id)]
    return [IndexingLine(term.pk, reading.typed, link, role, major) for term in reading.terms]


def load_lines(document_ids: Collection[int]) -> Iterator[tuple[int, IndexingLine]]:
    """Yield a document's id with each of its valid and invalid terms.

    Every line names its vocabulary.
    """
    details = ("typed", "link", "role", "major")
    assignments = Assignment.objects.filter(document__among=document_ids)
    for pk, *parts in assignments.values_list("document", "term", *details, "term__vocabulary"):
        yield pk, IndexingLine(*parts)
    invalid_terms = InvalidTerm.objects.filter(document__among=document_ids)
    for pk, *parts in invalid_terms.values_list("document", *details, "vocabulary", "proposed_by"):
        yield pk, IndexingLine(None, *parts)


@transaction.atomic
def set_indexing(
    lines_by_document: Mapping[int, Iterable[IndexingLine]], *, alerts: bool = True
) -> None:
    """Replace each document's terms. With `alerts`, one whose postings change is distributed."""
    if not lines_by_document:
        return
    assignments = Assignment.objects.filter(document__among=lines_by_document)
    postings_before = set(assignments.values_list("document", "term", "link", "role"))
    assignments.delete()
    InvalidTerm.objects.filter(document__among=lines_by_document).delete()

    assignment_rows = []
    invalid_rows = []
    postings_after = set()
    for document_id, lines in lines_by_document.items():
        for line in _remove_repeats(lines):
            details = (line.link, line.role, line.major, line.typed)
            if line.term_id is None:
                match_key = words.match_key(line.typed)
                invalid_rows.append(
                    (document_id, line.vocabulary_id, match_key, line.proposed_by, *details)
                )
            else:
                assignment_rows.append((document_id, line.term_id, *details))
                postings_after.add((document_id, line.term_id, line.link, line.role))
    insert_rows(Assignment, _ASSIGNMENT_COLUMNS, assignment_rows)
    insert_rows(InvalidTerm, _INVALID_TERM_COLUMNS, invalid_rows)
    postings_moved.send(Assignment, document_ids=lines_by_document)
    if alerts:
        changed_postings = postings_before ^ postings_after
        mark_for_alerts({document_id for document_id, *_ in changed_postings})


def mark_for_alerts(document_ids: Iterable[int]) -> None:
    """Queue the released ones among these documents to be matched with the profiles."""
    released = Document.objects.filter(pk__among=document_ids, status=Document.Status.RELEASED)
    released.update(alerts_due=timezone.now())


@transaction.atomic
def set_authors(names_by_document: Mapping[int, Sequence[str]]) -> None:
    """Replace each document's authors.

    A bulk write of new documents ends with this, which also makes their records findable.
    """
    Author.objects.filter(document__among=names_by_document).delete()
    rows = []
    for document_id, names in names_by_document.items():
        for position, name in enumerate(names):
            rows.append((document_id, position, name))
    insert_rows(Author, ("document_id", "position", "name"), rows)
    records_changed.send(Document, document_ids=names_by_document)


def _remove_repeats(lines: Iterable[IndexingLine]) -> Iterable[IndexingLine]:
    """Return one line for each term in a link and role, which is major if any of them was."""
    kept: dict[tuple[object, str, str], IndexingLine] = {}
    for line in lines:
        subject = line.term_id or (line.vocabulary_id, words.match_key(line.typed))
        key = (subject, line.link, line.role)
        kept[key] = _join_repeats(kept[key], line) if key in kept else line
    return kept.values()


def _join_repeats(first: IndexingLine, second: IndexingLine) -> IndexingLine:
    """Return the line whose words have led to the term for longer, as major if either was.

    The posting then outlasts the undoing of a later synonym.
    """
    lines = [first, second]
    if second.major and not first.major:
        lines.reverse()
    keys = {words.match_key(line.typed) for line in lines}
    if first.term_id and len(keys) > 1:
        entries = EntryTerm.objects.filter(term=first.term_id, match_key__in=keys)
        entry_ids = dict(entries.order_by("-pk").values_list("match_key", "pk"))
        lines.sort(key=lambda line: entry_ids.get(words.match_key(line.typed), 0))
    return replace(lines[0], major=first.major or second.major)
