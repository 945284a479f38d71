from playwright.sync_api import expect

from tests.builders import make_document, make_term


def test_a_curator_previews_a_merge_makes_it_and_undoes_it(page, sign_in, curator):
    lorries, trucks = make_term("Lorries"), make_term("Trucks")
    document = make_document(lorries, title="Braking distances")
    sign_in(curator)
    page.goto(f"/admin/thesaurus/term/{lorries.pk}/change/")
    page.get_by_role("link", name="Merge…").click()
    page.get_by_role("searchbox", name="Merge into").press_sequentially("tru")
    page.get_by_role("option", name="Trucks").click()
    page.get_by_role("button", name="Preview").click()
    expect(page.locator(".preview")).to_contain_text("Braking distances")
    page.get_by_role("button", name="Merge", exact=True).click()
    page.get_by_role("link", name="See or undo this change").click()
    assert document.assignments.get().term == trucks
    page.get_by_role("button", name="Undo this change").click()
    expect(page.get_by_text("The change has been undone.")).to_be_visible()
    assert document.assignments.get().term == lorries


def test_a_second_curator_sees_the_first_ones_change_and_saves_on_purpose(page, sign_in, curator):
    term = make_term("Seals", synonyms=["Packings"])
    sign_in(curator)
    first = page.context.new_page()
    for tab in (page, first):
        tab.goto(f"/admin/thesaurus/term/{term.pk}/change/")
    first.locator("#id_entry_terms-0-label").fill("Packing rings")
    first.get_by_role("button", name="Save", exact=True).click()
    expect(first.get_by_text("was changed successfully")).to_be_visible()
    page.locator("#id_notes-0-text").fill("Not the animals.")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("ins")).to_have_text("Packing rings")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("was changed successfully")).to_be_visible()
    assert (term.entry_terms.get().label, term.notes.get().text) == (
        "Packing rings",
        "Not the animals.",
    )
