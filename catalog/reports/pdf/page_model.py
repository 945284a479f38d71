"""A page in proportional type, with everything in its place. Lengths are in points."""

from dataclasses import dataclass, field
from typing import NamedTuple

from catalog.reports.typesetting.lines import Line

BLACK = 0.0
WHITE = 1.0


class PlacedLine(NamedTuple):
    left: float
    top: float
    size: float  # Of its type.
    line: Line
    grey: float = BLACK


class Box(NamedTuple):
    """A filled rectangle: a rule, a band or a thumb tab."""

    left: float
    top: float
    width: float
    height: float
    grey: float = BLACK


@dataclass
class Page:
    width: float
    height: float
    boxes: list[Box] = field(default_factory=list)
    lines: list[PlacedLine] = field(default_factory=list)


class Link(NamedTuple):
    accession: str
    rectangle: str  # As a PDF writes it.
