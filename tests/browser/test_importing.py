from playwright.sync_api import expect

from catalog.documents.models import Document
from tests.builders import make_term, make_user

TABLE = b"title,restricted,Job,terms\nSeal wear,no,P-7,Seals\nBelt wear,maybe,P-8,Belts\n"


def test_a_table_is_previewed_matched_imported_and_undone(page, sign_in):
    make_term("Seals")
    sign_in(make_user("indexer", "Indexers"))
    page.goto("/documents/import/")
    file = {"name": "reports.csv", "mimeType": "text/csv", "buffer": TABLE}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_label("Bad records", exact=True)).to_contain_text("Line 3")

    page.get_by_label("Job").select_option("Project")
    page.get_by_role("button", name="Preview with these columns").click()
    page.get_by_label("Skip bad records").check()
    page.get_by_role("button", name="Import").click()
    page.get_by_role("link", name="See the result").click()
    expect(page.get_by_label("Summary")).to_contain_text("1 document added, 1 bad record skipped")
    assert Document.objects.get().project == "P-7"

    page.get_by_role("link", name="Undo this import").click()
    page.get_by_role("button", name="Undo the import").click()
    expect(page.get_by_text("1 document removed")).to_be_visible()
    assert not Document.objects.exists()
