import pytest

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.errors import Refusal
from indexer.server.first_run import get_set_up_path, make_administrator
from tests.builders import PASSWORD, make_term, make_user

ANSWERS = {"username": "ada", "password1": PASSWORD, "password2": PASSWORD, "contents": "empty"}


@pytest.fixture
def link(db, settings, tmp_path):
    settings.DATA_DIR = tmp_path
    return get_set_up_path()


def test_the_link_makes_the_administrator_and_signs_them_in(client, link):
    assert "Sign out" in client.post(link, ANSWERS, follow=True).text
    assert User.objects.get().is_superuser
    assert not Document.objects.exists()


def test_the_sample_is_loaded_when_chosen(client, link):
    client.post(link, ANSWERS | {"contents": "sample"})
    assert Document.objects.exists()


def test_the_sample_is_not_offered_to_a_library_with_contents(client, link):
    assert "The sample library" in client.get(link).text
    make_term("Seals")
    assert "The sample library" not in client.get(link).text


def test_the_link_lasts_until_it_is_used_and_no_longer(client, link):
    assert get_set_up_path() == link
    client.post(link, ANSWERS)
    assert client.post(link, ANSWERS | {"username": "eve"}).status_code == 404
    assert get_set_up_path() is None


def test_a_mistyped_link_opens_nothing(client, link):
    assert client.post(link[:-2] + "é/", ANSWERS).status_code == 404
    assert not User.objects.exists()


def test_a_weak_password_is_refused_and_the_link_lives_on(client, link):
    page = client.post(link, ANSWERS | {"password1": "password", "password2": "password"})
    assert "too common" in page.text
    assert client.post(link, ANSWERS).status_code == 302


def test_an_administrator_made_another_way_ends_the_link(client, link):
    make_user("root", is_superuser=True)
    assert client.get(link).status_code == 404
    with pytest.raises(Refusal):
        make_administrator(User(username="eve"))


def test_other_pages_say_where_the_link_is_without_giving_it_away(client, link):
    page = client.get("/", follow=True).text
    assert "Look in the terminal" in page
    assert link not in page


def test_people_with_passwords_can_sign_in_while_the_link_waits(client, link, reader):
    assert "Look in the terminal" not in client.get("/", follow=True).text
