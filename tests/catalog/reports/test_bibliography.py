"""The bibliography's compounds, identifiers and order by class."""

import pytest
from django.http import QueryDict

from catalog.documents.models import Compound
from catalog.reports.indexes.bibliography import Bibliography
from catalog.reports.selection import select_documents
from catalog.reports.typesetting.blocks import Paragraph, Picture
from tests.builders import make_document, run

pytestmark = pytest.mark.django_db


def report_on(*compounds, **fields):
    document = make_document(title="Two salts", **fields)
    for position, compound in enumerate(compounds):
        Compound.objects.create(document=document, position=position, **compound)


def list_blocks(kind, **options):
    index = Bibliography(select_documents(QueryDict()), options)
    (entry,) = index.typeset_entries(index.rows())
    return [block for block in entry.body if isinstance(block, kind)]


def test_each_compound_is_named_with_its_formula(rows):
    urea = {"name": "Urea hydrate", "formula": "C H4 N2 O, H2 O"}
    details = {"qualifier": "neutron study", "synonyms": ["Carbamide"], "cross_classes": [60]}
    report_on(urea | details | {"basic_class": 8}, {"formula": "not ? known"})
    report_on({"name": "Thiourea", "derived_formula": "C H4 N2 S", "cas": "62-56-6"})
    text = " ".join(run("report", "bibliography")[0].split())
    assert (
        "Compound: Urea hydrate (neutron study) · C H4 N2 O, H2 O · Also called Carbamide · "
        "Class 8 · Also in class 60 Compound: not ? known"
    ) in text
    assert "Compound: Thiourea · C H4 N2 S · CAS 62-56-6" in text
    assert rows("bibliography")[0]["compounds"][0] == urea | details | {"class": 8}
    assert "Urea" not in run("report", "bibliography", "--no-compounds")[0]


def test_a_pdf_has_subscripts():
    report_on({"name": "Thiourea", "formula": "C H4 N2 S"})
    texts = [span.text for block in list_blocks(Paragraph) for span in block.spans]
    assert "Thiourea · CH₄N₂S" in "".join(texts)


def test_a_structure_is_drawn_unless_it_is_unreadable_or_unwanted():
    pytest.importorskip("rdkit")
    report_on({"smiles": "NC(N)=S"}, {"name": "Broken", "smiles": "C(("}, {"name": "Plain"})
    assert len(list_blocks(Picture)) == 1
    assert list_blocks(Picture, structures=False) == []


def test_the_order_by_class_follows_the_figures_of_the_entry_numbers(rows):
    report_on(accession="none")
    report_on({}, {"basic_class": 3}, {"basic_class": 1}, accession="unnumbered")
    for number in ("1.10.1", "7.3.1", "6.3.15a", "6. 3. 15", "6.3.9", "odd"):
        report_on({"basic_class": 50}, accession=number, entry_number=number)
    order = [row["accession"] for row in rows("bibliography", "--order", "class")]
    assert order == ["6.3.9", "6. 3. 15", "6.3.15a", "7.3.1", "unnumbered", "1.10.1", "odd", "none"]
    text = run("report", "bibliography", "--order", "class")[0].lower()
    places = [text.index(f"\n{head}\n") for head in ("class 3", "class 10", "class 50", "no class")]
    assert places == sorted(places)


def test_an_identifier_is_never_parted_from_its_caption():
    for length in range(70, 90):
        make_document(journal="J" * length, pmid="99000001")
    assert run("report", "bibliography")[0].count("PMID 99000001") == 20


def test_a_class_is_never_parted_from_its_caption():
    report_on(*({"name": "n" * length, "basic_class": 19} for length in range(65, 80)))
    assert run("report", "bibliography")[0].count("Class 19") == 15


def test_a_mistyped_cas_number_is_marked():
    report_on({"cas": "64-17-6"}, {"cas": "64-17-5"})
    text = run("report", "bibliography")[0]
    assert "CAS 64-17-6 (wrong check digit)" in text
    assert "CAS 64-17-5\n" in text
