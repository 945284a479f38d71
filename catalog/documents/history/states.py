"""A document's whole state as plain values, and the difference between two states."""

from collections.abc import Collection
from dataclasses import asdict
from datetime import date
from typing import Any, TypedDict

from catalog import words
from catalog.documents.compounds.history import describe_compound_changes, serialize_for_history
from catalog.documents.compounds.queries import get_compounds_by_document
from catalog.documents.editing.indexing import load_lines
from catalog.documents.files.history import FILE_FIELDS, describe_file_changes
from catalog.documents.files.queries import get_files_by_document
from catalog.documents.models import Amendment, Author, Document
from catalog.documents.own_fields.history import describe_own_changes
from catalog.formats.documents.field_table import FIELDS_BY_NAME, HISTORY_ONLY_FIELDS
from catalog.thesaurus.models import Term

# The columns that history follows, in the order in which it lists their changes.
FIELDS = [
    field.name
    for field in Document._meta.fields
    if field.name in FIELDS_BY_NAME or field.name in HISTORY_ONLY_FIELDS
]

LabelledLine = dict[str, Any]  # An `IndexingLine`, with the label that its term had at the time.


class DocumentState(TypedDict):
    fields: dict[str, Any]  # With `authors` and `circulation` as lists of names, and `compounds`.
    lines: list[LabelledLine]


class Difference(TypedDict):
    fields: dict[str, list[Any]]  # Before and after.
    added: list[LabelledLine]
    removed: list[LabelledLine]


def load_states(document_ids: Collection[int]) -> dict[int, DocumentState]:
    """Return each document's present state, in values that JSON can hold."""
    states: dict[int, DocumentState] = {}
    for pk, *values in Document.objects.filter(pk__among=document_ids).values_list("pk", *FIELDS):
        fields: dict[str, Any] = {}
        for name, value in zip(FIELDS, values, strict=True):
            fields[name] = value.isoformat() if isinstance(value, date) else value
        fields.update(authors=[], circulation=[], compounds=[])
        states[pk] = {"fields": fields, "lines": []}

    authors = Author.objects.filter(document__among=states)
    for pk, name in authors.values_list("document", "name"):
        states[pk]["fields"]["authors"].append(name)
    circulation = Document.circulation.through.objects.filter(document__among=states)
    for pk, username in sorted(circulation.values_list("document", "user__username")):
        states[pk]["fields"]["circulation"].append(username)
    for pk, compounds in get_compounds_by_document(states).items():
        states[pk]["fields"]["compounds"] = list(map(serialize_for_history, compounds))
    for pk, files in get_files_by_document(states).items():
        states[pk]["fields"]["files"] = [list(file) for file in files]

    lines = list(load_lines(states))
    term_ids = {line.term_id for _, line in lines if line.term_id}
    labels = dict(Term.objects.filter(pk__among=term_ids).values_list("pk", "label"))
    for pk, line in lines:
        label = labels.get(line.term_id or 0, line.typed)
        states[pk]["lines"].append(asdict(line) | {"label": label})
    return states


def compare_states(before: DocumentState, after: DocumentState) -> Difference | None:
    """Return what has changed between two states, or None if nothing has."""
    changed_fields = {}
    for name, new_value in after["fields"].items():
        old_value = before["fields"].get(name, new_value)  # An older form knows fewer fields.
        if old_value != new_value:
            changed_fields[name] = [old_value, new_value]
    old_lines = {identify_line(line): line for line in before["lines"]}
    new_lines = {identify_line(line): line for line in after["lines"]}
    added = [line for identity, line in new_lines.items() if identity not in old_lines]
    removed = [line for identity, line in old_lines.items() if identity not in new_lines]
    if not (changed_fields or added or removed):
        return None
    return {"fields": changed_fields, "added": added, "removed": removed}


def identify_line(line: LabelledLine) -> tuple[Any, ...]:
    """Return a value that is equal for lines that index a document in the same way."""
    subject = line["term_id"] or (words.match_key(line["typed"]), bool(line["proposed_by"]))
    return subject, line["link"], line["role"], line["major"]


def describe_difference(found: Difference) -> list[str]:
    """Return a difference as sentences, for the history and the warning of a concurrent edit."""
    sentences = []
    for name, (before, after) in found["fields"].items():
        if name == "fields":
            sentences += describe_own_changes(before, after, _describe_value)
        elif name not in (*FILE_FIELDS, "compounds"):
            label = get_field_label(name)
            sentences.append(f"{label}: {_describe_value(before)} → {_describe_value(after)}")
    if "compounds" in found["fields"]:
        before, after = found["fields"]["compounds"]
        sentences += describe_compound_changes(before or [], after, _describe_value)
    sentences += describe_file_changes(found["fields"])
    if found["added"]:
        sentences.append("Added: " + "; ".join(map(_describe_line, found["added"])))
    if found["removed"]:
        sentences.append("Removed: " + "; ".join(map(_describe_line, found["removed"])))
    return sentences or ["The attached file was replaced."]


def describe_amendment(amendment: Amendment) -> list[str]:
    """Return an amendment as sentences. One that only records an event has none."""
    if not amendment.difference:
        return []
    return describe_difference(amendment.difference)


def get_field_label(name: str) -> str:
    """Return a field's name as the indexing form shows it."""
    if name in FIELDS:
        name = str(Document._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
    return name[0].upper() + name[1:]


def _describe_value(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    if not value:
        return "nothing"
    return f"“{value}”"


def _describe_line(line: LabelledLine) -> str:
    details = []
    if line["link"]:
        details.append(f"link {line['link']}")
    if line["role"]:
        details.append(f"role {line['role']}")
    if line["major"]:
        details.append("major")
    if not line["term_id"]:
        details.append("proposed" if line["proposed_by"] else "invalid")
    if not details:
        return line["label"]
    return f"{line['label']} ({', '.join(details)})"
