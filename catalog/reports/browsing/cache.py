"""The books that were opened last, kept in memory so that turning a page sorts nothing.

A book is cached under a digest of all that it was made from, and not under its reader or a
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
from catalog.formats.documents.field_table import COLUMN_FIELDS
from catalog.reports.browsing.paged_index import PagedIndex
from catalog.reports.index import Index
from catalog.thesaurus.models import WordList

MOST_BOOKS = 8
# No book shows these, so they are left out of the digest to keep it quick. A new field is in it.
_FIELDS_NOT_SHOWN = {
    *("accessioned", "abstract", "project", "type", "abstract_reference"),
    *("doi", "pmid", "url", "restricted"),
}
_DIGESTED_FIELDS = [field.name for field in COLUMN_FIELDS if field.name not in _FIELDS_NOT_SHOWN]

_books: OrderedDict[bytes, PagedIndex] = OrderedDict()
_books_lock = threading.Lock()
_sort_lock = threading.Lock()  # Several sorts at once would only take more memory.


def get_book(index: Index[Any]) -> PagedIndex:
    """Return the index as a book: the cached one, if nothing that it was made from has changed."""
    digest = _compute_digest(index)
    if book := _find_cached(digest):
        return book
    with _sort_lock:
        if book := _find_cached(digest):
            return book
        book = PagedIndex(index)
        if _compute_digest(index) == digest:  # Or the collection changed while it was being read.
            _add_to_cache(digest, book)
    return book


def _find_cached(digest: bytes) -> PagedIndex | None:
    with _books_lock:
        if digest in _books:
            _books.move_to_end(digest)
        return _books.get(digest)


def _add_to_cache(digest: bytes, book: PagedIndex) -> None:
    with _books_lock:
        _books[digest] = book
        while len(_books) > MOST_BOOKS:
            _books.popitem(last=False)


def _compute_digest(index: Index[Any]) -> bytes:
    sources: list[QuerySet[Any, Any]] = [
        index.selection.documents.values_list("pk", *_DIGESTED_FIELDS),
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
