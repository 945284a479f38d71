"""A document's whole state as plain values, and the difference between two states."""

from collections.abc import Collection
from dataclasses import asdict
from typing import Any, TypedDict

from catalog import words
from catalog.documents.compounds.queries import compounds_of
from catalog.documents.compounds.wording import compound_sentences
from catalog.documents.models import Author, Document
from catalog.documents.stored_lines import stored_lines
from catalog.thesaurus.models import Term

_BOOKKEEPING = ("id", "accession_key", "status", "batch", "alerts_due")
FIELDS = [field.name for field in Document._meta.fields if field.name not in _BOOKKEEPING]

NamedLine = dict[str, Any]  # A `Line`, with the label that its term had at the time.


class State(TypedDict):
    fields: dict[str, Any]  # With `authors` and `circulation` as lists of names, and `compounds`.
    lines: list[NamedLine]


class Difference(TypedDict):
    fields: dict[str, list[Any]]  # Before and after.
    added: list[NamedLine]
    removed: list[NamedLine]


def states_of(document_ids: Collection[int]) -> dict[int, State]:
    states: dict[int, State] = {}
    for values in Document.objects.filter(pk__among=document_ids).values("pk", *FIELDS):
        values |= {
            "accessioned": values["accessioned"].isoformat(),
            "authors": [],
            "circulation": [],
            "compounds": [],
        }
        states[values.pop("pk")] = {"fields": values, "lines": []}
    for pk, name in Author.objects.filter(document__among=states).values_list("document", "name"):
        states[pk]["fields"]["authors"].append(name)
    listed = Document.circulation.through.objects.filter(document__among=states)
    for pk, name in sorted(listed.values_list("document", "user__username")):
        states[pk]["fields"]["circulation"].append(name)
    for pk, compounds in compounds_of(states).items():
        states[pk]["fields"]["compounds"] = list(map(asdict, compounds))
    lines = list(stored_lines(states))
    terms = Term.objects.filter(pk__among={line.term_id for _, line in lines if line.term_id})
    labels = dict(terms.values_list("pk", "label"))
    for pk, line in lines:
        states[pk]["lines"].append(
            asdict(line) | {"label": labels.get(line.term_id or 0, line.typed)}
        )
    return states


def difference(before: State, after: State) -> Difference | None:
    old, new = ({identity(line): line for line in each["lines"]} for each in (before, after))
    found: Difference = {
        "fields": {
            name: [before["fields"].get(name), value]
            for name, value in after["fields"].items()
            if before["fields"].get(name) != value
        },
        "added": [line for key, line in new.items() if key not in old],
        "removed": [line for key, line in old.items() if key not in new],
    }
    return found if any(found.values()) else None


def identity(line: NamedLine) -> tuple[Any, ...]:
    subject = line["term_id"] or (words.match_key(line["typed"]), bool(line["proposed_by"]))
    return subject, line["link"], line["role"], line["major"]


def sentences(found: Difference) -> list[str]:
    """The difference, as the history and the warning of a concurrent edit word it."""
    said = [
        f"{caption(name)}: {_shown(before)} → {_shown(after)}"
        for name, (before, after) in found["fields"].items()
        if name not in ("attachment", "compounds")
    ]
    if "compounds" in found["fields"]:
        before, after = found["fields"]["compounds"]
        said += compound_sentences(before or [], after, _shown)
    for verb, lines in (("Added", found["added"]), ("Removed", found["removed"])):
        if lines:
            said.append(f"{verb}: {'; '.join(map(_named, lines))}")
    return said or ["The attached file was replaced."]


def caption(name: str) -> str:
    if name in FIELDS:
        name = str(Document._meta.get_field(name).verbose_name)  # type: ignore[union-attr]
    return name[0].upper() + name[1:]


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = "; ".join(map(str, value)) if isinstance(value, list) else str(value or "")
    return f"“{text}”" if text else "nothing"


def _named(line: NamedLine) -> str:
    details = [
        line["link"] and f"link {line['link']}",
        line["role"] and f"role {line['role']}",
        "major" if line["major"] else "",
        "" if line["term_id"] else ("proposed" if line["proposed_by"] else "invalid"),
    ]
    return (
        f"{line['label']} ({', '.join(filter(None, details))})" if any(details) else line["label"]
    )
