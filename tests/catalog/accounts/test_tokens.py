import pytest
from django.test import Client

from catalog.accounts.tokens.authentication import issue_token
from catalog.accounts.tokens.models import ApiToken

PAGE = "/accounts/tokens/"


def status_with(secret, path="/api/v1/me"):
    return Client().get(path, headers={"Authorization": f"Bearer {secret}"}).status_code


@pytest.fixture
def secret(reader):
    return issue_token(reader, "Intranet")


def test_a_token_is_shown_once_and_stored_as_a_hash(as_reader):
    made = as_reader.post(PAGE, {"name": "Intranet"})
    secret = made.context["secret"]
    assert secret in made.text
    assert secret not in as_reader.get(PAGE).text + str(ApiToken.objects.values().get())
    assert status_with(secret) == 200
    assert ApiToken.objects.get().last_used


def test_reloading_the_page_makes_no_second_token(as_reader, secret):
    assert "You have a token named" in as_reader.post(PAGE, {"name": "Intranet"}).text
    assert ApiToken.objects.count() == 1


def test_only_its_owner_sees_and_revokes_a_token(as_reader, as_curator, secret):
    revoke = f"{PAGE}{ApiToken.objects.get().pk}/revoke/"
    assert revoke not in as_curator.get(PAGE).text
    assert as_curator.post(revoke).status_code == 404
    as_reader.post(revoke)
    assert status_with(secret) == 401


def test_a_deactivated_persons_token_stops_even_in_a_public_catalogue(reader, secret, settings):
    settings.PUBLIC_CATALOGUE = True
    reader.is_active = False
    reader.save()
    assert status_with(secret, "/api/v1/terms") == 401


def test_a_token_does_not_open_the_pages(secret):
    assert status_with(secret, PAGE) == 302
