from playwright.sync_api import expect

from catalog.documents.models import Document


def test_the_form_follows_the_type_and_keeps_what_was_typed(page, sign_in, indexer):
    sign_in(indexer)
    page.goto("/documents/new/")
    page.locator("#id_title").fill("Seals")
    page.locator("#id_type").fill("Book")
    expect(page.locator("#id_journal")).to_be_hidden()
    page.get_by_label("ISBN").fill("0-306-40615-2")
    page.locator("#id_type").fill("Patent")
    expect(page.get_by_label("Edition")).to_be_hidden()
    expect(page.get_by_label("ISBN")).to_be_visible()
    page.get_by_label("Report or patent no.").fill("US 4,123,456")
    page.locator("#save").click()
    expect(page.get_by_text("is saved")).to_be_visible()
    saved = Document.objects.values_list("isbn", "report_number").get()
    assert saved == ("0-306-40615-2", "US 4,123,456")
