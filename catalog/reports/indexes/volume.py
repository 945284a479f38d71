"""Chosen indexes as one book, with a title page, contents and one run of page numbers."""

from collections.abc import Iterator
from typing import Any

from django import forms

from catalog.accounts.access import has_access
from catalog.errors import Refusal
from catalog.reports.composite import CompositeIndex
from catalog.reports.index import Index, get_index_class, list_indexes, register
from catalog.reports.options import Options
from catalog.thesaurus.queries.preferences import shows_chemistry

# The references first, since the numbers of every other index lead to them.
DEFAULT_INDEXES = (
    "bibliography",
    "dual-dictionary",
    "kwic-titles",
    "kwic-names",
    "formula",
    "permuted-formula",
    "author",
    "journal",
)


class VolumeOptions(Options):
    title = forms.CharField(label="Title of the book", max_length=160, initial="", required=False)
    indexes = forms.CharField(
        label="Indexes, in order, with commas between",
        help_text=f"By default {', '.join(DEFAULT_INDEXES)}.",
        initial="",
        required=False,
    )

    def clean_indexes(self) -> list[str]:
        kinds = self.cleaned_data["indexes"].lower().replace(",", " ").split()
        allowed_kinds = []
        for index in list_indexes():
            if not issubclass(index, CompositeIndex):
                allowed_kinds.append(index.kind)
        for kind in kinds:
            if kind not in allowed_kinds:
                choices = ", ".join(sorted(allowed_kinds))
                raise forms.ValidationError(
                    f"A volume cannot hold “{kind}”. Choose from: {choices}."
                )
        return list(dict.fromkeys(kinds))


@register
class Volume(CompositeIndex):
    kind = "volume"
    title = "Volume"
    purpose = (
        "Several indexes as one book, ready to bind: a title page, contents, and page numbers "
        "that run from first to last."
    )
    when_empty = "Each of the chosen indexes is empty."
    options_form = VolumeOptions
    is_book = True

    @property
    def printed_title(self) -> str:
        if self.options["title"]:
            return self.options["title"]
        if self.selection.volume:
            return f"Indexes to volume {self.selection.volume}"
        return "Indexes"

    def parts(self) -> Iterator[Index[Any]]:
        kinds = self.options["indexes"] or _list_default_kinds()
        indexes = [get_index_class(kind) for kind in kinds]
        reader = self.selection.reader
        for index in indexes:
            if reader is not None and not has_access(reader, index.access):
                raise Refusal(f"You may not print “{index.title}”. Leave out {index.kind}.")
        return (index(self.selection) for index in indexes)


def _list_default_kinds() -> list[str]:
    """Return the default indexes, without the chemical ones where chemistry is hidden."""
    is_chemistry_shown = shows_chemistry()
    offered_kinds = set()
    for index in list_indexes():
        if is_chemistry_shown or not index.is_chemical:
            offered_kinds.add(index.kind)
    return [kind for kind in DEFAULT_INDEXES if kind in offered_kinds]
