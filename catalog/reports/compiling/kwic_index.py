"""What the KWIC indexes of titles and of compound names share: all but the finding of keywords."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from typing import Any, ClassVar, NamedTuple

from django import forms

from catalog import words
from catalog.chemistry.element_groups import METALS, read_elements
from catalog.formats.documents.references import RETRACTED_MARK
from catalog.reports.compiling import kwic, typeset_kwic
from catalog.reports.compiling.coordinates import KWIC_COORDINATES, LetteredField, read_fields
from catalog.reports.compiling.field_columns import FieldColumns, FieldValues
from catalog.reports.compiling.option_fields import (
    make_choice_field,
    make_elements_field,
    make_lettered_field,
)
from catalog.reports.compiling.subjects import Subject, read_subjects
from catalog.reports.compiling.typeset_fields import FIELD_GAP, TypesetFields
from catalog.reports.fixed_width import measure_width
from catalog.reports.index import Index
from catalog.reports.layout import IndexEntry, Layout
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    SetLine,
)
from catalog.reports.typesetting.entries import PageStyle, TypesetEntry
from catalog.reports.typesetting.lines import Piece
from catalog.reports.typesetting.metrics import measure_text
from catalog.reports.typesetting.spans import Face
from catalog.thesaurus.queries.preferences import shows_chemistry
from catalog.thesaurus.word_lists import load_solvents

MIN_LINE_WIDTH = 50
MAX_LINE_WIDTH = 200
MIN_CONTEXT_WIDTH = 30
LEFT_SHARE = 0.44  # What follows the keyword tells more than what precedes it.
# A PDF is as wide as its paper, so that a line of more characters means smaller type.
TYPE_SIZE_BY_WIDTH = 1040
SMALLEST_TYPE = 7
LARGEST_TYPE = 11
MIN_CONTEXT_EMS = 30
IDEOGRAPHS_HEAD = "CJK"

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
    """One keyword in its context. `left + keyword + right` is the whole title or name."""

    left: str
    keyword: str
    right: str
    accession: str
    coordinates: FieldValues


class Phrase(NamedTuple):
    """A title or a name, with the start and end of each of its keywords."""

    accession_key: bytes
    text: str
    keywords: list[Span]
    accession: str
    coordinates: FieldValues


class KwicIndex(Index[KwicRow]):
    legend: ClassVar[str]

    @abstractmethod
    def phrases_of(self, subject: Subject) -> Iterator[tuple[str, Iterable[Span]]]:
        """Yield each text to permute, with the start and end of each of its keywords."""

    def shown(self, onward: str) -> str:
        """Return the keyword and what follows it, as they are printed."""
        return onward

    def rows(self) -> Iterator[KwicRow]:
        phrases = self._phrases
        occurrences = []
        for number, phrase in enumerate(phrases):
            self.check_cancelled()
            for start, end in phrase.keywords:
                occurrences.append((words.filing_key(phrase.text[start:]), number, start, end))
        occurrences.sort()
        for _, number, start, end in occurrences:
            _, text, _, accession, coordinates = phrases[number]
            yield KwicRow(text[:start], text[start:end], text[end:], accession, coordinates)

    def record(self, row: KwicRow) -> dict[str, Any]:
        return {
            "left": row.left,
            "keyword": row.keyword,
            "right": row.right,
            "accession": row.accession,
        }

    def layout(self) -> Layout:
        left_width, right_width = self._context_widths
        heads = kwic.format_kwic_line("", "Keyword", left_width, right_width)
        heads += kwic.GUTTER + self._columns.heads
        legend = " ".join(filter(None, [self._describe_restriction(), self.legend]))
        keyword_band = (left_width + len(kwic.GUTTER) - 1, right_width + 2)
        return Layout(len(heads), heads, legend, shaded=[keyword_band])

    def entries(self, rows: Iterable[KwicRow]) -> Iterator[IndexEntry]:
        widths = self._context_widths
        # Formatted once, as a compound's coordinates come with each of its keywords.
        coordinate_texts: dict[FieldValues, str] = {}
        retracted = set(self.selection.list_retracted())
        for left, keyword, right, accession, coordinates in rows:
            coordinate_text = coordinate_texts.get(coordinates)
            if coordinate_text is None:
                coordinate_text = kwic.GUTTER + self._columns.line(coordinates, self.is_typeset)
                coordinate_texts[coordinates] = coordinate_text
            context = kwic.format_kwic_line(left, self.shown(keyword + right), *widths)
            if accession in retracted:
                context = self._format_retracted(left, self.shown(keyword + right))
            line = context + coordinate_text
            yield IndexEntry([line], self.shown(keyword), letter=words.get_initial(keyword))

    def page_style(self) -> PageStyle:
        legend = " ".join(filter(None, [self._describe_restriction(), self.legend]))
        size = min(max(TYPE_SIZE_BY_WIDTH / self.options["width"], SMALLEST_TYPE), LARGEST_TYPE)
        width = MIN_CONTEXT_EMS + self._typeset_fields.width
        return PageStyle(width, SetLine(self._place_heads), legend, size, columns=1)

    def typeset_entries(self, rows: Iterable[KwicRow]) -> Iterator[TypesetEntry]:
        retracted = set(self.selection.list_retracted())
        for row in rows:
            line = SetLine(partial(self._place_row, row, row.accession in retracted))
            letter = words.get_initial(row.keyword)
            if measure_width(letter) > 1:  # Nearly every ideograph would have its own head.
                letter = IDEOGRAPHS_HEAD
            yield TypesetEntry([line], self.shown(row.keyword), letter=letter)

    def _divide_line(self, width: float) -> tuple[float, float, float]:
        """Return the widths left and right of the gutter, and where the coordinates start."""
        start = width - self._typeset_fields.width
        room = start - typeset_kwic.GUTTER - FIELD_GAP
        return room * LEFT_SHARE, room * (1 - LEFT_SHARE), start

    def _place_heads(self, width: float) -> list[Piece]:
        left_width, _, start = self._divide_line(width)
        keyword = Piece(left_width + typeset_kwic.GUTTER, "Keyword", Face.ITALIC)
        return [keyword, *self._typeset_fields.place_heads(start)]

    def _place_row(self, row: KwicRow, is_retracted: bool, width: float) -> list[Piece]:
        left_width, right_width, start = self._divide_line(width)
        pieces = self._typeset_fields.place(row.coordinates, row.accession, start)
        if is_retracted:
            mark_width = measure_text(RETRACTED_MARK, Face.ITALIC)
            pieces.insert(0, Piece(start - FIELD_GAP - mark_width, RETRACTED_MARK, Face.ITALIC))
            right_width -= mark_width + FIELD_GAP
        context = typeset_kwic.Context(row.left, self.shown(row.keyword), row.right)
        return typeset_kwic.place_context(context, left_width, right_width) + pieces

    @cached_property
    def _typeset_fields(self) -> TypesetFields:
        return TypesetFields(self._fields, [phrase.coordinates for phrase in self._phrases])

    def _format_retracted(self, left: str, onward: str) -> str:
        """Return the context with the mark at its end, where a long title cannot push it out."""
        left_width, right_width = self._context_widths
        right_width -= len(RETRACTED_MARK) + 1
        return f"{kwic.format_kwic_line(left, onward, left_width, right_width)} {RETRACTED_MARK}"

    @cached_property
    def _phrases(self) -> list[Phrase]:
        """The phrases in order of accession number, which breaks ties in `rows`."""
        stop_words = set(words.split_words(self.options["stop_words"]))
        phrases: dict[tuple[str, str], Phrase] = {}
        for subject in filter(self._is_chosen, read_subjects(self.selection.documents)):
            self.check_cancelled()
            accession = subject.document.accession
            accession_key = words.filing_key(accession)
            coordinates = tuple(field.of(subject) for field in self._fields)
            for text, spans in self.phrases_of(subject):
                keywords = []
                for start, end in spans:
                    if words.fold(text[start:end]) not in stop_words:
                        keywords.append((start, end))
                phrase = Phrase(accession_key, text, keywords, accession, coordinates)
                phrases.setdefault((accession, text), phrase)
        return sorted(phrases.values(), key=lambda phrase: phrase.accession_key)

    def _is_chosen(self, subject: Subject) -> bool:
        """Return whether the subject passes the options `elements` and `chemistry`."""
        kind = self.options["chemistry"]
        if kind == "all" and not self._elements:
            return True
        formula = subject.formula
        if not formula:
            return False
        if self._elements and self._elements.isdisjoint(formula.elements):
            return False
        if kind == "all":
            return True
        if "C" not in formula.elements:
            return False
        # A metal in a mere counter-ion leaves the compound organic.
        for number in subject.classified(self._solvents):
            if METALS.intersection(formula.residues[number - 1].elements):
                return kind == "organometallic"
        return kind == "organic"

    def _describe_restriction(self) -> str:
        kind = self.options["chemistry"]
        if kind == "all" and not self._elements:
            return ""
        compounds = "compounds"
        if kind != "all":
            compounds = f"{kind} compounds"
        if self._elements:
            compounds += " with " + " or ".join(sorted(self._elements))
        return f"Only {compounds}."

    @cached_property
    def _elements(self) -> frozenset[str]:
        return read_elements(self.options["elements"])

    @cached_property
    def _solvents(self) -> tuple[str, ...]:
        return load_solvents()

    @cached_property
    def _fields(self) -> list[LetteredField]:
        return read_fields(self.options["coordinates"], KWIC_COORDINATES)

    @cached_property
    def _columns(self) -> FieldColumns:
        return FieldColumns(self._fields, [phrase.coordinates for phrase in self._phrases])

    @cached_property
    def _context_widths(self) -> tuple[int, int]:
        """The widths left and right of the gutter.

        The line grows if the coordinates would leave no room for context.
        """
        taken = len(self._columns.heads) + 2 * len(kwic.GUTTER)
        room = max(self.options["width"] - taken, MIN_CONTEXT_WIDTH)
        left = int(room * LEFT_SHARE)
        return left, room - left
