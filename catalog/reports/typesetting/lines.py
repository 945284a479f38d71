"""A line that has been set, and what it is made of. Lengths are in ems of the line's type."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.reports.typesetting.spans import Face

LEADING = 1.16
DESCENT = 0.28  # From the baseline to the foot of a line.


class Piece(NamedTuple):
    """Text in one face, at its place in a line."""

    left: float
    text: str
    face: Face = Face.ROMAN
    link: str = ""
    is_right_to_left: bool = False
    scale: float = 1.0


class Figures(NamedTuple):
    """Accession numbers in columns of one width, each with its link letter. Some may be blank."""

    cells: Sequence[tuple[str, str]]
    pitch: float
    number_end: float  # From the left edge of a cell.


class Stroke(NamedTuple):
    """A rule or a row of dots along the baseline."""

    left: float
    width: float
    is_dotted: bool = False


class Image(NamedTuple):
    left: float
    width: float
    height: float
    address: str  # A data URL.


Item = Piece | Figures | Stroke | Image


class Line(NamedTuple):
    items: Sequence[Item]
    height: float = LEADING
    is_banded: bool = False  # Whether the bands of the page style are drawn behind it.
