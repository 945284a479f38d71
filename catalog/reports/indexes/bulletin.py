"""New accessions: their references, and then their KWIC index."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone

from catalog.reports.composite import CompositeIndex
from catalog.reports.index import Index, get_index_class, register
from catalog.reports.options import Options
from catalog.reports.selection import Selection

# The kind of each part, and its title.
PARTS = {
    "bibliography": "Bulletin of new accessions",
    "kwic-titles": "KWIC index to the new accessions",
}


class BulletinOptions(Options):
    days = forms.IntegerField(
        label="Days to cover",
        help_text="Unless a first day of accession, or a volume, is given.",
        initial=30,
        min_value=1,
        max_value=3660,
    )


@register
class Bulletin(CompositeIndex):
    kind = "bulletin"
    title = "Bulletin"
    purpose = "What has come in lately: the new references, followed by their KWIC index."
    when_empty = "There are no new accessions."
    options_form = BulletinOptions

    def __init__(self, selection: Selection, options: Mapping[str, Any] | None = None) -> None:
        super().__init__(selection, options)
        if not (selection.since or selection.volume):
            until = selection.until or timezone.localdate()
            span = timedelta(days=self.options["days"] - 1)
            span = min(span, until - date.min)  # No date comes before the year 1.
            self.selection = selection.accessioned(until - span, until)

    def parts(self) -> Iterator[Index[Any]]:
        for kind, title in PARTS.items():
            part = get_index_class(kind)(self.selection)
            part.retitled = title
            yield part
