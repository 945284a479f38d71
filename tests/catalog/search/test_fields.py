import pytest
from django.core.management import CommandError

from tests.builders import make_document, make_term, run

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def collection():
    make_document(
        (make_term("Seat belts"), "A"),
        accession="R-9",
        title="Flame retardants for webbing",
        abstract="Éther and 聚合物 were tried.",
        authors=["Müller, Paul J.", "Stone, A."],
        journal="J. Chem. Doc.",
        coden="JCHDAN",
        year=1960,
        project="SL-12",
        type="Progress report",
    )
    make_document(
        accession="R-10",
        title="Belts that retard a flame under the seat",
        authors=["Stoneham, B."],
        year=1966,
        project="SL-120",
    )


@pytest.mark.parametrize(
    ("query", "hits"),
    [
        ('text:"flame retard*"', "R-9"),
        ("text:retard*", "R-9 R-10"),
        ("text:retard", "R-10"),
        ("text:ETHER", "R-9"),
        ("text:合物", "R-9"),
        ('text:"webbing ether"', ""),
        ("text:stone", ""),
        ("seat belts", "R-9"),
        ("flame belts", "R-10"),
        ('"flame belts"', ""),
        ("author:muller", "R-9"),
        ('author:"Müller, P.J."', "R-9"),
        ('author:"Muller PJ"', "R-9"),
        ('author:"Paul Müller"', "R-9"),
        ('author:"Müller, A."', ""),
        ("author:Stone", "R-9"),
        ("author:Stone*", "R-9 R-10"),
        ('journal:"J Chem Doc"', "R-9"),
        ("journal:jchdan", "R-9"),
        ("project:sl-12", "R-9"),
        ("project:SL-12*", "R-9 R-10"),
        ("type:report", "R-9"),
        ("accession:r-10", "R-10"),
        ("accession:R-2..R-9", "R-9"),
        ("year:1960..1965", "R-9"),
        ("year:1961..", "R-10"),
        ('year:1960 AND term:"Seat belts"', "R-9"),
        ("NOT year:1960", "R-10"),
    ],
)
def test_fields(query, hits):
    assert run("search", query)[0].split() == hits.split()


@pytest.mark.parametrize("query", ["year:soon", "year:1965..1960", "text:?", "author:*", "?!"])
def test_a_value_that_makes_no_sense_is_refused(query):
    with pytest.raises(CommandError, match="At character 1"):
        run("search", query)


def test_a_number_finds_its_spelling_with_zeros_unless_it_is_in_use_itself():
    make_document(accession="0099")
    assert run("search", "accession:99")[0].split() == ["0099"]
    make_document(accession="99")
    assert run("search", "accession:99")[0].split() == ["99"]


def test_a_trade_name_is_found_as_it_is_printed():
    make_document(make_term("Geon", trade_name=True), accession="7")
    assert run("search", 'term:"Geon (TRADE NAME)"')[0].split() == ["7"]
    with pytest.raises(CommandError, match="not in the thesaurus"):
        run("search", 'term:"Seat belts (TRADE NAME)"')
