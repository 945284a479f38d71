from playwright.sync_api import expect


def test_a_new_token_works_on_the_reference_page_with_no_other_host(
    page, sign_in, indexer, live_server
):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    sign_in(indexer)
    page.get_by_role("link", name=indexer.username, exact=True).click()
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("Name").fill("Trial")
    page.get_by_role("button", name="Make the token").click()
    secret = page.get_by_label("Copy your new token").input_value()

    page.get_by_role("link", name="the API").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .btn-done").click()
    page.get_by_text("Validate terms").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"outcome": "unknown"')
    assert all(url.startswith((live_server.url, "data:", "blob:")) for url in asked)
