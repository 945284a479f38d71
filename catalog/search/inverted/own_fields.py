"""Posts the values of the library's own fields, and finds documents by them.

Every value has a posting list. Only the values that readers may see are in the full-text index,
so a search over all fields tells nothing of the others.
"""

import re
from collections.abc import Callable, Collection
from typing import Any

from pyroaring import BitMap

from catalog import words
from catalog.documents.models import Document, OwnField
from catalog.documents.own_fields.values import read_number, read_value
from catalog.errors import Refusal
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.fields import write_as_text
from catalog.search.inverted import full_text, lists

FULL_TEXT_FIELD = "own"
_LONGEST_HEADING = 300
_YEAR_OR_MONTH = re.compile(r"[0-9]{4}(-(0[1-9]|1[0-2]))?")
_STORED_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")

Test = Callable[[str], bool]


def make_heading(value: Any) -> str:
    """Return the heading of a value's posting list. It keeps signs, as in -1.5 and C++."""
    return _fold_value(value)[:_LONGEST_HEADING]


def list_headings(values: dict[str, Any]) -> list[tuple[str, str, str]]:
    """Return the headings of a document's values, each as (field, value, as it is shown)."""
    headings = []
    for slug in sorted(values):
        shown = write_as_text(values[slug])[:_LONGEST_HEADING]
        headings.append((OWN_PREFIX + slug, make_heading(values[slug]), shown))
    return headings


def list_passages(values: dict[str, Any], public_slugs: Collection[str]) -> list[tuple[str, str]]:
    slugs = sorted(slug for slug in values if slug in public_slugs)
    return [(FULL_TEXT_FIELD, write_as_text(values[slug])) for slug in slugs]


def find_by_own_field(field: OwnField, typed: str) -> BitMap:
    """Find a phrase, a choice, or a number or date or a range of them. * finds any value."""
    matches = _make_test(field, typed)
    documents = BitMap()
    cut_short = BitMap()
    for heading, posted in lists.group_documents("value", field=OWN_PREFIX + field.slug).items():
        if len(heading) == _LONGEST_HEADING:
            cut_short |= posted
        elif matches(heading):
            documents |= posted
    rows = Document.objects.filter(pk__among=cut_short).order_by().values_list("pk", "fields")
    for pk, values in rows:
        if matches(_fold_value(values.get(field.slug, ""))):
            documents.add(pk)
    return documents


def _fold_value(value: Any) -> str:
    return words.fold(words.tidy(write_as_text(value)))


def _make_test(field: OwnField, typed: str) -> Test:
    if typed == "*":
        return bool
    if field.kind == OwnField.Kind.NUMBER:
        return _make_number_test(typed)
    if field.kind == OwnField.Kind.DATE:
        return _make_date_test(field, typed)
    if field.kind == OwnField.Kind.CHOICE:
        return _make_choice_test(typed)
    return _make_phrase_test(typed)


def _split_range(typed: str) -> tuple[str, str]:
    """Return the ends of "1..5", "1.." or "..5". A single value is both ends."""
    first, dots, last = typed.partition("..")
    if not dots:
        return typed, typed
    return first.strip(), last.strip()


def _make_number_test(typed: str) -> Test:
    first, last = _split_range(typed)
    lowest = read_number(first) if first else float("-inf")
    highest = read_number(last) if last else float("inf")
    if lowest > highest:
        raise Refusal(f"The numbers run backwards: write {last}..{first}.")

    def matches(heading: str) -> bool:
        try:
            return lowest <= read_number(heading) <= highest
        except Refusal:
            return False  # It was stored before the field was a number.

    return matches


def _make_date_test(field: OwnField, typed: str) -> Test:
    first, last = (_read_period(field, end) for end in _split_range(typed))
    if last and first[: len(last)] > last:
        raise Refusal(f"The dates run backwards: write {last}..{first}.")

    def matches(heading: str) -> bool:
        is_date = bool(_STORED_DATE.fullmatch(heading))
        return is_date and heading >= first and heading[: len(last)] <= last

    return matches


def _read_period(field: OwnField, typed: str) -> str:
    """Return a year, a month or a day as the beginning of a stored date."""
    if not typed or _YEAR_OR_MONTH.fullmatch(typed):
        return typed
    return str(read_value(field, typed))


def _make_choice_test(typed: str) -> Test:
    wanted = _fold_value(typed)
    if wanted.endswith("*"):
        return lambda heading: heading.startswith(wanted.rstrip("*"))
    return lambda heading: heading == wanted


def _make_phrase_test(typed: str) -> Test:
    parts = []
    for word in full_text.require_phrase(typed):
        parts.append(re.escape(word.letters) + (r"\S*" if word.is_stem else ""))
    phrase = re.compile(rf"(?<!\S){' '.join(parts)}(?!\S)")
    return lambda heading: bool(phrase.search(" ".join(full_text.split_words(heading))))
