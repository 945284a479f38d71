"""Reading and updating posting lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.database import insert_rows, update_rows
from catalog.search.models import PostingList

# A list is cut into blocks of ids, so that a change costs the same in a collection of any size.
BLOCK_BITS = 16

# Values of `PostingList.field`, besides those of the bibliographic and compound fields.
GENERIC = "term"  # Posted on a term: assigned to it, or to a term below it.
ASSIGNED = "only"
LINKED = "link"  # Has assignments in a given link.
EVERY = "every"
RESTRICTED = "restricted"


class PostingHeading(NamedTuple):
    """What the documents of one posting list have in common."""

    field: str
    term_id: int | None = None
    value: str = ""
    link: str = ""
    role: str = ""
    major: bool = False


ListsByBlock = dict[tuple[PostingHeading, int], BitMap]  # By heading and block.
DocumentsByHeading = Mapping[PostingHeading, Iterable[int]]


def read_lists(rows: QuerySet[PostingList]) -> Iterator[tuple[int, PostingHeading, int, BitMap]]:
    """Yield documents list as its id, heading, block and documents."""
    for pk, block, blob, *heading in rows.values_list(
        "pk", "block", "documents", *PostingHeading._fields
    ):
        yield pk, PostingHeading(*heading), block, BitMap.deserialize(bytes(blob))


def group_documents(by: str, **conditions: Any) -> dict[Any, BitMap]:
    """Return the documents of the lists that meet the conditions, grouped by one column."""
    bitmaps = defaultdict(list)
    for group, blob in PostingList.objects.filter(**conditions).values_list(by, "documents"):
        bitmaps[group].append(BitMap.deserialize(bytes(blob)))
    return {group: BitMap.union(*parts) for group, parts in bitmaps.items()}


def get_documents_by_link() -> dict[str, BitMap]:
    return group_documents("link", field=LINKED, value="")


def find_documents(field: str, **conditions: Any) -> BitMap:
    """Return the documents of the field's lists that meet the conditions."""
    return group_documents("field", field=field, **conditions).get(field, BitMap())


def split_into_blocks(amendments: DocumentsByHeading) -> ListsByBlock:
    lists: ListsByBlock = {}
    for heading, document_ids in amendments.items():
        documents = BitMap(document_ids)
        first_block = documents.min() >> BLOCK_BITS
        last_block = documents.max() >> BLOCK_BITS
        if first_block == last_block:
            lists[heading, first_block] = documents
            continue
        for block in range(first_block, last_block + 1):
            block_ids = BitMap(range(block << BLOCK_BITS, (block + 1) << BLOCK_BITS))
            if in_block := documents & block_ids:
                lists[heading, block] = in_block
    return lists


def update(added: DocumentsByHeading, removed: DocumentsByHeading) -> None:
    """Remove documents from lists and then add them, so that a document in both stays."""
    to_add = split_into_blocks(added)
    to_remove = split_into_blocks(removed)
    affected = to_add.keys() | to_remove.keys()
    if not affected:
        return
    changed_rows = []
    emptied_ids = []
    for pk, heading, block, documents in _read_candidate_lists(affected):
        key = (heading, block)
        if key not in affected:
            continue
        updated = documents - to_remove.get(key, BitMap())
        updated |= to_add.pop(key, BitMap())
        if not updated:
            emptied_ids.append(pk)
        elif updated != documents:
            changed_rows.append((_serialize(updated), pk))
    update_rows(PostingList, ["documents"], changed_rows)
    if emptied_ids:
        PostingList.objects.filter(pk__among=emptied_ids).delete()
    insert(to_add)  # What is left has no list yet.


def insert(lists: ListsByBlock) -> None:
    rows = (
        (*heading, block, _serialize(documents)) for (heading, block), documents in lists.items()
    )
    insert_rows(PostingList, (*PostingHeading._fields, "block", "documents"), rows)


def _read_candidate_lists(
    keys: set[tuple[PostingHeading, int]],
) -> Iterator[tuple[int, PostingHeading, int, BitMap]]:
    """Yield the stored lists for these headings and blocks, among some others."""
    rows = PostingList.objects.filter(block__among={block for _, block in keys})
    term_ids = {heading.term_id for heading, _ in keys if heading.term_id}
    if term_ids:
        yield from read_lists(rows.filter(term__among=term_ids))
    values = defaultdict(set)
    for heading, _ in keys:
        if heading.term_id is None:
            values[heading.field].add(heading.value)
    for field, field_values in values.items():
        yield from read_lists(rows.filter(field=field, value__among=field_values))


def _serialize(documents: BitMap) -> bytes:
    documents.run_optimize()
    return documents.serialize()
