import io
import re
import subprocess

import pikepdf

from catalog.reports.pdf import joined_lines
from catalog.reports.pdf.typesetter import typeset


def test_a_joined_line_is_cut_into_its_places_and_its_marks_are_gone():
    mark = joined_lines.MARK
    pieces = f'{mark}one <span class="heading">{mark}two</span>{mark}Ω₃'
    html = f"<pre>{joined_lines.make_joined_line(pieces, [(0, 0), (100, 0), (20, 30)], 40)}</pre>"
    pdf = typeset(html)
    boxes = subprocess.check_output(["pdftotext", "-bbox", "-", "-"], input=pdf).decode()
    found = re.findall(r'xMin="([\d.]+)" yMin="([\d.]+)"[^>]*>([^<]+)</word>', boxes)
    left, top = map(float, found[0][:2])
    assert {word: (round(float(x) - left), round(float(y) - top)) for x, y, word in found} == {
        "one": (0, 0),
        "two": (100, 0),
        "Ω₃": (20, 30),
    }
    assert pikepdf.open(io.BytesIO(pdf)).check_pdf_syntax() == []
