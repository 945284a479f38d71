"""Each compound name and synonym, once for each of its keywords (Allen 1979, Figure 1)."""

from collections.abc import Iterator

from django import forms

from catalog.reports.compiling import kwic
from catalog.reports.compiling.coordinates import KWIC_COORDINATES
from catalog.reports.compiling.kwic_index import KwicIndex, KwicOptions, Span, make_width_field
from catalog.reports.compiling.option_fields import make_lettered_field
from catalog.reports.compiling.subjects import Subject
from catalog.reports.index import register


class NameOptions(KwicOptions):
    width = make_width_field(130)
    coordinates = make_lettered_field("Coordinates", KWIC_COORDINATES, "M, R, C, F")
    synonyms = forms.BooleanField(label="Index synonyms too", initial=True, required=False)


@register
class KwicNames(KwicIndex):
    kind = "kwic-names"
    title = "KWIC index of compound names"
    purpose = (
        "Every compound name and synonym under each of its keywords, even those inside a word. "
        "It finds a compound by any telling part of its name."
    )
    when_empty = "These documents have no named compounds of the kind asked for."
    is_chemical = True
    options_form = NameOptions
    legend = kwic.make_legend("name")

    def phrases_of(self, subject: Subject) -> Iterator[tuple[str, list[Span]]]:
        compound = subject.compound
        names = [compound.name]
        if self.options["synonyms"]:
            names += compound.synonyms
        seen_names = set()
        for name, points in zip(names, compound.index_points, strict=False):
            if name.casefold() not in seen_names:
                seen_names.add(name.casefold())
                yield name, [(start, start + len(keyword)) for start, keyword in points]

    def shown(self, onward: str) -> str:
        """Capitalise the keyword, to show where it begins."""
        if not onward[0].isascii():  # Greek letters are locants, and stay small.
            return onward
        return onward[0].upper() + onward[1:]
