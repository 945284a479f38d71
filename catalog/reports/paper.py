"""Fitting lines of a given width to a sheet of paper. Lengths are in points."""

from typing import NamedTuple

PAPERS = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
DEFAULT_PAPER = "a4"

SIDE_MARGIN = 48
HEAD_ROOM, FOOT_ROOM = 76, 60
CHARACTER_WIDTH = 1233 / 2048  # Of the type size, in DejaVu Sans Mono.
LEADING = 1.3
LARGEST_TYPE, SMALLEST_UPRIGHT_TYPE = 8.5, 6.0


class Sheet(NamedTuple):
    width: float
    height: float
    type_size: float
    characters: int  # In a line.

    @property
    def character_width(self) -> float:
        return self.type_size * CHARACTER_WIDTH

    @property
    def line_height(self) -> float:
        return self.type_size * LEADING

    @property
    def text_width(self) -> float:
        return self.characters * self.character_width

    @property
    def margin(self) -> float:
        return (self.width - self.text_width) / 2

    @property
    def depth(self) -> int:
        """Lines on a page."""
        return int((self.height - HEAD_ROOM - FOOT_ROOM) / self.line_height)


def sheet_for(characters: int, paper: str = DEFAULT_PAPER) -> Sheet:
    """The type shrinks to fit the line; the sheet turns sideways before it gets too small."""

    def fitted(width: float, height: float) -> Sheet:
        size = (width - 2 * SIDE_MARGIN) / characters / CHARACTER_WIDTH
        return Sheet(width, height, min(size, LARGEST_TYPE), characters)

    short, long = PAPERS[paper]
    upright = fitted(short, long)
    return upright if upright.type_size >= SMALLEST_UPRIGHT_TYPE else fitted(long, short)
