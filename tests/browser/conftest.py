"""Chromium against a live server. Tests take `page` and `sign_in`."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.builders import PASSWORD

# Chromium draws its address bar with pages of its own, which cost a second for each test.
# The flag takes the place of Playwright's, so the features that it turns off follow those.
UNUSED_FEATURES = """
    WebUIOmniboxPopup WebUIOmniboxAimPopup WebUIOmniboxFullPopup PreloadTopChromeWebUI
    InitialWebUI WebUIReloadButton
    AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades
    HttpsFirstBalancedModeAutoEnable LensOverlay MediaRouter PaintHolding
    SuppressFullscreenFromUnfocusedView ThirdPartyStoragePartitioning
    AvoidCorsURLLoaderRestartOnRedirect TcpPortRandomizationWin OptimizationHints
    NetworkTimeServiceQuerying AimEnabled PreconnectToSearch
"""
QUIET = [
    f"--disable-features={','.join(UNUSED_FEATURES.split())}",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
REPORT_VIOLATIONS = """
document.addEventListener("securitypolicyviolation", (event) => reportViolation(
    `${location.pathname}: ${event.effectiveDirective} forbids ${event.blockedURI}`
))"""


@pytest.fixture(scope="session")
def browser():
    names = (os.environ.get("DUALDEX_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def violations():
    """What the content security policy has blocked. Anything left here fails the test."""
    blocked = []
    yield blocked
    assert blocked == []


@pytest.fixture
def page(live_server, transactional_db, browser, violations):
    context = browser.new_context(base_url=live_server.url, viewport={"width": 1280, "height": 900})
    context.expose_function("reportViolation", lambda what: violations.append(what))
    context.add_init_script(REPORT_VIOLATIONS)
    page = context.new_page()
    script_errors = []
    page.on("pageerror", lambda error: script_errors.append(error))
    yield page
    context.close()
    assert script_errors == []


@pytest.fixture
def sign_in(page):
    def sign_in_as(user):
        page.context.clear_cookies()
        page.goto("/accounts/sign-in/")
        page.get_by_label("Username").fill(user.username)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Sign in").click()
        page.get_by_role("button", name="Sign out").wait_for()

    return sign_in_as
