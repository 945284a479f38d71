from playwright.sync_api import expect

from tests.builders import make_document, make_term


def test_one_key_accepts_a_suggestion(page, sign_in, indexer):
    make_term("Gaskets"), make_term("Swelling")
    document = make_document(title="Swelling of gaskets")
    sign_in(indexer)
    page.goto(f"/documents/{document.pk}/edit/")
    expect(page.locator("#suggestions")).to_be_focused()
    for key in ("1", "2", "1", "Control+Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("status")).to_contain_text("is saved")
    assert [each.term.label for each in document.assignments.all()] == ["Swelling"]


def test_a_clicked_suggestion_stays_under_the_pointer(page, sign_in, indexer):
    make_term("Gaskets"), make_term("Swelling")
    document = make_document(title="Swelling of gaskets")
    sign_in(indexer)
    page.goto(f"/documents/{document.pk}/edit/")
    offer = page.locator("#suggestions button").first
    top = offer.bounding_box()["y"]
    offer.click()
    expect(page.get_by_text("Posts on no other term")).to_be_visible()
    page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))")
    assert abs(offer.bounding_box()["y"] - top) <= 1
