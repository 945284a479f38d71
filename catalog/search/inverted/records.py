"""Posting documents under their bibliographic fields, their compounds and their words."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import Any, NamedTuple

from catalog import words
from catalog.database import insert_rows
from catalog.documents.models import Author, Document
from catalog.search.inverted import full_text, lists
from catalog.search.inverted.compounds import chemistry_of
from catalog.search.inverted.lists import EVERY, RESTRICTED, Heading
from catalog.search.models import PostedRecord

FIELDS = ("year", "author", "journal", "project", "type")
_READ = (
    "accession",
    "title",
    "abstract",
    "year",
    "journal",
    "coden",
    "project",
    "type",
    "restricted",
)
_SORT_KEY_BYTES = 100
_LONGEST_VALUE = 300


class Posted(NamedTuple):
    """A `PostedRecord` without its key."""

    headings: str
    text_digest: str
    accession_key: bytes
    title_key: bytes
    author_key: bytes
    year: int


def value_of(shown: object) -> str:
    """One heading for all the ways in which a name is capitalised, accented and punctuated."""
    return (" ".join(words.words(str(shown))) or words.tidy(str(shown)))[:_LONGEST_VALUE]


def post_records(document_ids: Collection[int]) -> None:
    now, texts = records_now(document_ids)
    before = records_as_posted(document_ids)
    changed = [pk for pk in now.keys() | before.keys() if now.get(pk) != before.get(pk)]
    if not changed:
        return
    now, before = ({pk: each[pk] for pk in changed if pk in each} for each in (now, before))
    lists.amend(headings_of(now), headings_of(before))
    if before:
        PostedRecord.objects.filter(pk__among=before).delete()
    full_text.remove(changed)
    insert_rows(PostedRecord, ("id", *Posted._fields), ((pk, *now[pk]) for pk in now))
    full_text.add({pk: texts[pk] for pk in now})


def records_now(document_ids: Collection[int]) -> tuple[dict[int, Posted], dict[int, str]]:
    authors = defaultdict(list)
    for pk, name in Author.objects.filter(document__among=document_ids).values_list(
        "document", "name"
    ):
        authors[pk].append(name)
    chemistry = chemistry_of(document_ids)
    records, texts = {}, {}
    for row in Document.objects.filter(pk__among=document_ids).order_by().values("pk", *_READ):
        record: dict[str, Any] = {**row, "authors": authors[row["pk"]]}
        record["chemistry"] = chemistry[row["pk"]]
        texts[row["pk"]] = text = _text(record)
        records[row["pk"]] = _posted(record, text)
    return records, texts


def records_as_posted(document_ids: Iterable[int]) -> dict[int, Posted]:
    rows = PostedRecord.objects.filter(pk__among=document_ids).values_list("pk", *Posted._fields)
    return {
        pk: Posted(headings, digest, bytes(accession), bytes(title), bytes(author), year)
        for pk, headings, digest, accession, title, author, year in rows
    }


def headings_of(records: Mapping[int, Posted]) -> dict[Heading, list[int]]:
    headings = defaultdict(list)
    for pk, record in records.items():
        for field, value, _ in json.loads(record.headings):
            headings[Heading(field, None, value)].append(pk)
    return headings


def _posted(record: dict[str, Any], text: str) -> Posted:
    shown = [(field, record[field]) for field in FIELDS if record.get(field)]
    shown += [("author", name) for name in record["authors"]]
    headings = [[field, value_of(each), str(each)] for field, each in shown]
    headings += [[field, value, ""] for field, value in sorted(record["chemistry"].headings)]
    headings += [[EVERY, "", ""]] + [[RESTRICTED, "", ""]] * record["restricted"]
    first_author = record["authors"][0] if record["authors"] else "\U0002a6d6"  # After every name.
    return Posted(
        json.dumps(headings, ensure_ascii=False),
        hashlib.blake2b(text.encode(), digest_size=16).hexdigest(),
        words.filing_key(record["accession"]),
        words.filing_key(record["title"])[:_SORT_KEY_BYTES],
        words.filing_key(first_author)[:_SORT_KEY_BYTES],
        record["year"] or 0,
    )


def _text(record: dict[str, Any]) -> str:
    passages = [("journal", record["journal"]), ("journal", record["coden"])]
    passages += [("type", record["type"]), ("text", record["title"]), ("text", record["abstract"])]
    passages += [("author", name) for name in record["authors"]]
    passages += [("name", name) for name in record["chemistry"].passages]
    return full_text.indexed_text(passages)
