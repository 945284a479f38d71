"""Prepares compounds and their formulas for templates."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from catalog.chemistry.formulas import FormulaPiece
from catalog.chemistry.structures import toolkit
from catalog.documents.compounds.checks import find_identifier_errors, find_structure_warnings
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.residues import get_classified_residues, read_formula
from catalog.documents.models import Document
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import load_solvents


class ResidueDisplay(NamedTuple):
    number: int
    html: SafeString
    is_classified: bool


class CompoundDisplay(NamedTuple):
    compound: Compound
    residues: list[ResidueDisplay]
    keywords: list[str]

    @property
    def as_typed(self) -> str:
        """The formula, if it is one that must be shown as it was typed."""
        formula = read_formula(self.compound.formula)
        return formula.as_typed if formula else ""

    @property
    def doubts(self) -> tuple[str, ...]:
        formula = read_formula(self.compound.formula)
        return formula.doubts if formula else ()

    @property
    def warnings(self) -> list[str]:
        errors = find_identifier_errors(self.compound)
        return [*errors.values(), *find_structure_warnings(self.compound)]

    @property
    def can_be_drawn(self) -> bool:
        return toolkit.can_draw(self.compound.smiles)

    @property
    def how_to_install(self) -> str:
        return toolkit.get_advice(self.compound.smiles)


def build_compound_displays(document: Document) -> list[CompoundDisplay]:
    compounds = list(document.compounds.all())
    if not compounds:
        return []
    solvent_formulas = load_solvents()
    displays = []
    for compound in compounds:
        shown = CompoundRecord(formula=compound.effective_formula, classified=compound.classified)
        residues = build_residue_displays(shown, solvent_formulas)
        displays.append(CompoundDisplay(compound, residues, _list_keywords(compound)))
    return displays


def build_residue_displays(
    compound: Compound | CompoundRecord, trivial: Iterable[str]
) -> list[ResidueDisplay]:
    """Return the residues of the compound's formula. `trivial` holds the solvents' formulas."""
    formula = read_formula(compound.formula)
    if not formula:
        return []
    classified = get_classified_residues(formula, compound.classified, trivial)
    return [
        ResidueDisplay(number, _render_pieces(residue.pieces), number in classified)
        for number, residue in enumerate(formula.residues, start=1)
    ]


def render_formula(text: str) -> SafeString:
    """Return the formula as HTML with real subscripts, or as typed if it cannot be read."""
    formula = read_formula(text)
    if not formula:
        return escape(text)
    return _render_pieces(formula.pieces)


def _list_keywords(compound: Compound) -> list[str]:
    """Return the stored keywords of all the compound's names, each once."""
    keywords = []
    for points in compound.index_points:
        for _, keyword in points:
            if keyword not in keywords:
                keywords.append(keyword)
    return keywords


def _render_pieces(pieces: Iterable[FormulaPiece]) -> SafeString:
    html = SafeString()
    for piece in pieces:
        if piece.level:
            html += format_html("<{tag}>{text}</{tag}>", tag=piece.level, text=piece.text)
        else:
            html += escape(piece.text)
    return html
