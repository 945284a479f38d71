"""Compounds as pages show them."""

from collections.abc import Iterable
from typing import NamedTuple

from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from catalog.chemistry.formulas import FormulaPiece
from catalog.documents.compounds.models import Compound
from catalog.documents.compounds.residues import get_classified_residues, read_formula
from catalog.documents.models import Document
from catalog.formats.documents.record import CompoundRecord
from catalog.thesaurus.word_lists import solvents


class ResidueDisplay(NamedTuple):
    number: int
    html: SafeString
    is_classified: bool


class CompoundDisplay(NamedTuple):
    compound: Compound
    residues: list[ResidueDisplay]
    keywords: list[str]


def build_compound_displays(document: Document) -> list[CompoundDisplay]:
    compounds = list(document.compounds.all())
    if not compounds:
        return []
    trivial = solvents()
    return [
        CompoundDisplay(
            each,
            build_residue_displays(each, trivial),
            list(dict.fromkeys(text for own in each.index_points for _, text in own)),
        )
        for each in compounds
    ]


def build_residue_displays(
    compound: Compound | CompoundRecord, trivial: Iterable[str]
) -> list[ResidueDisplay]:
    if not (formula := read_formula(compound.formula)):
        return []
    classified = get_classified_residues(formula, compound.classified, trivial)
    return [
        ResidueDisplay(number, _typeset(residue.pieces), number in classified)
        for number, residue in enumerate(formula.residues, 1)
    ]


def render_formula(text: str) -> SafeString:
    """With real subscripts, or as typed if it cannot be read."""
    formula = read_formula(text)
    return _typeset(formula.pieces) if formula else escape(text)


def _typeset(pieces: Iterable[FormulaPiece]) -> SafeString:
    marked = (
        format_html("<{0}>{1}</{0}>", level, text) if level else text for text, level in pieces
    )
    return format_html_join("", "{}", zip(marked))
