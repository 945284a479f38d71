import json

from tests.builders import make_document, make_term, make_user


def test_a_download_covers_the_search_as_typed(page, sign_in):
    make_document(make_term("Seals"), title="Gaskets")
    make_document(title="Pumps")
    sign_in(make_user("reader"))
    page.get_by_role("link", name="Printed indexes").first.click()
    page.get_by_label("Cover only what this search finds").fill('term:"Seals"')
    with page.expect_download() as download:
        page.get_by_role("button", name="KWIC index of titles as JSON Lines").click()
    assert json.loads(download.value.path().read_text())["keyword"] == "Gaskets"
