import pytest

from tests.builders import make_user
from tests.sdi.builders import make_profile
from tests.sdi.delivery.mail_server import MailServer


@pytest.fixture
def server_down(settings):
    server = MailServer()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    settings.EMAIL_USE_TLS = False
    settings.SITE_URL = "https://library.example.org"
    yield server
    server.close()


@pytest.fixture
def smtp(server_down):
    return server_down.start()


@pytest.fixture
def follower(ketones):
    """Makes a person with an address and a profile for ketones."""

    def make(name):
        person = make_user(name, email=f"{name}@example.org")
        make_profile(person, (ketones, 9))
        return person

    return make


@pytest.fixture
def ann(follower):
    return follower("ann")
