import re

from tests.builders import make_document, make_term


def test_common_numbers_are_marked_link_by_link(as_reader):
    acetone, seals = make_term("Acetone", make_term("Ketones")), make_term("Seals")
    make_document((acetone, "A"), (seals, "A"), accession="11")
    make_document((acetone, "A"), (seals, "B"), accession="12")
    make_document((acetone, "B"), seals, accession="23")
    make_document(acetone, seals, accession="14", restricted=True)
    page = as_reader.get("/indexes/two-panes/", {"left": "Ketones", "right": "Seals"}).text
    assert re.findall(r"<mark>(\d\w+)", page) == ["11A", "23B", "11A", "23"]
    assert re.findall(r"<i>(\d\w+)", page) == ["12A", "12B"]
    assert "2 documents in common" in page


def test_an_unknown_term_gets_near_matches(as_reader):
    make_term("Seals")
    assert "Did you mean" in as_reader.get("/indexes/two-panes/", {"left": "Seels"}).text


def test_a_narrowed_search_prints_as_a_bibliography(as_reader):
    make_document(title="Kept", year=1966), make_document(title="Left out", year=1967)
    printed = as_reader.get("/indexes/bibliography.text", {"year": "1966"}).getvalue().decode()
    assert "Kept" in printed and "Year: 1966" in printed and "Left out" not in printed
