"""What the KWIC indexes of titles and of compound names share: all but the finding of keywords."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

from django import forms

from catalog import words
from catalog.chemistry.element_groups import METALS, read_elements
from catalog.reports.compiling import kwic
from catalog.reports.compiling.coordinates import KWIC_COORDINATES, LetteredField, read_fields
from catalog.reports.compiling.field_columns import FieldColumns, FieldValues
from catalog.reports.compiling.option_fields import (
    make_choice_field,
    make_elements_field,
    make_lettered_field,
)
from catalog.reports.compiling.subjects import Subject, read_subjects
from catalog.reports.index import Index
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.thesaurus.preferences import shows_chemistry
from catalog.thesaurus.word_lists import solvents

MIN_LINE_WIDTH, MAX_LINE_WIDTH = 50, 200
MIN_CONTEXT_WIDTH = 30
LEFT_SHARE = 0.44  # What follows the keyword tells more than what precedes it.

Span = tuple[int, int]


def make_width_field(initial: int) -> forms.IntegerField:
    return forms.IntegerField(
        label="Characters in a line",
        initial=initial,
        min_value=MIN_LINE_WIDTH,
        max_value=MAX_LINE_WIDTH,
    )


class KwicOptions(Options):
    width = make_width_field(116)
    coordinates = make_lettered_field("Coordinates", KWIC_COORDINATES, "R")
    stop_words = forms.CharField(
        label="More stop words", help_text="For this printing only.", initial="", required=False
    )
    elements = make_elements_field("Elements", "Only compounds with any of these, such as Pt, Ru.")
    chemistry = make_choice_field(
        "Kind of compound", {"all": "All", "organic": "Organic", "organometallic": "Organometallic"}
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not shows_chemistry():  # Hidden and not removed, as the command still takes them.
            for name in ("elements", "chemistry"):
                self.fields[name].widget = forms.HiddenInput()


class KwicRow(NamedTuple):
    """`left + keyword + right` is the whole title or name."""

    left: str
    keyword: str
    right: str
    accession: str
    coordinates: FieldValues


class Phrase(NamedTuple):
    accession_key: bytes
    text: str
    keywords: list[Span]
    accession: str
    coordinates: FieldValues


class KwicIndex(Index[KwicRow]):
    legend: ClassVar[str]

    @abstractmethod
    def phrases_of(self, subject: Subject) -> Iterator[tuple[str, Iterable[Span]]]:
        """Each text to permute, with the start and end of each of its keywords."""

    def shown(self, onward: str) -> str:
        """The keyword and what follows it, as printed."""
        return onward

    def rows(self) -> Iterator[KwicRow]:
        phrases = self._phrases
        places = sorted(
            (words.filing_key(phrase.text[start:]), number, start, end)
            for number, phrase in enumerate(phrases)
            for start, end in phrase.keywords
        )
        for _, number, start, end in places:
            _, text, _, accession, coordinates = phrases[number]
            yield KwicRow(text[:start], text[start:end], text[end:], accession, coordinates)

    def record(self, row: KwicRow) -> dict[str, Any]:
        return {key: getattr(row, key) for key in ("left", "keyword", "right", "accession")}

    def layout(self) -> Layout:
        left, right = self._context_widths
        heads = (
            kwic.format_kwic_line("", "Keyword", left, right) + kwic.GUTTER + self._columns.heads
        )
        legend = " ".join(filter(None, [self._restriction, self.legend]))
        return Layout(len(heads), heads, legend, [(left + len(kwic.GUTTER) - 1, right + 2)])

    def entries(self, rows: Iterable[KwicRow]) -> Iterator[IndexEntry]:
        widths = self._context_widths
        tails: dict[
            FieldValues, str
        ] = {}  # A compound's coordinates come with each of its keywords.
        for left, keyword, right, _, values in rows:
            if (tail := tails.get(values)) is None:
                tail = tails[values] = kwic.GUTTER + self._columns.line(values, self.is_typeset)
            line = kwic.format_kwic_line(left, self.shown(keyword + right), *widths) + tail
            yield IndexEntry([line], self.shown(keyword), letter=words.initial(keyword))

    @cached_property
    def _phrases(self) -> list[Phrase]:
        """In order of accession number, which breaks ties."""
        stopped = set(words.words(self.options["stop_words"]))
        found: dict[tuple[str, str], Phrase] = {}
        for subject in filter(self._is_chosen, read_subjects(self.selection.documents)):
            accession = subject.document.accession
            key, values = words.filing_key(accession), tuple(f.of(subject) for f in self._fields)
            for text, spans in self.phrases_of(subject):
                kept = [(a, b) for a, b in spans if words.fold(text[a:b]) not in stopped]
                found.setdefault((accession, text), Phrase(key, text, kept, accession, values))
        return sorted(found.values(), key=lambda phrase: phrase.accession_key)

    def _is_chosen(self, subject: Subject) -> bool:
        kind = self.options["chemistry"]
        if kind == "all" and not self._elements:
            return True
        if not (formula := subject.formula):
            return False
        if self._elements and self._elements.isdisjoint(formula.elements):
            return False
        if kind == "all":
            return True
        # A metal in a mere counter-ion leaves the compound organic.
        classified = [formula.residues[n - 1] for n in subject.classified(self._solvents)]
        has_metal = any(METALS.intersection(each.elements) for each in classified)
        return "C" in formula.elements and has_metal == (kind == "organometallic")

    @property
    def _restriction(self) -> str:
        kind = "" if self.options["chemistry"] == "all" else f"{self.options['chemistry']} "
        having = f" with {' or '.join(sorted(self._elements))}" if self._elements else ""
        return f"Only {kind}compounds{having}." if kind or having else ""

    @cached_property
    def _elements(self) -> frozenset[str]:
        return read_elements(self.options["elements"])

    @cached_property
    def _solvents(self) -> tuple[str, ...]:
        return solvents()

    @cached_property
    def _fields(self) -> list[LetteredField]:
        return read_fields(self.options["coordinates"], KWIC_COORDINATES)

    @cached_property
    def _columns(self) -> FieldColumns:
        return FieldColumns(self._fields, [phrase.coordinates for phrase in self._phrases])

    @cached_property
    def _context_widths(self) -> tuple[int, int]:
        """The line grows if the coordinates would leave no room for context."""
        taken = len(self._columns.heads) + 2 * len(kwic.GUTTER)
        room = max(self.options["width"] - taken, MIN_CONTEXT_WIDTH)
        left = int(room * LEFT_SHARE)
        return left, room - left
