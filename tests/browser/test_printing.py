import json

from playwright.sync_api import expect

from catalog.reports import runs
from tests.builders import make_document, make_term, make_user


def open_gallery(page, sign_in):
    make_document(make_term("Seals"), title="Gaskets")
    make_document(title="Pumps")
    sign_in(make_user("reader"))
    page.get_by_role("link", name="Printed indexes").first.click()


def test_the_preview_the_preset_and_the_download_follow_the_form(page, sign_in):
    open_gallery(page, sign_in)
    page.get_by_role("link", name="KWIC index of titles", exact=True).click()
    first_page = page.get_by_role("img", name="The first page")
    expect(first_page).to_contain_text("Pumps")
    page.get_by_label("Cover only what this search finds").fill('term:"Seals"')
    page.get_by_label("Format").focus()
    expect(first_page).not_to_contain_text("Pumps")

    page.get_by_label("Format").select_option("JSON Lines")
    page.get_by_label("Keep these choices as").fill("Seals only")
    page.keyboard.press("Enter")
    page.get_by_text("is saved").wait_for()
    page.get_by_role("link", name="All indexes").click()
    page.get_by_role("link", name="Seals only").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download").click()
    assert json.loads(download.value.path().read_text())["keyword"] == "Gaskets"


def test_a_long_run_waits_in_the_downloads(page, sign_in, monkeypatch):
    monkeypatch.setattr(runs, "MAX_FOREGROUND_DOCUMENTS", 1)
    open_gallery(page, sign_in)
    page.get_by_role("link", name="Dual dictionary").click()
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download dual-dictionary").click()
    assert download.value.path().read_bytes().startswith(b"%PDF")


def test_a_browsed_line_leads_to_its_record(page, sign_in):
    open_gallery(page, sign_in)
    page.get_by_role("link", name="Browse on screen : KWIC index of titles").click()
    page.get_by_label("Go to").fill("pum")
    page.keyboard.press("Enter")
    page.locator("#here").get_by_role("link").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Pumps")
