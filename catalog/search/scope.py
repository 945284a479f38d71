"""The documents that a search covers, as bitmaps.

Who sees which document is not decided here: each bitmap holds the ids of a queryset from
`catalog.documents.visibility`. It is cached until anything that the queryset reads has changed.
"""

import json
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import QuerySet
from pyroaring import BitMap, FrozenBitMap

from catalog.accounts.models import User
from catalog.documents import change_stamp, visibility
from catalog.documents.models import Document
from catalog.search.inverted import lists


def released() -> BitMap:
    """Return the ids of `released_documents`."""
    return _load_ids(visibility.released_documents())


def visible(user: User | AnonymousUser) -> BitMap:
    """Return the ids of `visible_documents` for this user."""
    return _load_ids(visibility.visible_documents(user))


def posted_on(term_ids: Iterable[int], field: str = lists.GENERIC) -> dict[int, BitMap]:
    """Return each term's documents, in whatever link or role. A term with none is left out."""
    return lists.group_documents("term", field=field, term__among=term_ids)


def count_postings(term_ids: Collection[int], user: User | AnonymousUser) -> dict[int, int]:
    """Return how many documents that the user may see are posted on each term."""
    counts = dict.fromkeys(term_ids, 0)
    postings = posted_on(term_ids)
    if postings:
        visible_ids = visible(user)
        for term_id, document_ids in postings.items():
            counts[term_id] = visible_ids.intersection_cardinality(document_ids)
    return counts


def _load_ids(documents: QuerySet[Document]) -> BitMap:
    try:
        sql, parameters = documents.order_by().values("pk").query.sql_with_params()
    except EmptyResultSet:
        return BitMap()
    # The stamp is read first, so that the ids kept under it are never older than it is.
    stamp = change_stamp.read_stamp()
    if stamp is None or not change_stamp.covers_query(sql) or not _is_hashable(parameters):
        return _select_ids(sql, parameters)
    return BitMap(_select_ids_once(stamp, sql, parameters))


@lru_cache(maxsize=256)
def _select_ids_once(stamp: int, sql: str, parameters: tuple[Any, ...]) -> FrozenBitMap:
    return FrozenBitMap(_select_ids(sql, parameters))


def _select_ids(sql: str, parameters: tuple[Any, ...]) -> BitMap:
    """Run a query for ids. They come as one JSON array, which is much quicker than a row each."""
    if connection.vendor == "postgresql":
        array = "CAST(json_agg(id) AS text)"
    else:
        array = "json_group_array(id)"
    with connection.cursor() as cursor:
        cursor.execute(f"WITH selected (id) AS ({sql}) SELECT {array} FROM selected", parameters)
        (ids,) = cursor.fetchone()
    return BitMap(json.loads(ids or "[]"))


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
