import re
from datetime import UTC, datetime, timedelta

import pytest
from aiosmtpd.smtp import AuthResult
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from catalog.documents.models import Document
from catalog.jobs.periodic import Schedule
from sdi.delivery import digests
from sdi.delivery.editing import get_or_create_subscription, update_subscription
from sdi.delivery.mailer import send_due_digests
from sdi.delivery.models import Digest
from tests.builders import make_document, run
from tests.sdi.builders import distributed
from tests.sdi.delivery.mail_server import body


def choose(person, frequency):
    update_subscription(get_or_create_subscription(person), frequency, person.email)


def test_a_digest_gives_document_link_terms_and_sum_in_text_and_html(smtp, ann, acetone):
    make_document((acetone, "A"), accession="1043", title="Drying")
    assert len(distributed()) == 1
    run("distribute")
    [message] = smtp.messages
    assert (message["To"], message["Subject"]) == (ann.email, "New for Solvents: Drying")
    for kind in ("plain", "html"):
        assert "Link A, sum 9: +9 Ketones ← Acetone" in body(message, kind)
        assert "https://library.example.org/documents/" in body(message, kind)


@pytest.mark.parametrize(
    "title", ["<b>A</b> &\r\nBcc: x@example.org", "<b>A</b> & =?utf-8?q?=0Aé?= \u2028" + "x" * 2000]
)
def test_a_title_stays_text(smtp, ann, acetone, title):
    Document.objects.filter(pk=make_document(acetone).pk).update(title=title)
    run("distribute")
    [message] = smtp.messages
    assert "Bcc" not in message and "\n" not in message["Subject"]
    assert " ".join(title.split()) in body(message)
    assert "&lt;b&gt;A&lt;/b&gt; &amp;" in body(message, "html")


def test_a_dry_run_sends_nothing(server_down, ann, acetone):
    make_document(acetone)
    run("distribute")
    server_down.start()
    run("distribute", "--dry-run")
    assert server_down.connections == 0


def test_with_no_server_set_nothing_is_tried(smtp, settings, ann, acetone, as_curator):
    settings.EMAIL_HOST = ""
    make_document(acetone)
    assert len(distributed()) == 1
    assert smtp.connections == 0 and not Digest.objects.exists()
    for page in ("/admin/", "/alerts/delivery/", "/alerts/outbox/"):
        assert "Mail is off" in as_curator.get(page).text


@pytest.mark.parametrize(
    ("frequency", "counts"),
    [
        ("at_once", [1, 2, 2, 2]),
        ("daily", [1, 1, 2, 2]),
        ("weekly", [1, 1, 1, 2]),
        ("off", [0] * 4),
    ],
)
def test_digests_go_as_often_as_chosen(smtp, ann, acetone, monkeypatch, frequency, counts):
    choose(ann, frequency)
    seen = []
    for _ in range(2):
        make_document(acetone)
        run("distribute")
        seen.append(len(smtp.messages))
    monday = digests.get_period_start("weekly", timezone.now())
    Digest.objects.update(created=monday)
    for days in (1, 7):
        monkeypatch.setattr(timezone, "now", lambda days=days: monday + timedelta(days))
        send_due_digests(retry_now=True)
        seen.append(len(smtp.messages))
    assert seen == counts


def test_a_period_begins_in_the_librarys_morning(settings):
    settings.TIME_ZONE = "America/New_York"
    early_on_monday = datetime(2024, 3, 11, 10, tzinfo=UTC)
    starts = [digests.get_period_start(each, early_on_monday) for each in ("daily", "weekly")]
    assert [start.isoformat() for start in starts] == [
        "2024-03-10T07:00:00-04:00",
        "2024-03-04T07:00:00-05:00",
    ]


def test_turning_the_digest_on_again_sends_no_backlog(smtp, ann, acetone):
    choose(ann, "off")
    make_document(acetone, title="Earlier")
    run("distribute")
    choose(ann, "daily")
    make_document(acetone, title="Later")
    run("distribute")
    assert "Later" in body(smtp.messages[0]) and "Earlier" not in body(smtp.messages[0])


