"""Signing in, invitations and forgotten passwords."""

import re
from datetime import datetime, timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from catalog import limits
from catalog.accounts.groups import get_or_create_users
from catalog.accounts.models import User
from catalog.accounts.password_links import PasswordLink
from tests.builders import PASSWORD, make_term, make_user, run

pytestmark = pytest.mark.django_db
FORGOTTEN = "/accounts/password/forgotten/"


@pytest.fixture
def mail(settings, mailoutbox):
    settings.EMAIL_HOST = "127.0.0.1"
    return mailoutbox


@pytest.fixture
def ash():
    return make_user("ash", email="ash@example.org")


def sign_in(name, password=PASSWORD, address="192.0.2.1"):
    given = {"username": name, "password": password}
    return Client().post("/accounts/sign-in/", given, REMOTE_ADDR=address).status_code


def link_in(text):
    return re.search(r"https?://[^\s<]+/accounts/[^\s<]+", text)[0]


def chooses_password_at(link):
    client = Client()
    page = client.get(link, follow=True)
    if "no longer works" in page.text:
        return False
    chosen = {"new_password1": "newly-invented", "new_password2": "newly-invented"}
    return "Sign out" in client.post(page.request["PATH_INFO"], chosen, follow=True).text


def test_guessing_pauses_the_guesser_for_a_while_and_not_the_owner(ash):
    for _ in range(limits.SIGN_IN_FAILURES):
        sign_in("ash", "wrong")
    paused_at = AccessAttempt.objects.get().attempt_time
    assert sign_in("ash") == 429
    assert sign_in("ash", address="192.0.2.2") == 302
    assert AccessAttempt.objects.get().attempt_time == paused_at
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - limits.SIGN_IN_PAUSE)
    assert sign_in("ash") == 302


def test_trying_one_name_after_another_is_paused_too(ash, monkeypatch):
    monkeypatch.setattr(limits, "SIGN_IN_FAILURES_PER_ADDRESS", 3)
    assert [sign_in(name, "wrong") for name in ("a", "b" * 999, "c")] == [200, 200, 429]
    assert sign_in("ash") == 429


def test_an_invitation_is_mailed_and_works_once(admin_client, mail):
    given = {"username": "birch", "email": "birch@example.org", "group": "Indexers"}
    admin_client.post("/accounts/invite/", given)
    assert mail[0].to == ["birch@example.org"]
    assert chooses_password_at(link_in(mail[0].body))
    assert not chooses_password_at(link_in(mail[0].body))
    assert sign_in("birch", "newly-invented") == 302
    assert User.objects.get(username="birch").is_indexer


def test_with_mail_off_a_person_from_a_file_gets_a_link_to_copy(admin_client):
    invite = f"/accounts/invite/{get_or_create_users(['birch'])['birch'].pk}/"
    assert invite in admin_client.get("/admin/accounts/user/").text
    assert chooses_password_at(link_in(admin_client.post(invite).text))


def test_an_invitation_that_cannot_be_mailed_is_shown(admin_client, ash, mail, monkeypatch):
    def refuse(message):
        raise ConnectionRefusedError("no answer")

    monkeypatch.setattr("django.core.mail.EmailMessage.send", refuse)
    page = admin_client.post(f"/accounts/invite/{ash.pk}/", {"email": ash.email}).text
    assert "no answer" in page
    assert chooses_password_at(link_in(page))


def test_a_new_password_ends_a_pause(client, ash, mail):
    for _ in range(limits.SIGN_IN_FAILURES):
        sign_in("ash", "wrong")
    client.post(FORGOTTEN, {"email": "ASH@example.org"})
    assert chooses_password_at(link_in(mail[0].body))
    assert sign_in("ash", "newly-invented") == 302


def test_a_reset_link_is_short_lived_and_cannot_pass_for_an_invitation(
    client, ash, mail, monkeypatch
):
    client.post(FORGOTTEN, {"email": ash.email})
    link = link_in(mail[0].body)
    assert not chooses_password_at(link.replace("password/reset", "invitation"))
    monkeypatch.setattr(PasswordLink, "_now", lambda _: datetime.now() + timedelta(hours=3))
    assert not chooses_password_at(link)


def test_resets_are_limited_alike_for_known_unknown_and_uninvited_people(client, ash, mail):
    User.objects.create_user("birch", "birch@example.org")
    for email in (ash.email, "nobody@example.org", "birch@example.org"):
        answers = [client.post(FORGOTTEN, {"email": email}).status_code for _ in range(4)]
        assert answers == [302, 302, 302, 429]
    assert [message.to for message in mail] == [[ash.email]] * 3


def test_one_computer_cannot_ask_for_everyone(client, mail, monkeypatch):
    monkeypatch.setattr(limits, "RESETS_PER_ADDRESS", 1)
    answers = [client.post(FORGOTTEN, {"email": f"{name}@example.org"}) for name in "ab"]
    assert [answer.status_code for answer in answers] == [302, 429]


def test_a_link_never_leads_to_a_host_that_a_stranger_names(client, ash, mail, settings):
    def ask():
        return client.post(FORGOTTEN, {"email": ash.email}, HTTP_HOST="stranger.invalid")

    assert ask().status_code == 400
    settings.ALLOWED_HOSTS = ["*"]
    ask()
    settings.SITE_URL = "https://library.example.org"
    ask()
    assert [link_in(each.body).split("/")[2] for each in mail] == [
        "localhost:80",
        "library.example.org",
    ]


def test_with_mail_off_the_page_says_whom_to_ask(client):
    make_user("keeper", is_superuser=True, email="desk@example.org")
    assert "desk@example.org" in client.get(FORGOTTEN).text


def test_people_edit_their_own_name_and_address_only(as_reader, reader):
    as_reader.post("/accounts/", {"last_name": "Ash", "email": "a@example.org", "is_superuser": 1})
    reader.refresh_from_db()
    assert (reader.last_name, reader.email, reader.is_superuser) == ("Ash", "a@example.org", False)


def test_a_file_cannot_divert_an_administrator_s_password_links(tmp_path):
    keeper, _ = make_user("keeper", is_superuser=True), make_term("Seals")
    (tmp_path / "profiles").write_text(
        '{"user": "keeper", "email": "other@example.org", "name": "Seals", "hit_level": 9,'
        ' "terms": [{"term": "Seals", "weight": 9}]}'
    )
    assert "keeps its e-mail address" in run("import_profiles", tmp_path / "profiles")[1]
    assert User.objects.get(pk=keeper.pk).email == ""
