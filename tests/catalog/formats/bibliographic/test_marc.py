import pytest

from catalog.errors import BadFile
from catalog.formats.documents.readers import describe_location, read_documents
from tests.builders import shared_file


def packed(author, coding=b" "):
    fields = {
        b"001": b"77",
        b"100": b"1 \x1fa" + author + b",\x1fd1900-",
        b"245": b"10\x1faSeals :\x1fba survey /\x1fcby someone.",
        b"260": b"  \x1fcc1967.",
        b"650": b"12\x1faAsthma\x1fxtherapy.",
        b"773": b"0 \x1ftJ. Chem. Doc.\x1fgVol. 7, no. 3 (1967), p. 124-130",
    }
    directory = body = b""
    for tag, content in fields.items():
        directory += b"%s%04d%05d" % (tag, len(content) + 1, len(body))
        body += content + b"\x1e"
    base = 25 + len(directory)
    leader = b"%05dnab %s22%05d a 4500" % (base + len(body) + 1, coding, base)
    return leader + directory + b"\x1e" + body + b"\x1d"


def read(data):
    return read_documents("x", data).entries


@pytest.mark.parametrize(
    "data", [packed(b"M\xe8uller"), packed("Müller".encode(), b"a"), packed("Müller".encode())]
)
def test_a_record_is_read_in_either_coding_whatever_its_leader_says(data):
    (record,) = read(data)
    assert (record.title, record.authors, record.year) == ("Seals : a survey", ["Müller"], 1967)
    assert (record.journal, record.volume, record.pages) == ("J. Chem. Doc.", "7", "124-130")
    assert [(t.term, t.role, t.major) for t in record.terms] == [("Asthma", "therapy", True)]
    assert (record.accession, record.extra["MARC 001"]) == ("", "77")


def test_a_damaged_record_is_named_by_its_number():
    good = packed(b"Roe")
    entries = read(good + b"\r\n" + good[9:] + good + good[:-20])
    bad = [describe_location("x", entry.line) for entry in entries if isinstance(entry, BadFile)]
    assert (len(entries), bad) == (4, ["x, record 2", "x, record 4"])


def test_xml_reads_no_other_file(tmp_path):
    (other := tmp_path / "other.txt").write_text("Other")
    text = (
        f'<!DOCTYPE collection [<!ENTITY e SYSTEM "{other.as_uri()}">]><collection><record>'
        '<datafield tag="245"><subfield code="a">&e;</subfield></datafield></record></collection>'
    )
    with pytest.raises(BadFile, match="entity “e” is not read"):
        read(text.encode())


def test_the_marc8_and_xml_copies_agree():
    marc8, xml = (
        read(shared_file(f"data/records/marc/nbs-misc-publications{end}").read_bytes())
        for end in ("-marc8.mrc", ".xml")
    )
    # One title has broken escapes, which the XML copy's maker turned into other text.
    pairs = [pair for pair in zip(marc8, xml, strict=True) if not pair[0].warnings]
    assert len(pairs) == 138
    assert all(vars(a) | {"line": 0} == vars(b) | {"line": 0} for a, b in pairs)


def test_xml_is_read_in_the_code_page_that_it_declares():
    text = (
        '<?xml version="1.0" encoding="ISO-8859-2"?><record>'
        '<datafield tag="245"><subfield code="a">Łódź</subfield></datafield></record>'
    )
    assert read(text.encode("iso-8859-2"))[0].title == "Łódź"
