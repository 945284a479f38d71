import pytest

from catalog.accounts.groups import get_or_create_users
from catalog.errors import Refusal

pytestmark = pytest.mark.django_db


def test_pages_ask_for_a_sign_in_unless_the_catalogue_is_public(client, settings):
    assert client.get("/").url.startswith("/accounts/sign-in/")
    settings.PUBLIC_CATALOGUE = True
    assert client.get("/").status_code == 200
    assert client.get("/admin/").status_code == 302


def test_only_curators_enter_the_admin_site(as_indexer, as_curator, curator):
    assert as_indexer.get("/admin/", follow=True).status_code == 403
    assert as_curator.get("/admin/").status_code == 200
    assert curator.has_perm("thesaurus.change_term")
    assert not curator.has_perm("accounts.change_user")


def test_the_administrator_adds_a_person(admin_client):
    assert admin_client.get("/admin/accounts/user/add/").status_code == 200
    assert "admin" in admin_client.get("/admin/accounts/user/").text


def test_a_user_named_in_a_file_cannot_sign_in():
    user = get_or_create_users(["reader1"])["reader1"]
    assert not user.has_usable_password()
    assert get_or_create_users(["reader1"]) == {"reader1": user}
    with pytest.raises(Refusal):
        get_or_create_users(["two\nlines"])
