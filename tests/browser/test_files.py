from playwright.sync_api import expect

from tests.builders import make_term
from tests.files import make_pdf

DROP = """(bytes) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], "seals.pdf"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def test_a_dropped_pdf_becomes_a_draft_and_stands_beside_the_terms(page, sign_in, indexer):
    make_term("Acetone")
    sign_in(indexer)
    page.goto("/documents/")
    page.evaluate(DROP, list(make_pdf([(18, "Swelling of seals"), "They lay in acetone."])))
    page.get_by_role("link", name="See the result").click()
    expect(page.locator("[name=title]")).to_have_value("Swelling of seals")
    expect(page.locator("#suggestions")).to_contain_text("Acetone")
    terms, pdf = (page.locator(part).bounding_box() for part in (".terms", "iframe"))
    assert terms["x"] + terms["width"] <= pdf["x"] and pdf["y"] < terms["y"] + terms["height"]
