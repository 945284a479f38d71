"""The main job from end to end, on the sample library."""

import subprocess

from playwright.sync_api import expect

from indexer.sample.load import load_sample


def test_a_new_term_reaches_search_alerts_and_print(page, sign_in, curator, indexer, reader):
    load_sample(curator)

    sign_in(curator)
    page.goto("/admin/thesaurus/term/add/")
    page.get_by_label("Label").fill("Isophorone")
    page.get_by_role("searchbox", name="Post on (PO)").press_sequentially("Ketones")
    page.get_by_role("option", name="Ketones", exact=True).click()
    page.locator("#id_entry_terms-0-label").fill("Isoacetophorone")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("was added successfully")).to_be_visible()

    sign_in(reader)
    page.goto("/alerts/profiles/new/")
    page.get_by_label("Name", exact=True).fill("Solvents")
    page.get_by_label("Term", exact=True).first.fill("Ketones")
    page.get_by_role("option", name="Ketones").first.click()
    page.get_by_role("button", name="Save profile").click()
    expect(page.get_by_role("status")).to_contain_text("was saved")

    sign_in(indexer)
    page.goto("/documents/new/")
    page.get_by_label("Title").fill("Isophorone as a cement for gaskets")
    terms = page.locator("#term-rows [name=term]")
    terms.first.fill("isoacetophorone")
    expect(page.locator(".check").first).to_contain_text("Becomes Isophorone. Posts on Ketones")
    terms.last.fill("Gaskest")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("alert")).to_contain_text("Not saved yet")
    page.get_by_role("button", name="Gaskets", exact=True).click()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("is saved")

    sign_in(curator)
    page.get_by_role("link", name="Alerts").click()
    page.get_by_role("link", name="Distribution").click()
    page.get_by_role("button", name="Distribute now").click()

    sign_in(reader)
    page.get_by_label("Query", exact=True).fill('term:"Ketones" AND term:"Seals"')
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Isophorone as a cement")).to_be_visible()
    page.get_by_role("link", name="Alerts").click()
    expect(page.locator(".notice")).to_contain_text("Ketones ← Isophorone")

    for title in ("Dual dictionary", "KWIC index of titles"):
        assert "isophorone" in printed_text(page, title).lower()


def printed_text(page, title):
    page.get_by_role("link", name="Printed indexes").first.click()
    page.get_by_role("link", name=title, exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download", exact=True).click()
    return subprocess.check_output(["pdftotext", download.value.path(), "-"], text=True)
