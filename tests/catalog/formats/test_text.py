import codecs
import random

import pytest

from catalog.errors import BadFile
from catalog.formats.text import decode, describe_encoding

WESTERN = "Müller’s café – 5 µm at 20 °C, “naïve”\nSão Paulo, Ærø\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_way_of_saving_gives_the_same_text(encoding, line_end):
    assert decode(WESTERN.replace("\n", line_end).encode(encoding)).text == WESTERN


@pytest.mark.parametrize("text", ["é", "Läntinen jälkeen, päättää, Åbo", "m³ ½ ±2 £5 «à»"])
def test_a_short_file_stays_western(text):
    assert decode(text.encode("cp1252")) == (text, "cp1252")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Исследование свойств резиновых уплотнений при низкой температуре", "cp1251"),
        ("Właściwości połączeń gumowych, związki złożone, Wałęsa, książka, część", "cp1250"),
        ("Μελέτη των ιδιοτήτων του καουτσούκ σε χαμηλή θερμοκρασία", "cp1253"),
        ("ゴムの性質について\n低温における試験の結果\n化学工業の歴史と発展\n高分子の合成", "cp932"),
    ],
)
def test_strong_evidence_chooses_another_code_page(text, encoding):
    assert decode(text.encode(encoding)).text == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("Химия полимеров", "cp1251"), ("高分子の合成", "cp932"), ("高分子化学", "gbk")],
)
def test_a_short_file_with_no_western_reading_is_read_in_its_own_script(text, encoding):
    assert decode(text.encode(encoding)).text == text


@pytest.mark.parametrize(
    ("text", "encoding"), [("Резина", "cp1251"), ("Těsnění", "cp1250"), ("橡胶", "gbk")]
)
def test_with_too_little_evidence_the_doubtful_word_is_named(text, encoding):
    data = text.encode(encoding)
    assert f"“{data.decode('cp1252')}” is garbled" in describe_encoding(decode(data))


def test_western_text_raises_no_doubt():
    assert describe_encoding(decode(WESTERN.encode("cp1252"))) == "cp1252"


def test_a_named_encoding_wins():
    assert decode("Łódź".encode("cp1250"), "cp1250").text == "Łódź"


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"%PDF-1.7", None, "a PDF"),
        (b"PK\x03\x04", None, "ZIP"),
        (random.Random(1).randbytes(2000), None, "binary"),
        ("é ü ñ\n".encode() + b"caf\xe9", None, "Line 2.*not valid utf-8"),
        (codecs.BOM_UTF16_LE + b"a", None, "not valid utf-16"),
        (b"a\nb\x00c", None, "Line 2.*zero byte"),
        (b"a", "klingon", "no encoding"),
    ],
    ids=["pdf", "zip", "noise", "mixed", "cut-short", "zero", "unknown"],
)
def test_what_is_not_text_is_refused_with_the_cause(data, encoding, message):
    with pytest.raises(BadFile, match=message):
        decode(data, encoding)
