"""Reading and amending posting lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.database import insert_rows, update_rows
from catalog.search.models import PostingList

# A list is cut into blocks of keys, so that a change costs the same in a collection of any size.
BLOCK_BITS = 16

GENERIC, ASSIGNED = "term", "only"
LINKED, EVERY, RESTRICTED = "link", "every", "restricted"


class Heading(NamedTuple):
    field: str
    term_id: int | None = None
    value: str = ""
    link: str = ""
    role: str = ""
    major: bool = False


Lists = dict[tuple[Heading, int], BitMap]  # By heading and block.
Amendments = Mapping[Heading, Iterable[int]]


def stored(rows: QuerySet[PostingList]) -> Iterator[tuple[int, Heading, int, BitMap]]:
    for pk, block, blob, *heading in rows.values_list("pk", "block", "documents", *Heading._fields):
        yield pk, Heading(*heading), block, BitMap.deserialize(bytes(blob))


def gathered(by: str, **conditions: Any) -> dict[Any, BitMap]:
    """The documents of the lists that meet the conditions, by one part of their heading."""
    found = defaultdict(list)
    for key, blob in PostingList.objects.filter(**conditions).values_list(by, "documents"):
        found[key].append(BitMap.deserialize(bytes(blob)))
    return {key: BitMap.union(*parts) for key, parts in found.items()}


def documents_under(field: str, **conditions: Any) -> BitMap:
    return gathered("field", field=field, **conditions).get(field, BitMap())


def in_blocks(amendments: Amendments) -> Lists:
    lists: Lists = {}
    for heading, document_ids in amendments.items():
        documents = BitMap(document_ids)
        first, last = documents.min() >> BLOCK_BITS, documents.max() >> BLOCK_BITS
        for block in range(first, last + 1):
            span = range(block << BLOCK_BITS, (block + 1) << BLOCK_BITS)
            if part := documents if first == last else documents & BitMap(span):
                lists[heading, block] = part
    return lists


def amend(added: Amendments, removed: Amendments) -> None:
    """Removals come first, so a document that is in both stays."""
    to_add, to_remove = in_blocks(added), in_blocks(removed)
    touched = to_add.keys() | to_remove.keys()
    if not touched:
        return
    kept, emptied = [], []
    for pk, heading, block, documents in _stored_near(touched):
        if (key := (heading, block)) in touched:
            amended = documents - to_remove.get(key, BitMap()) | to_add.pop(key, BitMap())
            if not amended:
                emptied.append(pk)
            elif amended != documents:
                kept.append((_packed(amended), pk))
    update_rows(PostingList, ["documents"], kept)
    if emptied:
        PostingList.objects.filter(pk__among=emptied).delete()
    insert(to_add)


def insert(lists: Lists) -> None:
    rows = ((*heading, block, _packed(each)) for (heading, block), each in lists.items())
    insert_rows(PostingList, (*Heading._fields, "block", "documents"), rows)


def _stored_near(keys: set[tuple[Heading, int]]) -> Iterator[tuple[int, Heading, int, BitMap]]:
    rows = PostingList.objects.filter(block__among={block for _, block in keys})
    term_ids = {heading.term_id for heading, _ in keys if heading.term_id}
    if term_ids:
        yield from stored(rows.filter(term__among=term_ids))
    values = defaultdict(set)
    for heading, _ in keys:
        if heading.term_id is None:
            values[heading.field].add(heading.value)
    for field, own in values.items():
        yield from stored(rows.filter(field=field, value__among=own))


def _packed(documents: BitMap) -> bytes:
    documents.run_optimize()
    return documents.serialize()
