from playwright.sync_api import expect

from sdi.distribution import distribute
from tests.builders import make_document, make_term, make_user


def test_a_reader_makes_a_profile_and_reads_its_notice(page, sign_in):
    acetone, seals = make_term("Acetone", make_term("Ketones")), make_term("Seals")
    sign_in(make_user("reader"))
    page.goto("/alerts/profiles/new/")
    page.get_by_label("Name").fill("Solvents")
    terms = page.get_by_label("Term", exact=True)
    terms.first.fill("keto")
    page.get_by_role("option", name="Ketones").click()
    terms.last.fill("Seels")
    expect(terms).to_have_count(4)
    page.get_by_label("Name").focus()
    page.get_by_role("radio", name="Seals").check()
    page.get_by_role("button", name="Save profile").click()
    expect(page.locator(".message.success")).to_contain_text("was saved")

    make_document((acetone, "A"), seals)
    distribute()
    page.get_by_role("link", name="Inbox").click()
    expect(page.locator(".notice")).to_contain_text("Link A, sum 18: +9 Ketones ← Acetone")
    page.get_by_role("button", name="Mark as read").click()
    expect(page.get_by_text("1 notice, 0 unread")).to_be_visible()


def test_a_profile_is_checked_and_tried_as_it_is_typed(page, sign_in):
    make_document(make_term("Seals"), title="On seals")
    sign_in(make_user("reader"))
    page.goto("/alerts/profiles/new/")
    page.get_by_label("Weight").first.select_option("4")
    page.get_by_label("Term", exact=True).first.fill("Seels")
    page.get_by_label("Name").focus()
    page.get_by_role("radio", name="Seals").check()
    expect(page.locator("#trial")).to_contain_text("0 of the 1 newest")
    page.get_by_role("button", name="Use hit level 1 to 4").click()
    expect(page.get_by_role("link", name="On seals")).to_be_visible()
    expect(page.get_by_label("Hit level")).to_have_value("4")
