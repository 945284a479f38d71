from playwright.sync_api import expect

from catalog.thesaurus.models import Vocabulary
from tests.browser.test_curation import pick
from tests.builders import make_term


def test_free_codes_are_offered_for_a_new_term(page, sign_in, curator):
    Vocabulary.objects.create(slug="main", name="Main", hierarchical_notation=True)
    addition = make_term("Addition polymers", notation="01.0.0.0.00")
    make_term("Alkene polymers", addition, notation="01.1.0.0.00")
    sign_in(curator)
    page.goto("/admin/thesaurus/term/add/")
    page.get_by_label("Label").fill("Vinyl polymers")
    pick(page, "Post on (PO)", "01.000", "Addition polymers")
    page.get_by_role("button", name="Use 01.2.0.0.00").click()
    page.get_by_role("button", name="Use VP").click()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("row", name="Vinyl polymers")).to_contain_text("01.2.0.0.00VP")
