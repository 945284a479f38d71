import pytest

from indexer import settings
from indexer.config import mail


def test_with_no_server_set_django_has_none_to_fall_back_on():
    assert settings.EMAIL_BACKEND == "django.core.mail.backends.dummy.EmailBackend"


@pytest.mark.parametrize(
    ("host", "port", "expected"),
    [
        ("smtp.example.org", "", (587, "starttls")),
        ("smtp.example.org", "465", (465, "tls")),
        ("localhost", "8025", (8025, "none")),
    ],
)
def test_mail_that_leaves_the_machine_is_encrypted_by_default(monkeypatch, host, port, expected):
    monkeypatch.setenv("DUALDEX_SMTP_HOST", host)
    monkeypatch.setenv("DUALDEX_SMTP_PORT", port)
    assert mail.read_mail_server()[1:] == expected


@pytest.mark.parametrize("name", ["SMTP_PORT", "SMTP_TLS", "URL", "MAIL_FROM"])
def test_a_wrong_setting_is_named(monkeypatch, name):
    monkeypatch.setenv(f"DUALDEX_{name}", "wrong")
    with pytest.raises(SystemExit, match=f"DUALDEX_{name} must be"):
        mail.read_mail_server()
        mail.read_sender("", mail.read_site_url([]))
