"""What the two formula indexes share: which residues are indexed, and how a line is set."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from catalog import words
from catalog.chemistry.formulas import Formula
from catalog.reports.compiling.option_fields import make_choice_field
from catalog.reports.compiling.subjects import read_subjects
from catalog.reports.fixed_width import fill, measure_width
from catalog.reports.index import Index, RowT
from catalog.reports.options import Options
from catalog.reports.typesetting.blocks import (
    TableColumn,
    fit_column,
)
from catalog.reports.typesetting.metrics import measure_text
from catalog.thesaurus.word_lists import load_solvents

MIN_FORMULA_WIDTH = 20
MAX_FORMULA_WIDTH = 80
MIN_FORMULA_EMS = 9
MAX_FORMULA_EMS = 20
MAX_NUMBER_EMS = 12
NUMBER_HEAD = "Number"
RESIDUE_CHOICES = {
    "classified": "The classified ones",
    "carbon": "Also all that contain carbon",
    "all": "All, even solvents and counter-ions",
}


class FormulaOptions(Options):
    residues = make_choice_field("Residues to index", RESIDUE_CHOICES)


class IndexedFormula(NamedTuple):
    """A formula with the indexed residue first."""

    formula: Formula
    accession: str
    entry_number: str


class FormulaIndex(Index[RowT]):
    is_chemical = True

    @property
    def indexed_formulas(self) -> list[IndexedFormula]:
        """The formulas in order of accession number, which breaks ties in later sorts."""
        formulas, _ = self._formulas_and_unreadable_count
        return formulas

    def legend(self, sentence: str) -> str:
        """Return the sentence, followed by the count of unreadable formulas if there are any."""
        _, unreadable_count = self._formulas_and_unreadable_count
        if unreadable_count:
            return f"{sentence} Left out as unreadable: {unreadable_count:,}."
        return sentence

    @cached_property
    def number_width(self) -> int:
        accessions = [indexed.accession for indexed in self.indexed_formulas]
        return max(map(measure_width, [NUMBER_HEAD, *accessions]))

    @cached_property
    def number_column(self) -> TableColumn:
        accessions = (indexed.accession for indexed in self.indexed_formulas)
        return fit_column(NUMBER_HEAD, accessions, MAX_NUMBER_EMS, is_flush_right=True)

    @cached_property
    def _formulas_and_unreadable_count(self) -> tuple[list[IndexedFormula], int]:
        formulas = []
        unreadable_count = 0
        solvent_formulas = load_solvents()
        choice = self.options["residues"]
        for subject in read_subjects(self.selection.documents):
            self.check_cancelled()
            if not subject.formula:
                if subject.compound.formula:
                    unreadable_count += 1
                continue
            document = subject.document
            classified = subject.classified(solvent_formulas)
            for number, residue in enumerate(subject.formula.residues, start=1):
                is_chosen = choice == "all" or (choice == "carbon" and residue.has_carbon)
                if is_chosen or number in classified:
                    formula = subject.formula.led_by(number)
                    formulas.append(
                        IndexedFormula(formula, document.accession, document.entry_number)
                    )
        formulas.sort(key=lambda indexed: words.filing_key(indexed.accession))
        # Isomers in one document would print the same line twice.
        return list(dict.fromkeys(formulas)), unreadable_count


def measure_usual_width(texts: Iterable[str]) -> int:
    """Return a width that fits all but the longest one text in a hundred.

    Those wrap, so that a few long formulas do not widen the whole index.
    """
    widths = sorted(map(measure_width, texts)) or [0]
    return min(widths[len(widths) * 99 // 100], MAX_FORMULA_WIDTH)


def measure_usual_ems(texts: Iterable[str]) -> float:
    """Return a width in proportional type that fits three texts in four. The others wrap."""
    widths = sorted(map(measure_text, texts)) or [0]
    return min(max(widths[len(widths) * 3 // 4], MIN_FORMULA_EMS), MAX_FORMULA_EMS)


def format_formula_lines(lead: str, formula: str, width: int, number: str) -> Iterator[str]:
    """Yield the formula wrapped after the lead, with dots from its end to the number."""
    last_line = lead + formula
    if measure_width(last_line) > width:
        last_line, *further_lines = fill(formula.split(), width - 1, lead)
        for line in further_lines:
            yield last_line
            last_line = f" {line}"
    gap = width - measure_width(last_line)
    dots = " " * (gap % 2) + " ." * (gap // 2)
    yield f"{last_line}{dots}  {number}"
