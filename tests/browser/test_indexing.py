from playwright.sync_api import expect

from catalog.documents.models import Document
from catalog.thesaurus.editing.relations import relate
from catalog.thesaurus.models import Relation, Role
from tests.builders import make_document, make_term

PASTE = """text => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  const options = { clipboardData, bubbles: true, cancelable: true };
  document.activeElement.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def test_a_whole_document_is_indexed_by_keyboard(page, sign_in, indexer):
    acrylate, esters = make_term("Acrylate (1)"), make_term("Ester containing polymers")
    relate(acrylate, Relation.Kind.INDEX_ALSO, esters)
    Role.objects.create(vocabulary=esters.vocabulary, code="2", meaning="Product")
    make_term("Silicon", short_code="SI"), make_term("Carbon", short_code="QC")
    make_term("Seals"), make_term("Belts")
    make_document(make_term("Gaskets"), accession="7")
    sign_in(indexer)
    page.goto("/documents/new/")
    keys, rows = page.keyboard, page.locator("#term-rows .term-row")

    keys.type("Keyboard report")
    keys.press("Alt+t")
    keys.type("acry")
    page.get_by_role("option", name="Acrylate (1)").wait_for()
    for key in ("ArrowDown", "Enter", "Tab", "2", "Tab", "b", "Alt+m"):
        keys.press(key)
    expect(rows.first).to_contain_text("Role 2: Product")
    expect(page.get_by_label("Ester containing polymers")).to_be_checked()
    keys.press("Enter")
    keys.type("SI QC")
    keys.press("Enter")
    expect(page.locator("#term-notice")).to_have_text("2 terms added.")
    page.evaluate(PASTE, "Seals\nBelts\nSilicon")
    expect(rows).to_have_count(7)
    keys.type("Bungs")
    page.get_by_role("button", name="Propose it").press("Enter")
    expect(page.get_by_text("Proposed to the curators")).to_be_visible()
    page.get_by_label("Copy the terms of document").fill("7")
    keys.press("Enter")
    expect(rows.first).to_have_attribute("data-group", "In every link")
    keys.press("Control+Enter")

    expect(page.get_by_role("status")).to_contain_text("Document 8 is saved")
    document = Document.objects.get(accession="8")
    assert set(document.assignments.values_list("term__label", "link", "role", "major")) == {
        ("Acrylate (1)", "B", "2", True),
        ("Ester containing polymers", "B", "2", False),
        *((label, "B", "", False) for label in ("Silicon", "Carbon", "Seals", "Belts")),
        ("Gaskets", "", "", False),
    }
    assert document.invalid_terms.get().proposed_by == indexer
