import pytest

from catalog.names import read_name
from catalog.reports.compiling.author_variants import find_likely_variants
from tests.builders import make_document, run


@pytest.mark.parametrize(
    ("written", "heading", "letter"),
    [
        ("Yu.G. de la McKenzie Junior", "McKenzie Junior, Yu.G. de la", "M"),
        ("McKenzie Junior, Yu.G. de la", "McKenzie Junior, Yu.G. de la", "M"),
        ("van der Helm, D.", "Helm, D. van der", "H"),
        ("Van Bael, M. K.", "Van Bael, M. K.", "V"),
        ("Jean d'Alembert", "Alembert, Jean d'", "A"),
        ("Fritchie, C.J., Jr.", "Fritchie Jr., C.J.", "F"),
        ("J.G. Gordon II", "Gordon II, J.G.", "G"),
        ("D.P.Arnold", "Arnold, D.P.", "A"),
        ("Yu.G.de la Mare", "Mare, Yu.G. de la", "M"),
        ("Ivanov II", "Ivanov II", "I"),
        ("Ivanov, II", "Ivanov, II", "I"),
        ("de Vries JA 3rd", "Vries 3rd JA de", "V"),
        ("Yang Z.", "Yang Z.", "Y"),
        ("Émile Åström", "Åström, Émile", "A"),
        ("Board, J.", "Board, J.", "B"),
        ("World Health Organization", "World Health Organization", "W"),
        ("The Seals Study Group", "The Seals Study Group", "S"),
        ("Plato", "Plato", "P"),
        (",", ",", "#"),
    ],
)
def test_a_name_is_turned_to_file_under_its_surname(written, heading, letter):
    name = read_name(written)
    assert (name.heading, name.letter) == (heading, letter)


def test_names_file_by_surname_capitals_initials_and_particle():
    filed = [
        *("Gordon, J.T.", "Gordon II, J.G.", "Gordon-Gray, C.G.", "Helm, D.", "Helm, D. van der"),
        *("Helm DA", "Mckenzie, Z.", "McKenzie, A.", "McLean, A.", "Müller, A.", "Muller, B."),
        *("Ogura, H.", "O'Neil, A."),
    ]
    assert sorted(filed[1:] + filed[:1], key=lambda name: read_name(name).sort_key) == filed


@pytest.mark.parametrize(
    ("one", "other", "alike"),
    [
        ("Kennard, O.", "Kennard, Olga", True),
        ("Smith JA", "Smith, J.", True),
        ("McKenzie, A.", "Mackenzie, A.", True),
        ("Müller, A.", "Mueller, A.", True),
        ("Van Bael, M.", "van Bael, M.", True),
        ("Hursthouse, M.B.", "Hursthuose, M.B.", True),
        ("Kennard, O.", "Kennard, C.H.L.", False),
        ("Williams, J.M.", "Williams, J.R.", False),
        ("Zhang, Y.", "Zhong, Y.", False),
    ],
)
def test_likely_variants(one, other, alike):
    assert bool(find_likely_variants([read_name(one), read_name(other)])) is alike


def test_an_author_has_each_accession_once_and_in_order(rows):
    make_document(accession="10", authors=["D. van der Helm", "Helm, D. van der"])
    make_document(accession="9", authors=["van der Helm, D."])
    assert rows("author") == [{"author": "Helm, D. van der", "accessions": ["9", "10"]}]


def test_entry_numbers_stand_beside_accession_numbers(lines):
    make_document(accession="SALAAM", entry_number="9.81.1", authors=["Burns, J.H."])
    assert lines("author")[-2:] == ["Burns, J.H.", "   SALAAM  9.81.1"]
    assert "9.81.1" not in run("report", "author", "--no-entry-numbers")[0]


def test_counts_come_by_name_or_in_citation_order_with_variants(rows, lines):
    make_document(authors=["Voet, D.", "Arend, H."])
    make_document(authors=["Voet, D.", "Voet, Donald"])
    assert [row["count"] for row in rows("author-counts")] == [1, 2, 1]
    first = rows("author-counts", "--order", "count")[0]
    assert first == {"author": "Voet, D.", "count": 2, "variants": ["Voet, Donald"]}
    assert len(rows("author-counts", "--variants-only")) == 2
    assert lines("author-counts")[-1].strip() == "? Voet, D."
