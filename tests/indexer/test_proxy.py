"""Behind a TLS proxy, which may also sign people in."""

import os
import re
import subprocess
import sys
from http.client import HTTPConnection
from ipaddress import ip_network

import pytest
from django.conf import settings as site_settings

from catalog.accounts.models import User
from indexer.config import proxy as proxy_settings
from indexer.server.middleware import ProxyMiddleware

pytestmark = pytest.mark.slow

MANAGE = [sys.executable, str(site_settings.BASE_DIR / "manage.py")]
PROXY, STRANGER = "192.0.2.1", "192.0.2.66"


@pytest.fixture
def proxy(settings):
    settings.PROXY_NETWORKS = [ip_network(PROXY)]
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")


@pytest.fixture
def sign_on(proxy, settings, db):
    settings.SIGN_ON_HEADER = "HTTP_REMOTE_USER"


@pytest.fixture
def deployed(tmp_path):
    return os.environ | {
        "DJANGO_SETTINGS_MODULE": "indexer.settings",
        "DATABASE_URL": "",
        "DUALDEX_DATA": str(tmp_path),
        "DUALDEX_PROXY": "127.0.0.1",
        "DUALDEX_HOSTS": "library.example.org",
    }


def account_page(client, name, sender=PROXY):
    return client.get("/accounts/", REMOTE_ADDR=sender, HTTP_REMOTE_USER=name)


def test_the_deployment_check_is_clean(deployed):
    said = subprocess.check_output([*MANAGE, "check", "--deploy"], env=deployed, text=True)
    assert "no issues (0 silenced)" in said


def test_the_server_honours_the_forwarded_scheme(deployed):
    command = [*MANAGE, "serve", "--port", "0"]
    with subprocess.Popen(command, env=deployed, stdout=subprocess.PIPE, text=True) as server:
        try:
            port = int(re.search(r":(\d+)/", server.stdout.readline())[1])
            link = next(line.strip() for line in server.stdout if "/set-up/" in line)
            for scheme, status in (("http", 301), ("https", 200)):
                connection = HTTPConnection("127.0.0.1", port, timeout=30)
                headers = {"Host": "library.example.org", "X-Forwarded-Proto": scheme}
                path = link.removeprefix("https://library.example.org")
                connection.request("GET", path, headers=headers)
                response = connection.getresponse()
                connection.close()
                assert response.status == status
        finally:
            server.terminate()
    assert "Secure" in response.headers["Set-Cookie"]
    assert "max-age" in response.headers["Strict-Transport-Security"]


@pytest.mark.parametrize(
    ("sender", "forwarded", "seen"),
    [
        (PROXY, "203.0.113.1, 198.51.100.7", ("198.51.100.7", "https")),
        (PROXY, "nonsense", (PROXY, "https")),
        (STRANGER, "198.51.100.7", (STRANGER, "http")),
    ],
)
def test_only_the_proxy_is_believed(proxy, rf, sender, forwarded, seen):
    headers = {"X-Forwarded-For": forwarded, "X-Forwarded-Proto": "https"}
    look = ProxyMiddleware(lambda request: (request.META["REMOTE_ADDR"], request.scheme))
    assert look(rf.get("/", headers=headers, REMOTE_ADDR=sender)) == seen


def test_single_sign_on_is_off_by_default(proxy, client, reader):
    assert account_page(client, "reader").status_code == 302


def test_only_the_proxy_signs_people_in(sign_on, client):
    assert account_page(client, "ash", STRANGER).status_code == 302
    assert not User.objects.exists()
    assert "<b>ash</b>, and are a reader" in account_page(client, "ash").text


def test_the_session_follows_the_proxy(sign_on, client, curator):
    assert "a curator" in account_page(client, "curator").text
    assert "a reader" in account_page(client, "ash").text
    assert account_page(client, "").status_code == 302


def test_the_proxy_cannot_sign_in_a_closed_account_or_a_bad_name(sign_on, client):
    User.objects.create_user("gone", is_active=False)
    assert [account_page(client, name).status_code for name in ("gone", "a b")] == [403, 403]


def test_single_sign_on_needs_the_proxy_s_address(monkeypatch):
    monkeypatch.setenv("DUALDEX_SSO_HEADER", "Remote-User")
    with pytest.raises(SystemExit, match="needs DUALDEX_PROXY"):
        proxy_settings.read_sign_on_header()
    monkeypatch.setenv("DUALDEX_PROXY", "yes")
    with pytest.raises(SystemExit, match="the proxy’s address"):
        proxy_settings.read_sign_on_header()
