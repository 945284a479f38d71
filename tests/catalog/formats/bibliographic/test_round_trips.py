from dataclasses import replace
from datetime import date

import pytest

from catalog.formats.documents.readers import read_documents
from catalog.formats.documents.record import DocumentRecord, TermRecord
from catalog.formats.documents.writers import WRITERS

FULL = DocumentRecord(
    accession="1043",
    accessioned=date(1968, 1, 2),
    title=r"(+)-Camphor & NaCl: 5% of $x_1^2$ {a \ b -- <i>c</i> ~ Müller /",
    abstract="First.\nSecond.",
    authors=["Roe, A.B.", "Roe and Sons", "Doe, J., Jr."],
    year=1967,
    month=8,
    journal="J. Chem. Doc.",
    coden="JCHDAN",
    volume="7 A",
    issue="3",
    pages="124-130",
    project="P; 12",
    type="Memo",
    entry_number="6.3.15",
    abstract_reference="CA 66:1234",
    doi="10.1000/a_b",
    pmid="42",
    url="https://example.org/a%20b?c=d&e",
    restricted=True,
    circulation=["reader1", "reader2"],
    terms=[TermRecord("Acetone", "1", "A"), TermRecord("Input/output; a, b", major=True)],
    extra={"Publisher": "A press"},
)
PLAIN = DocumentRecord(accession="2", title="Seals.", terms=[TermRecord("Failure, Chronic")])
formats = pytest.mark.parametrize("name", ["ris", "bibtex", "marcxml"])


def written(name, records, warn=print):
    return "".join(WRITERS[name].write(records, warn))


@formats
def test_an_export_comes_back_unchanged(name):
    back = read_documents("x", written(name, [FULL, PLAIN]).encode()).entries
    assert [replace(record, line=None) for record in back] == [FULL, PLAIN]


@formats
def test_kept_fields_that_are_left_out_are_reported(name):
    warnings = []
    written(name, [replace(PLAIN, extra={"Shelf": "B4"})], warnings.append)
    assert "Shelf" in warnings[0]


def test_bibtex_keys_are_distinct():
    text = written("bibtex", [FULL, FULL])
    assert "{roe1967," in text and "{roe1967+2," in text
