"""The books that were opened last, kept in memory so that turning a page sorts nothing.

A book is shelved under a digest of all that it was made from, and not under its reader or a
time. So it is never out of date, whichever process changed the collection, and two people
share one only when they see the very same documents.
"""

import hashlib
import threading
from collections import OrderedDict
from typing import Any

from django.db import connection
from django.db.models import QuerySet

from catalog.documents.models import Author, Compound
from catalog.reports.browsing.book import Book
from catalog.reports.index import Index
from catalog.thesaurus.models import WordList

MOST_BOOKS = 8
_DESCRIPTION = (
    *("pk", "accession", "title", "entry_number"),
    *("journal", "coden", "year", "month", "volume", "issue", "pages"),
)

_shelf: OrderedDict[bytes, Book] = OrderedDict()
_shelf_in_use = threading.Lock()
_one_sort_at_a_time = threading.Lock()  # Several at once would only take more memory.


def book_of(index: Index[Any]) -> Book:
    digest = _digest(index)
    if book := _take_down(digest):
        return book
    with _one_sort_at_a_time:
        if book := _take_down(digest):
            return book
        book = Book(index)
        if _digest(index) == digest:  # Or the collection changed while it was being read.
            _shelve(digest, book)
    return book


def _take_down(digest: bytes) -> Book | None:
    with _shelf_in_use:
        if digest in _shelf:
            _shelf.move_to_end(digest)
        return _shelf.get(digest)


def _shelve(digest: bytes, book: Book) -> None:
    with _shelf_in_use:
        _shelf[digest] = book
        while len(_shelf) > MOST_BOOKS:
            _shelf.popitem(last=False)


def _digest(index: Index[Any]) -> bytes:
    sources: list[QuerySet[Any, Any]] = [
        index.selection.documents.values_list(*_DESCRIPTION),
        Author.objects.values_list(),
        Compound.objects.values_list(),
        WordList.objects.values_list(),
    ]
    digest = hashlib.sha256(repr((index.kind, index.options)).encode())
    with connection.cursor() as cursor:  # The rows as stored: converting them would be wasted.
        for source in sources:
            cursor.execute(*source.order_by("pk").query.sql_with_params())
            while rows := cursor.fetchmany(2000):
                digest.update(repr(rows).encode())
    return digest.digest()
