"""The keys that match and file terms, entry terms, waiting words and documents."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.db import models

from catalog import words
from catalog.database import update_rows
from catalog.documents.models import Document, InvalidTerm
from catalog.thesaurus import filing
from catalog.thesaurus.models import EntryTerm, Term


def _label_keys(label: str, rule: str | None, file_as: str = "") -> tuple[Any, ...]:
    return (words.match_key(label), *filing.place(label, rule or filing.GENERAL, file_as))


class Keys(NamedTuple):
    model: type[models.Model]
    sources: tuple[str, ...]  # The first names the row for people.
    columns: tuple[str, ...]
    derive: Callable[..., tuple[Any, ...]]  # From the sources' values to the columns'.

    def stale_rows(self) -> Iterator[tuple[int, str, tuple[Any, ...]]]:
        """Each one's key, its name, and what its columns should hold."""
        rows = self.model._default_manager.order_by("pk")
        count = len(self.sources)
        for pk, *row in rows.values_list("pk", *self.sources, *self.columns).iterator():
            stored = tuple(bytes(x) if isinstance(x, memoryview) else x for x in row[count:])
            if (implied := self.derive(*row[:count])) != stored:
                yield pk, row[0], implied


KEYS = (
    Keys(Term, ("label", "section__filing_rule", "file_as"), Term.KEY_FIELDS, _label_keys),
    Keys(EntryTerm, ("label", "term__section__filing_rule"), EntryTerm.KEY_FIELDS, _label_keys),
    Keys(InvalidTerm, ("typed",), ("match_key",), lambda typed: (words.match_key(typed),)),
    Keys(Document, ("accession",), ("accession_key",), lambda number: (words.filing_key(number),)),
)


def differences() -> Iterator[str]:
    for keys in KEYS:
        for _, name, _ in keys.stale_rows():
            kind = keys.model._meta.verbose_name
            yield f"The keys that match and file the {kind} “{name}” are out of date."


def rebuild() -> None:
    for keys in KEYS:
        stale = [(*implied, pk) for pk, _, implied in keys.stale_rows()]
        update_rows(keys.model, keys.columns, stale)
