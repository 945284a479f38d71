import pytest

from catalog.errors import BadFile
from catalog.formats.documents.crystal.markup import to_unicode
from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import CompoundRecord, DocumentRecord
from catalog.formats.documents.writers import WRITERS
from tests.builders import shared_file

CIF = r"""# An invented paper
data_global
_publ_section_title
;
 Two salts of \a-alanine
;
loop_
_publ_author_name
'M\"uller, A.'
'Ash, P.'
_journal_year 1999
_journal_page_first 12
_journal_page_last 14
data_I
_chemical_name_systematic ?
_chemical_name_common 'Alaninium chloride'
_chemical_formula_moiety 'C3 H8 N O2 +, Cl -'
data_II
_chemical_formula.moiety 'Ala HBr'
_chemical_formula.sum 'C3 H8 Br N O2'
"""


def read(text):
    return read_documents("file", text.encode()).entries


@pytest.mark.parametrize("name", ["jsonl", "csv", "ris", "bibtex", "marcxml"])
def test_compounds_come_back_from_an_export(name):
    compound = CompoundRecord("α-Urea", ["A; b"], "at 90 K", "CH4N2O", [1], 8, [9, 60], ["urea"])
    record = DocumentRecord(title="Urea", compounds=[compound, CompoundRecord(formula="Xx")])
    (back,) = read("".join(WRITERS[name].write([record], print)))
    assert back.compounds == record.compounds


def test_a_class_that_is_no_number_makes_a_bad_record():
    (fault,) = read('{"compounds": [{"name": "Urea", "class": "amides"}]}')
    assert "whole numbers" in fault.reason


def test_a_row_of_name_and_formula_is_a_document_with_one_compound():
    (record,) = read("id,Name,Synonyms,Formula,Class\n7,Urea,Carbamide; UREA,CH4N2O,Amides")
    assert (record.title, record.accession) == ("Urea", "")
    assert record.compounds == [CompoundRecord("Urea", ["Carbamide"], formula="CH4N2O")]
    assert record.extra == {"id": "7", "Class": "Amides"}


def test_a_table_of_documents_keeps_its_signs():
    (record,) = read("title,name\nC:\\data~1~,Ash")
    assert (record.title, record.compounds) == ("C:\\data~1~", [])


def test_each_structure_of_a_cif_shares_the_papers_details():
    first, second = read(CIF)
    assert first.title == second.title == "Two salts of α-alanine"
    assert (second.authors, second.year, second.pages) == (["Müller, A.", "Ash, P."], 1999, "12-14")
    assert first.compounds == [CompoundRecord("Alaninium chloride", formula="C3 H8 N O2 +, Cl -")]
    assert second.compounds == [CompoundRecord(formula="C3 H8 Br N O2")]
    assert second.extra["Formula (moiety)"] == "Ala HBr"


def test_a_damaged_cif_is_refused_by_line():
    with pytest.raises(BadFile, match="line 3: The file is not valid CIF"):
        read("data_a\n_journal_year 1999\n_chemical_name_common 'open\n")


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        (r"\m~2~-oxo-\k^4^<i>N</i>", "μ₂-oxo-κ⁴N"),
        ("[4.2.1^2,5^] C~60~^.^CHCl~3~", "[4.2.1²,⁵] C₆₀·CHCl₃"),
        (r"Wis\/lowski, Mart\'\?inez &amp; \<Cech, 1.5 \%A", "Wisłowski, Martínez & Čech, 1.5 Å"),
        ("1,2-\n dichloro\\\nethane, o- and p-", "1,2-dichloroethane, o- and p-"),
        ("C---H at ~5 or ~6 K, SO4--", "C–H at ~5 or ~6 K, SO4--"),
    ],
)
def test_markup_becomes_unicode(marked, plain):
    assert to_unicode(marked) == plain


def test_published_cifs_are_read():
    for path in shared_file("data/chem/cif/1100249.cif").parent.iterdir():
        (record,) = read_documents(path.name, path.read_bytes()).entries
        assert record.title and record.authors and record.compounds[0].formula
