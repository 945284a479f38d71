"""The text of a batch of pages, typeset once by WeasyPrint and then copied to its places.

WeasyPrint is slow at line boxes, and an index says the same words and numbers again and again.
So it shapes each distinct word once, embeds the fonts and draws the pictures. Text in a script
that joins, runs from right to left or needs another font is shaped a whole piece at a time.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from html import escape

from catalog.reports.typesetting.lines import Image
from catalog.reports.typesetting.metrics import (
    SCRIPT_ENLARGEMENT,
    SUBSCRIPTS,
    SUPERSCRIPTS,
    is_simple,
)
from catalog.reports.typesetting.spans import Face

# In pixels. At this size Pango's widths are those of the PDF, and no glyph needs correcting.
GALLEY_SIZE = 15.625
ROW_HEIGHT = 100
WORDS_PER_ROW = 400
PICTURE_PAGE_SIZE = 1000  # In points, which stand for tenths of an em.
PICTURE_UNITS_PER_EM = 10
SUBSCRIPT_DROP = 0.155  # In ems.
SUPERSCRIPT_DROP = 0.22  # In ems. Enlarged, a superscript would touch the line above.

_SCRIPTS = SUBSCRIPTS + SUPERSCRIPTS
_WORD = re.compile(
    rf"[^\W\d_{_SCRIPTS}]+|(?:(?<=[{SUBSCRIPTS}])\.)?[{SUBSCRIPTS}]+|[{SUPERSCRIPTS}]+|."
)
_GLYPH_OR_SHIFT = re.compile(r"<([0-9a-f]*)>|(-?[0-9.]+)")


# The text, its face, and whether it runs from right to left. Plain, as there are very many.
GalleyText = tuple[str, Face, bool]


class Galley:
    """Collects text and pictures, and once they are typeset gives the steps that draw each."""

    def __init__(self, texts: Iterable[GalleyText], images: Iterable[Image]) -> None:
        self.images = list(dict.fromkeys(images))
        self._words_by_text: dict[GalleyText, list[str]] = {}
        self._whole_texts = []
        words_by_face: dict[Face, set[str]] = defaultdict(set)
        for key in dict.fromkeys(texts):
            text, face, is_right_to_left = key
            if is_simple(text, face) and not is_right_to_left:
                words = _WORD.findall(text)
                self._words_by_text[key] = words
                words_by_face[face].update(words)
            else:
                self._whole_texts.append(key)
        self._word_rows = []
        for face, distinct_words in words_by_face.items():
            words = sorted(distinct_words - {" "}) or ["."]
            for start in range(0, len(words), WORDS_PER_ROW):
                self._word_rows.append((face, words[start : start + WORDS_PER_ROW]))
        self._fonts: dict[Face, str] = {}
        self._glyphs: dict[Face, dict[str, str]] = defaultdict(dict)
        # What draws each text at the current place, in type of `GALLEY_SIZE`.
        self.steps: dict[GalleyText, str] = {}

    def make_html(self) -> str:
        """Return one page with a row for each stretch of text, and a page for each picture."""
        rows = [(f" {' '.join(words)}", face, False) for face, words in self._word_rows]
        rows += self._whole_texts
        height = (len(rows) + 1) * ROW_HEIGHT
        html = [
            f"<style>@page {{ size: {PICTURE_PAGE_SIZE}pt; margin: 0 }}"
            f"@page :first {{ size: 1000px {height}px }}"
            f".galley p {{ font-size: {GALLEY_SIZE}px; height: {ROW_HEIGHT}px }}</style>"
            '<div class="galley">'
        ]
        for text, face, is_right_to_left in rows:
            direction = "rtl" if is_right_to_left else "ltr"
            html.append(f'<p class="{face} {direction}">{escape(text)}</p>')
        html.append("</div>")
        for image in self.images:
            width = image.width * PICTURE_UNITS_PER_EM
            size = f"width: {width}pt; height: {image.height * PICTURE_UNITS_PER_EM}pt"
            html.append(f'<img class="picture" style="{size}" src="{image.address}">')
        return "".join(html)

    def read(self, content: str) -> None:
        """Take the drawing steps from the content stream of the galley's first page."""
        steps_by_row = _split_into_rows(content)
        for number, (face, words) in enumerate(self._word_rows):
            self._read_words(face, words, steps_by_row[number])
        for key, words in self._words_by_text.items():
            _, face, _ = key
            glyphs = "".join(map(self._glyphs[face].__getitem__, words)).replace("><", "")
            self.steps[key] = f"{self._fonts[face]}[{glyphs}]TJ"
        for number, key in enumerate(self._whole_texts, len(self._word_rows)):
            text, _, _ = key
            if text.strip() and not steps_by_row[number]:
                raise RuntimeError(f"WeasyPrint has not drawn “{text}”.")
            self.steps[key] = " ".join(steps_by_row[number])

    def _read_words(self, face: Face, words: list[str], steps: list[str]) -> None:
        """Cut a row at its spaces. It begins with one, which shows the glyph of a space."""
        font = steps[0].split()[0]
        shown = "".join(step for step in steps if step.endswith("TJ"))
        space = ""
        pieces: list[list[str]] = []
        for glyphs, shift in _GLYPH_OR_SHIFT.findall(shown):
            if shift and float(shift) and pieces[-1]:
                pieces[-1].append(f" {shift} ")
            for start in range(0, len(glyphs), 4):
                glyph = glyphs[start : start + 4]
                space = space or glyph
                if glyph == space:
                    pieces.append([])
                else:
                    pieces[-1].append(f"<{glyph}>")
        self._fonts[face] = f"{font} {GALLEY_SIZE} Tf"
        self._glyphs[face][" "] = f"<{space}>"
        for word, piece in zip(words, pieces, strict=True):
            while piece and piece[-1].startswith(" "):
                piece.pop()  # Kerned against the space that followed it here.
            self._glyphs[face][word] = _enlarge_script(word, "".join(piece), font)


def _enlarge_script(word: str, glyphs: str, font: str) -> str:
    if word[-1] not in _SCRIPTS:
        return glyphs
    point = ""
    if word[0] == ".":  # The point of a decimal subscript goes down with its figures.
        glyph, end, glyphs = glyphs.partition(">")
        point = f" {-SUBSCRIPT_DROP * GALLEY_SIZE} Ts[{glyph}{end}]TJ"
    rise = 0.0
    if word[0] in SUPERSCRIPTS:
        rise = -SUPERSCRIPT_DROP * GALLEY_SIZE
    enlarged = f"{font} {GALLEY_SIZE * SCRIPT_ENLARGEMENT} Tf {rise} Ts[{glyphs}]TJ"
    return f"]TJ{point}{enlarged}{font} {GALLEY_SIZE} Tf 0 Ts["


def _split_into_rows(content: str) -> dict[int, list[str]]:
    """Return the steps that draw each row's text, beginning with the choice of its font."""
    steps_by_row: dict[int, list[str]] = defaultdict(list)
    steps: list[str] = []
    font = ""
    for step in content.splitlines():
        if step.endswith(" Tm"):
            baseline = float(step.split()[-2])
            steps = steps_by_row[int(baseline // ROW_HEIGHT)]
        elif step.endswith(" Tf"):
            font = step
            steps.append(step)
        elif step.endswith(("TJ", " Ts")):
            if not steps:
                steps.append(font)
            steps.append(step)
    return steps_by_row
