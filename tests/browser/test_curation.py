from playwright.sync_api import expect

from tests.builders import make_term


def pick(page, field, typed, offered):
    page.get_by_role("searchbox", name=field).last.press_sequentially(typed)
    page.get_by_role("option", name=offered).click()


def test_a_curator_edits_a_cluster_and_a_reader_finds_it(page, sign_in, curator, reader):
    belts = make_term("Belts", synonyms=["Girdles"])
    make_term("Cars")
    sign_in(curator)
    page.goto("/admin/thesaurus/term/add/")
    page.get_by_label("Label").fill("Seat belts")
    pick(page, "Post on (PO)", "gird", "Girdles → Belts")
    page.get_by_role("button", name="Add another Entry term").click()
    page.locator("#id_entry_terms-1-label").fill("Car harnesses")
    page.locator("#id_entry_terms-1-kind").select_option("part")
    pick(page, "Other terms it leads to", "car", "Cars")
    page.get_by_role("button", name="Save", exact=True).click()

    page.goto(f"/admin/thesaurus/term/{belts.pk}/change/")
    expect(page.locator(".field-generic_to .select2")).to_contain_text("Seat belts")
    pick(page, "Post on (PO)", "seat", "Seat belts")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Belts → Seat belts → Belts")).to_be_visible()

    sign_in(reader)
    page.goto("/thesaurus/tree/")
    page.locator("summary").press("Enter")
    expect(page.get_by_role("link", name="Seat belts")).to_be_visible()
    page.get_by_label("Find a term").press_sequentially("seat")
    page.get_by_role("option", name="Seat belts").wait_for()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Seat belts")
    expect(page.locator(".cluster")).to_contain_text("Car harnesses together with Cars")
