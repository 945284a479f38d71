"""What the two formula indexes share: which residues are indexed, and how a line is set."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeVar

from catalog import words
from catalog.chemistry.formulas import Formula
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.compiling.subjects import read_subjects
from catalog.reports.fixed_width import fill, measure_width
from catalog.reports.index import Index
from catalog.reports.options import Options
from catalog.thesaurus.word_lists import solvents

MIN_FORMULA_WIDTH, MAX_FORMULA_WIDTH = 20, 80
NUMBER_HEAD = "Number"
RESIDUE_CHOICES = {
    "classified": "The classified ones",
    "carbon": "Also all that contain carbon",
    "all": "All, even solvents and counter-ions",
}

Row = TypeVar("Row")


class FormulaOptions(Options):
    residues = make_choice_field("Residues to index", RESIDUE_CHOICES)


class IndexedFormula(NamedTuple):
    """A formula with the indexed residue first."""

    formula: Formula
    accession: str
    entry_number: str


class FormulaIndex(Index[Row]):
    is_chemical = True

    @cached_property
    def _reading(self) -> tuple[list[IndexedFormula], int]:
        found, unread, trivial = [], 0, solvents()
        choice = self.options["residues"]
        for subject in read_subjects(self.selection.documents):
            if not (formula := subject.formula):
                unread += bool(subject.compound.formula)
                continue
            classified, document = subject.classified(trivial), subject.document
            found += [
                IndexedFormula(formula.led_by(number), document.accession, document.entry_number)
                for number, residue in enumerate(formula.residues, start=1)
                if number in classified
                or choice == "all"
                or (choice == "carbon" and residue.has_carbon)
            ]
        found.sort(key=lambda led: words.filing_key(led.accession))
        # Isomers in one document would print the same line twice.
        return list(dict.fromkeys(found)), unread

    @property
    def led_formulas(self) -> list[IndexedFormula]:
        """In order of accession number, which breaks ties."""
        return self._reading[0]

    def legend(self, sentence: str) -> str:
        unread = self._reading[1]
        return f"{sentence} Left out as unreadable: {unread:,}." if unread else sentence

    @cached_property
    def number_width(self) -> int:
        return max(
            map(measure_width, [NUMBER_HEAD, *(each.accession for each in self.led_formulas)])
        )


def measure_usual_width(texts: Iterable[str]) -> int:
    """Room for all but the longest one in a hundred, which turn over: a few must not widen all."""
    widths = sorted(map(measure_width, texts)) or [0]
    return min(widths[len(widths) * 99 // 100], MAX_FORMULA_WIDTH)


def format_formula_lines(lead: str, formula: str, width: int, number: str) -> Iterator[str]:
    """The formula hangs from the lead, and dots run from its end to the number."""
    if measure_width(lead + formula) <= width:
        last = lead + formula
    else:
        first, *turned = fill(formula.split(), width - 1, lead)
        *whole, last = first, *(f" {line}" for line in turned)
        yield from whole
    gap = width - measure_width(last)
    yield f"{last}{' ' * (gap % 2)}{' .' * (gap // 2)}  {number}"
