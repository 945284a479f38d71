"""Our own file parsers give a result or a refusal, whatever is done to a sound file.

Queries and formulas have the same test beside their others.
"""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.errors import Refusal
from catalog.formats.documents.cards import writer
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.formats.profiles import read_profiles
from catalog.formats.thesaurus.cards.layout import Card, format_card
from catalog.formats.thesaurus.registry import choose_format
from catalog.formats.thesaurus.source import Source
from tests.catalog.formats.test_document_cards import PRIMARY

TAGGED = """Seat belts
  PO Belts
  UF: Safety belts
  SN Worn in
    cars.
  CODE 01.1
  SECTION 2
  TRADE
Cinnamic acid (0)
  USE+ Acrylic acid (0)
  USE+ 3-Phenyl (s)
Belts
  SEE Seat belts
"""
THESAURUS_CARDS = "\n".join(
    format_card(Card(1000, use, 1000 + use, 1, f"Term {use}")) for use in range(1, 9)
)
RECORD = DocumentRecord(
    accession="1043", title="Seals " * 20, year=1967, month=8, authors=["Ash, P."],
    terms=[TermRecord("Acetone", "1", "A")],
)  # fmt: skip
DOCUMENT_CARDS = "".join(writer.write([RECORD], pytest.fail))
PROFILE_CARDS = (
    f"21  00004171  {'DOE, J.':26}  AL     09\n"
    "22  00004171  1  7968707 1  +9 Seals\n"
    "12  00004171  1             -5 Acetone\n"
)
KIRSCHNER_CARDS = f"{PRIMARY}\n{'DERIVATIVES OF SILICON':72}A0001013\n{'A0001':44}QC\n"
# With digits that `isdigit` passes and `int` does not.
PIECES = [*"0129 -+:\t\n\r\0\f²٣é", "9" * 5000, " " * 80, "\n  USE ", "\n  PO Belts", "\n  CODE "]


def thesaurus(name):
    return lambda data: choose_format(source := Source(data), name).read(source)


def documents(name):
    return lambda data: read_documents("deck", data, name)


@st.composite
def spoilt(draw, sound):
    text = sound
    for _ in range(draw(st.integers(1, 5))):
        piece = draw(st.sampled_from(PIECES) | st.text(max_size=3))
        at = draw(st.integers(0, len(text)))
        # Mostly punched over, so that the columns stay where they were.
        text = text[:at] + piece + text[at + draw(st.sampled_from([len(piece)] * 3 + [0, 9, 81])) :]
    return text.encode()


@pytest.mark.parametrize(
    ("read", "sound"),
    [
        pytest.param(thesaurus("text"), TAGGED, id="tagged text"),
        pytest.param(thesaurus("cards"), THESAURUS_CARDS, id="thesaurus cards"),
        pytest.param(documents("cards"), DOCUMENT_CARDS, id="Horvath's cards"),
        pytest.param(documents("kirschner"), KIRSCHNER_CARDS, id="Kirschner's cards"),
        pytest.param(
            lambda data: read_profiles(data, format="cards"), PROFILE_CARDS, id="profiles"
        ),
    ],
)
def test_a_spoilt_file_is_read_or_refused(read, sound):
    assert read(sound.encode())

    @settings(derandomize=True, max_examples=150, deadline=5000, database=None)
    @given(spoilt(sound))
    def check(data):
        try:
            read(data)
        except Refusal as refusal:
            assert str(refusal)

    check()
