"""Checks and rebuilds the match keys and filing keys of terms, invalid terms and documents."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.db import models

from catalog import words
from catalog.alphabets import ICU_VERSION
from catalog.database import update_rows
from catalog.documents.models import Document, InvalidTerm
from catalog.thesaurus import filing
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary


def _derive_label_keys(
    label: str, rule: str | None, language: str, file_as: str = ""
) -> tuple[Any, ...]:
    place = filing.compute_place(label, rule or filing.GENERAL, file_as, language)
    return (words.match_key(label), *place)


def _derive_match_key(typed: str) -> tuple[str]:
    return (words.match_key(typed),)


def _derive_accession_key(accession: str) -> tuple[bytes]:
    return (words.filing_key(accession),)


def _convert_memoryview(value: Any) -> Any:
    """Return a binary column as bytes, whichever type the database driver gave."""
    if isinstance(value, memoryview):
        return bytes(value)
    return value


class DerivedKeys(NamedTuple):
    """A model's key columns, with the fields and the function that they are derived from."""

    model: type[models.Model]
    sources: tuple[str, ...]  # The first names the row for people.
    columns: tuple[str, ...]
    derive: Callable[..., tuple[Any, ...]]  # From the sources' values to the columns'.

    def find_stale_rows(self) -> Iterator[tuple[int, str, tuple[Any, ...]]]:
        """Yield the id, the name and the right column values of each row that has wrong ones."""
        rows = self.model._default_manager.order_by("pk")
        source_count = len(self.sources)
        for pk, *values in rows.values_list("pk", *self.sources, *self.columns).iterator():
            source_values = values[:source_count]
            stored = tuple(map(_convert_memoryview, values[source_count:]))
            expected = self.derive(*source_values)
            if stored != expected:
                yield pk, source_values[0], expected


DERIVED_KEYS = (
    DerivedKeys(
        Term,
        ("label", "section__filing_rule", "vocabulary__language", "file_as"),
        Term.KEY_FIELDS,
        _derive_label_keys,
    ),
    DerivedKeys(
        EntryTerm,
        ("label", "term__section__filing_rule", "term__vocabulary__language"),
        EntryTerm.KEY_FIELDS,
        _derive_label_keys,
    ),
    DerivedKeys(InvalidTerm, ("typed",), ("match_key",), _derive_match_key),
    DerivedKeys(Document, ("accession",), ("accession_key",), _derive_accession_key),
)


def find_differences() -> Iterator[str]:
    for keys in DERIVED_KEYS:
        for _, name, _ in keys.find_stale_rows():
            kind = keys.model._meta.verbose_name
            yield f"The keys that match and file the {kind} “{name}” are out of date."


def rebuild() -> None:
    for keys in DERIVED_KEYS:
        stale = [(*expected, pk) for pk, _, expected in keys.find_stale_rows()]
        update_rows(keys.model, keys.columns, stale)
    Vocabulary.objects.update(icu_version=ICU_VERSION)
