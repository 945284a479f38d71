"""Indexers who save and search over HTTP, all at once."""

import time
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

from django.conf import settings
from django.test import Client

from tests.builders import make_user

TOKEN = "x" * 32


def sessions(number):
    """Of so many new indexers, signed in."""
    clients = [Client() for _ in range(number)]
    for place, client in enumerate(clients):
        client.force_login(make_user(f"indexer{place}", "Indexers"))
    return [client.cookies[settings.SESSION_COOKIE_NAME].value for client in clients]


def work(site, sessions, term, goes_on):
    """Returns the seconds that each save took, by its title. An error page raises."""

    def index(place, session):
        browser, waits = build_opener(ProxyHandler({})), {}
        cookies = f"{settings.SESSION_COOKIE_NAME}={session}; {settings.CSRF_COOKIE_NAME}={TOKEN}"
        browser.addheaders = [("Cookie", cookies), ("X-CSRFToken", TOKEN)]
        while goes_on(len(waits)):
            title, started = f"Typed{place}x{len(waits)}", time.monotonic()
            form = urlencode({"title": title, "term": term}).encode()
            with browser.open(f"{site}/documents/new/", form) as page:
                saved = page.url.removeprefix(site)
            assert saved != "/documents/new/"
            waits[title] = time.monotonic() - started
            with browser.open(f"{site}/search/?q=text:{title}") as page:
                assert f'href="{saved}' in page.read().decode()
        return waits

    with ThreadPoolExecutor(len(sessions)) as pool:
        done = pool.map(index, count(), sessions)
        return {title: wait for waits in done for title, wait in waits.items()}
