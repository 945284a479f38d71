"""The subject half of the indexing form: one row a term."""

from dataclasses import dataclass, field, replace
from itertools import zip_longest

from django.http import QueryDict

from catalog import words
from catalog.documents.indexing import Line, clean_link, lines_from
from catalog.documents.models import Document
from catalog.documents.term_check import Check, check_terms
from catalog.errors import Refusal
from catalog.thesaurus.lookup import Outcome
from catalog.thesaurus.vocabularies import role_codes

_PARTS = ("term", "chosen", "role", "link", "major", "typed", "waiting")


@dataclass
class Row:
    words: str = ""
    chosen: int | None = None
    role: str = ""
    link: str = ""
    major: bool = False
    typed: str = ""  # The words that first led to the chosen term.
    waiting: int | None = None  # The vocabulary on whose invalid-terms list the words wait.
    check: Check | None = None
    errors: list[str] = field(default_factory=list)


def stored_rows(document: Document) -> list[Row]:
    rows = [
        Row(each.term.label, each.term_id, each.role, each.link, each.major, each.typed)
        for each in document.assignments.select_related("term")
    ]
    rows += [
        Row(each.typed, None, each.role, each.link, each.major, each.typed, each.vocabulary_id)
        for each in document.invalid_terms.all()
    ]
    return checked(sorted(rows, key=lambda row: words.filing_key(row.link)))


def posted_rows(data: QueryDict) -> list[Row]:
    columns = zip_longest(*(map(words.tidy, data.getlist(part)) for part in _PARTS), fillvalue="")
    return checked(
        [
            Row(text, _key(chosen), role, link, major == "1", typed, _key(waiting))
            for text, chosen, role, link, major, typed, waiting in columns
            if text
        ]
    )


def checked(rows: list[Row]) -> list[Row]:
    for row, check in zip(
        rows, check_terms([(row.words, row.chosen) for row in rows]), strict=True
    ):
        row.check = check
        if row.words != words.tidy(row.typed):
            row.waiting = None
    return rows


def validated_lines(rows: list[Row]) -> list[Line]:
    """The lines of the good rows. Each bad row is given its errors."""
    roles: dict[int, dict[str, str]] = {}
    lines = []
    for row in rows:
        try:
            lines += _lines(row, roles)
        except Refusal as refusal:
            row.errors.append(str(refusal))
    return lines


def _lines(row: Row, roles: dict[int, dict[str, str]]) -> list[Line]:
    assert row.check is not None
    reading = row.check.reading
    if reading.is_valid:
        vocabulary_id = reading.terms[0].vocabulary_id
    elif row.waiting:
        vocabulary_id = row.waiting
    elif reading.outcome is Outcome.AMBIGUOUS:
        raise Refusal(f"Choose what “{row.words}” means here.")
    else:
        raise Refusal(f"Correct or remove “{row.words}”.")

    if vocabulary_id not in roles:
        roles[vocabulary_id] = role_codes(vocabulary_id)
    known = roles[vocabulary_id]
    role = known.get(words.match_key(row.role), "")
    if row.role and not role:
        listed = f"Its roles are {', '.join(known.values())}." if known else "It has no roles."
        raise Refusal(f"The term's vocabulary has no role “{row.role}”. {listed}")

    if row.typed and [term.pk for term in reading.terms] == [row.chosen]:
        reading = replace(reading, typed=row.typed)
    return lines_from(reading, vocabulary_id, clean_link(row.link), role, row.major)


def _key(text: str) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else None
