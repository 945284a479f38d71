from playwright.sync_api import expect

from tests.builders import make_document, make_term


def test_a_reader_completes_ticks_and_cites(page, sign_in, reader):
    seals = make_term("Seals")
    make_document(seals, accession="A1", title="Zinc rings", year=1966, authors=["Roe, A."])
    make_document(seals, accession="A2", title="Zinc pumps", year=1967)
    sign_in(reader)
    page.get_by_label("Query").press_sequentially("zinc sea")
    page.get_by_role("option", name="Seals").click()
    expect(page.get_by_label("Query")).to_have_value("zinc Seals")
    page.keyboard.press("Enter")
    expect(page.get_by_text("This is search #1")).to_be_visible()
    page.get_by_label("Tick A1").check()
    page.get_by_role("button", name="Add ticked to my list").click()
    expect(page.get_by_text("This is search #1")).to_be_visible()
    page.get_by_role("link", name="My list (1)").click()
    page.get_by_role("link", name="Zinc rings").click()
    expect(page.get_by_role("link", name="Zinc pumps")).to_be_visible()
    page.get_by_text("Cite", exact=True).click()
    page.get_by_role("button", name="Copy").first.click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