def test_many_notices_go_in_several_messages(smtp, ann, acetone, monkeypatch):
    monkeypatch.setattr(digests, "MAX_NOTICES", 2)
    for _ in range(3):
        make_document(acetone)
    run("distribute")
    assert [body(message).count("A report") for message in smtp.messages] == [2, 1]


def test_a_server_that_is_down_loses_nothing(server_down, ann, follower, acetone, as_curator):
    follower("bob")
    make_document(acetone)
    out, err = run("distribute")
    assert len(out.splitlines()) == 2 and err.count("Warning: The mail server") == 1
    assert "2 e-mail digests could not be sent" in as_curator.get("/admin/").text
    server_down.start()
    as_curator.post("/alerts/outbox/")
    run("distribute")
    assert server_down.recipients == ["ann@example.org", "bob@example.org"]
    assert "could not be sent" not in as_curator.get("/admin/").text


def test_bad_addresses_hold_up_nobody_else(smtp, ann, follower, acetone, as_curator):
    smtp.refused.add(ann.email)
    update_subscription(get_or_create_subscription(follower("bob")), "daily", "bob at\nexample")
    follower("cy")
    make_document(acetone)
    run("distribute")
    assert smtp.recipients == ["cy@example.org"]
    outbox = as_curator.get("/alerts/outbox/").text
    assert "550 No such mailbox" in outbox and "is not an e-mail address" in outbox
    update_subscription(get_or_create_subscription(ann), "daily", "mended@example.org")
    send_due_digests()
    assert smtp.recipients == ["cy@example.org", "mended@example.org"]


def test_the_schedule_waits_before_it_tries_again(smtp, ann, acetone):
    smtp.refused.add(ann.email)
    make_document(acetone)
    run("distribute")
    Digest.objects.update(created=timezone.now() - timedelta(days=1))
    run("distribute")
    Schedule().do_round()
    assert smtp.connections == 2


def test_a_document_restricted_before_sending_is_left_out(server_down, ann, acetone):
    make_document(acetone, title="Open")
    secret = make_document(acetone, title="Secret")
    run("distribute")
    Document.objects.filter(pk=secret.pk).update(restricted=True)
    server_down.start()
    run("distribute")
    [message] = server_down.messages
    assert "Open" in body(message) and "Secret" not in message.as_string()


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_the_user_and_password_are_given(server_down, settings, ann, acetone):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=tuple(given) == (b"library", b"invented"), handled=False)

    server_down.start(authenticator=check, auth_require_tls=False)
    settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "library", "mistyped"
    make_document(acetone)
    assert "535" in run("distribute")[1]
    settings.EMAIL_HOST_PASSWORD = "invented"
    assert "1 digest sent" in run("distribute")[1]


def test_the_link_asks_and_one_click_stops_with_no_sign_in(smtp, ann, acetone):
    choose(ann, "at_once")
    make_document(acetone)
    run("distribute")
    [message] = smtp.messages
    assert message["List-Unsubscribe-Post"] == "List-Unsubscribe=One-Click"
    path = re.fullmatch("<https://library.example.org(.+)>", message["List-Unsubscribe"].strip())[1]
    assert path in body(message) and path in body(message, "html")
    visitor = Client(enforce_csrf_checks=True)
    assert (
        "Stop the digest?" in visitor.get(path).text and get_or_create_subscription(ann).wants_mail
    )
    assert visitor.post(path[:-2] + "/").status_code == 404
    assert "is stopped" in visitor.post(path, {"List-Unsubscribe": "One-Click"}).text
    make_document(acetone)
    assert len(distributed()) == 1 and len(smtp.messages) == 1


def test_an_idle_round_only_reads(smtp, ann, acetone):
    for _ in range(2):  # The second notice waits for tomorrow.
        make_document(acetone)
        Schedule().do_round()
    with CaptureQueriesContext(connection) as queries:
        Schedule().do_round()
    assert len(smtp.messages) == 1
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
