"""Describes and undoes changes to a document's own values, field by field."""

from collections.abc import Callable
from typing import Any

from catalog.documents.own_fields.queries import get_own_fields
from catalog.errors import Refusal
from catalog.formats.documents.fields import write_as_text

OwnValues = dict[str, Any]


def describe_own_changes(
    before: OwnValues, after: OwnValues, describe: Callable[[Any], str]
) -> list[str]:
    sentences = []
    for slug in _list_changed_slugs(before, after):
        old = describe(write_as_text(before.get(slug, "")))
        new = describe(write_as_text(after.get(slug, "")))
        sentences.append(f"{_get_label(slug)}: {old} → {new}")
    return sentences


def reverse_own_changes(
    current: OwnValues, before: OwnValues, after: OwnValues, accession: str
) -> OwnValues:
    """Return the current values without this change. Refused if one has been changed again."""
    restored = dict(current)
    for slug in _list_changed_slugs(before, after):
        if current.get(slug) not in (before.get(slug), after.get(slug)):
            raise Refusal(
                f"{_get_label(slug)} of document {accession} has been changed again since. "
                "Undo the later change first."
            )
        if slug in before:
            restored[slug] = before[slug]
        else:
            restored.pop(slug, None)
    return restored


def _list_changed_slugs(before: OwnValues, after: OwnValues) -> list[str]:
    return [slug for slug in before | after if before.get(slug) != after.get(slug)]


def _get_label(slug: str) -> str:
    return str(get_own_fields(for_staff=True).get(slug, slug))
