"""axe on the main pages, which must also fit a phone."""

from axe_playwright_python.base import AXE_SCRIPT

from catalog.documents.models import Document
from catalog.thesaurus.models import Term
from indexer.sample.load import load_sample

PAGES = """
    /  /search/?q=Ketones+AND+Seals  /search/?q=term:Seels  /search/guided/
    /indexes/two-panes/?left=Seals&right=Ketones
    /thesaurus/  /thesaurus/tree/  /thesaurus/terms/{term}/  /thesaurus/file-names/
    /documents/  /documents/{document}/  /documents/{document}/edit/  /documents/import/
    /documents/invalid-terms/  /suggestions/queue/
    /alerts/  /alerts/profiles/  {profile}  /alerts/delivery/
    /indexes/  /indexes/kwic-titles/
    /admin/  /admin/thesaurus/term/  /admin/thesaurus/term/{term}/change/
    /documents/review/  /thesaurus/health/  /thesaurus/import/  /accounts/sign-in/
    /accounts/tokens/
"""
# Preloading would copy the stylesheets inline, which the content security policy forbids.
SERIOUS_FAULTS = """async () => (await axe.run({ resultTypes: ["violations"], preload: false }))
    .violations
    .filter((fault) => ["serious", "critical"].includes(fault.impact))
    .map((fault) => `${fault.id}: ${fault.nodes[0].html}`)"""
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


def test_main_pages_have_no_serious_fault_and_fit_a_phone(page, sign_in, curator):
    load_sample(curator)
    sign_in(curator)
    addresses = PAGES.format(
        term=Term.objects.get(label="Seals").pk,
        document=Document.objects.get(accession="1012").pk,
        profile=curator.profiles.first().get_absolute_url(),
    )
    faults = {}
    for address in addresses.split():
        page.set_viewport_size({"width": 1280, "height": 900})
        assert page.goto(address).ok, address
        page.evaluate(AXE_SCRIPT)
        found = page.evaluate(SERIOUS_FAULTS)
        page.set_viewport_size({"width": 375, "height": 700})
        if overflow := page.evaluate(OVERFLOW):
            found.append(f"{overflow} pixels too wide for a phone")
        if found:
            faults[address] = found
    assert not faults, "\n".join(f"{address}: {found}" for address, found in faults.items())
