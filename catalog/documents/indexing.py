"""Giving documents their terms and authors. Forms and imports both write through here."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone

from catalog import words
from catalog.database import insert_rows
from catalog.documents.models import MAX_LINK_LENGTH, Assignment, Author, Document, InvalidTerm
from catalog.documents.signals import postings_moved, records_changed
from catalog.errors import Refusal
from catalog.thesaurus.lookup import Reading

_DETAILS = ("link", "role", "major", "typed")


@dataclass(frozen=True)
class Line:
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


def lines_from(
    reading: Reading, vocabulary_id: int, link: str = "", role: str = "", major: bool = False
) -> list[Line]:
    """Synonym exchange: one line for each term that the words stand for, all in the same link."""
    if not reading.is_valid:
        return [Line(None, reading.typed, link, role, major, vocabulary_id)]
    return [Line(term.pk, reading.typed, link, role, major) for term in reading.terms]


@transaction.atomic
def set_indexing(lines_by_document: Mapping[int, Iterable[Line]], *, alerts: bool = True) -> None:
    """Replace each document's terms. With `alerts`, one whose postings change is distributed."""
    if not lines_by_document:
        return
    assigned = Assignment.objects.filter(document__among=lines_by_document)
    before = set(assigned.values_list("document", "term", "link", "role"))
    assigned.delete()
    InvalidTerm.objects.filter(document__among=lines_by_document).delete()

    valid, invalid, after = [], [], set()
    for document_id, lines in lines_by_document.items():
        for line in _without_repeats(lines):
            details = (line.link, line.role, line.major, line.typed)
            if line.term_id is None:
                key = words.match_key(line.typed)
                invalid.append((document_id, line.vocabulary_id, key, line.proposed_by, *details))
            else:
                valid.append((document_id, line.term_id, *details))
                after.add((document_id, line.term_id, line.link, line.role))
    insert_rows(Assignment, ("document_id", "term_id", *_DETAILS), valid)
    waiting = ("document_id", "vocabulary_id", "match_key", "proposed_by_id")
    insert_rows(InvalidTerm, (*waiting, *_DETAILS), invalid)
    postings_moved.send(Assignment, document_ids=lines_by_document)
    if alerts:
        mark_for_alerts({document_id for document_id, *_ in before ^ after})


def mark_for_alerts(document_ids: Iterable[int]) -> None:
    released = Document.objects.filter(pk__among=document_ids, status=Document.Status.RELEASED)
    released.update(alerts_due=timezone.now())


@transaction.atomic
def set_authors(names_by_document: Mapping[int, Sequence[str]]) -> None:
    """A bulk write of new documents ends with this, which also makes their records findable."""
    Author.objects.filter(document__among=names_by_document).delete()
    rows = (
        (document_id, position, name)
        for document_id, names in names_by_document.items()
        for position, name in enumerate(names)
    )
    insert_rows(Author, ("document_id", "position", "name"), rows)
    records_changed.send(Document, document_ids=names_by_document)


def _without_repeats(lines: Iterable[Line]) -> Iterable[Line]:
    """A term counts once in a link and role, and is major if any of its lines is."""
    kept: dict[tuple[object, str, str], Line] = {}
    for line in lines:
        subject = line.term_id or (line.vocabulary_id, words.match_key(line.typed))
        key = (subject, line.link, line.role)
        if key not in kept or (line.major and not kept[key].major):
            kept[key] = line
    return kept.values()
