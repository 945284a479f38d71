from playwright.sync_api import expect

from catalog.documents.models import Compound, Revision


def test_compounds_are_entered_and_corrected_by_keyboard(page, sign_in, indexer):
    sign_in(indexer)
    page.goto("/documents/new/")
    keys, part = page.keyboard, page.locator("#compounds")
    expect(part).not_to_have_attribute("open", "")
    keys.type("A structure")
    keys.press("Alt+c")
    keys.type("a slip")
    keys.press("Alt+x")
    keys.press("Enter")
    keys.type("acetylselenocholine iodide\nC7 H16 N O Se +, J -")
    expect(part).to_contain_text("“J” is not the symbol")
    keys.press("Control+Enter")

    expect(page.get_by_role("alert")).to_contain_text("Not saved yet")
    expect(part.get_by_label("Formula")).to_be_focused()
    part.get_by_label("Formula").fill("C7 H16 N O Se +, I -")
    expect(part.get_by_label("C7H16NOSe+")).to_be_checked()
    part.get_by_label("I−").press("Space")
    part.get_by_label("selenocholine").press("Space")
    part.get_by_label("More keywords").fill("iod")
    expect(part).to_contain_text("and iodide")
    keys.press("Control+Enter")

    expect(page.get_by_role("status")).to_contain_text("is saved")
    compound = Compound.objects.get()
    assert (compound.classified, compound.keywords) == ([1, 2], ["choline", "iodide"])
    page.get_by_role("link", name="Edit").click()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("is saved")
    assert Revision.objects.get().description == "Created"
