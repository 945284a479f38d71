"""Monthly bulletins, mailed to a real SMTP server on loopback."""

import subprocess
import sys
from datetime import UTC, date, datetime, timedelta
from io import BytesIO

import pikepdf
import pytest
from django.urls import reverse
from django.utils import timezone

from catalog.accounts.models import User
from catalog.documents.models import Document
from catalog.jobs.periodic import PERIODIC_WORK
from sdi.bulletins import editing, emails, mailer, queries
from sdi.bulletins.mailer import send_due_bulletins
from sdi.bulletins.models import BulletinMessage, MonthlyBulletin
from sdi.bulletins.months import get_month_before, get_this_month
from sdi.delivery.queries import CLAIM_TIMEOUT
from tests.builders import make_document, make_entry, make_user, run
from tests.libraries import same_library
from tests.sdi.delivery.mail_server import body

pytestmark = pytest.mark.slow

MAY = date(2025, 5, 1)
LIST = "/alerts/bulletins/"


@pytest.fixture
def go_to(monkeypatch):
    def set_day(year, month, day):
        now = datetime(year, month, day, 12, tzinfo=UTC)
        monkeypatch.setattr(timezone, "now", lambda: now)

    set_day(2025, 6, 3)
    return set_day


@pytest.fixture
def bulletin(db, go_to):
    return make_bulletin(MAY, "ann", "bob", day=3)


def make_bulletin(month, *names, **fields):
    people = [User.objects.create(username=name, email=f"{name}@example.org") for name in names]
    bulletin = MonthlyBulletin(first_month=month, format="text", **fields)
    editing.save_bulletin(bulletin, people)
    make_document(title="Zinc roofing", accessioned=month)
    return bulletin


def send():
    return send_due_bulletins(retry_now=True)


def read_all(message):
    (attachment,) = message.iter_attachments()
    return body(message) + attachment.get_content()


def list_subjects(smtp, name="ann"):
    return [message["Subject"] for message in smtp.messages if message["To"].startswith(name)]


def test_an_issue_goes_on_its_day_and_only_once(smtp, bulletin, go_to):
    make_document(title="Too early", accessioned=date(2025, 4, 30))
    make_document(title="Last of May", accessioned=date(2025, 5, 31))
    make_document(title="Too late", accessioned=date(2025, 6, 1))
    go_to(2025, 6, 2)
    assert send().sent == 0
    go_to(2025, 6, 3)
    assert "2 bulletins sent." in run("distribute")[1]
    go_to(2025, 7, 2)
    assert send().sent == 0
    assert smtp.recipients == ["ann@example.org", "bob@example.org"]
    text = read_all(smtp.messages[0])
    assert "Last of May" in text and "KWIC INDEX" in text and "1 May 2025 to 31 May 2025" in text
    assert "Too " not in text


def test_the_schedule_attaches_a_pdf(smtp, db):
    month = get_month_before(get_this_month())
    make_bulletin(month, "ann")
    MonthlyBulletin.objects.update(format="pdf")
    PERIODIC_WORK["send bulletins"]()
    (attachment,) = smtp.messages[0].iter_attachments()
    assert attachment.get_filename() == f"new-accessions-{month:%Y-%m}.pdf"
    with pikepdf.open(BytesIO(attachment.get_content())) as pdf:
        assert len(pdf.pages) == 2


def test_each_gets_what_they_may_see_at_the_time_of_sending(server_down, bulletin):
    ann = User.objects.get(username="ann")
    secret = make_document(title="Secret alloy", accessioned=MAY)
    assert send().waiting == 2
    Document.objects.filter(pk=secret.pk).update(restricted=True)
    secret.circulation.add(ann)
    smtp = server_down.start()
    assert send().sent == 2
    to_ann, to_bob = map(read_all, sorted(smtp.messages, key=lambda message: message["To"]))
    assert "Secret alloy" in to_ann
    assert "alloy" not in to_bob.lower() and "1 new accession." in to_bob


def test_each_gets_the_subjects_in_their_language(smtp, bulletin, seals):
    make_entry("Dichtungen", seals, kind="translation", language="de")
    make_document(seals, accessioned=MAY)
    User.objects.filter(username="bob").update(term_language="de")
    send()
    to_ann, to_bob = map(read_all, smtp.messages)
    assert "Subjects: Seals" in to_ann and "Subjects: Dichtungen" in to_bob


def test_nothing_is_sent_when_the_search_finds_nothing(smtp, bulletin):
    MonthlyBulletin.objects.update(query="title:copper")
    assert send().lines == []
    assert {message.state for message in BulletinMessage.objects.all()} == {"empty"}


def test_missed_months_each_get_their_issue(smtp, bulletin, go_to):
    make_document(accessioned=date(2025, 12, 31))
    go_to(2026, 1, 20)
    send()
    assert list_subjects(smtp) == ["New accessions, May 2025", "New accessions, December 2025"]
    assert bulletin.issues.count() == 8


def test_a_document_released_late_is_in_the_next_issue(smtp, bulletin, go_to):
    make_document(title="Slow draft", accessioned=MAY, status="draft")
    send()
    Document.objects.update(status="released")
    go_to(2025, 7, 3)
    send()
    may, june = read_all(smtp.messages[0]), read_all(smtp.messages[-1])
    assert "Slow draft" not in may
    assert june.count("Slow draft") >= 2 and "Zinc" not in june


def test_a_pause_ends_in_one_issue_with_everything(smtp, bulletin, go_to):
    bulletin.paused = True
    editing.save_bulletin(bulletin, [])
    make_document(title="July rain", accessioned=date(2025, 7, 9))
    go_to(2025, 8, 10)
    assert send().sent == 0
    bulletin.paused = False
    editing.save_bulletin(bulletin, [])
    send()
    assert list_subjects(smtp) == ["New accessions, July 2025"]
    assert "Zinc" in body(smtp.messages[0]) and "July rain" in body(smtp.messages[0])


def test_saving_a_stale_copy_does_not_repeat_an_issue(smtp, bulletin):
    send()
    editing.save_bulletin(bulletin, [])
    assert send().sent == 0


def test_a_refused_address_waits_and_holds_nobody_up(smtp, bulletin):
    smtp.refused.add("ann@example.org")
    assert "550 No such mailbox" in send().warnings[0]
    User.objects.filter(username="ann").update(email="")
    assert send().warnings == ["ann has no e-mail address."]
    User.objects.filter(username="ann").update(email="ann@example.net")
    send()
    assert smtp.recipients == ["bob@example.org", "ann@example.net"]


def test_a_message_that_the_server_turns_down_goes_again(smtp, bulletin, monkeypatch):
    async def turn_down(server, session, envelope):
        return "451 Try later"

    with monkeypatch.context() as patch:
        patch.setattr(smtp, "handle_DATA", turn_down)
        assert send().waiting == 2
    assert send().sent == 2


def test_a_lost_answer_is_left_to_a_curator(smtp, bulletin, monkeypatch, client):
    async def hang_up(server, session, envelope):
        server.transport.abort()
        return "250 OK"

    with monkeypatch.context() as patch:
        patch.setattr(smtp, "handle_DATA", hang_up)
        send()
    assert "for ann may not have arrived" in send().warnings[0]
    assert smtp.messages == []
    client.force_login(make_user("cy", "Curators"))
    assert "May not have arrived" in client.get(LIST).text
    assert "2 copies of a monthly bulletin" in client.get("/admin/").text
    to_ann, to_bob = queries.get_doubtful_messages()
    client.post(reverse("sdi:settle_bulletin", args=[to_ann.pk]), {"again": ""})
    client.post(reverse("sdi:settle_bulletin", args=[to_bob.pk]), {"arrived": ""})
    assert send().warnings == []
    assert [message["Message-ID"] for message in smtp.messages] == [to_ann.message_id]


def test_a_run_that_lost_its_claim_sends_nothing(smtp, bulletin, monkeypatch, go_to):
    def print_so_slowly_that_another_run_takes_over(*arguments):
        monkeypatch.setattr(mailer, "print_issue", emails.print_issue)
        go_to(2025, 6, 4)
        assert send().sent == 2
        return b"late"

    monkeypatch.setattr(mailer, "print_issue", print_so_slowly_that_another_run_takes_over)
    assert send().sent == 0
    assert len(smtp.messages) == 2


def test_a_broken_search_holds_the_issue_until_it_is_corrected(smtp, bulletin):
    MonthlyBulletin.objects.update(query="term:Nonesuch")
    assert "cannot be made" in send().warnings[0]
    MonthlyBulletin.objects.update(query="title:zinc")
    assert send().sent == 2


def test_a_file_that_is_too_large_becomes_a_link(smtp, bulletin, monkeypatch):
    monkeypatch.setattr(emails, "MAX_ATTACHMENT_BYTES", 10)
    send()
    assert not list(smtp.messages[0].iter_attachments())
    assert "/indexes/bulletin/?q=&since=2025-05-01&until=2025-05-31" in body(smtp.messages[0])


def test_the_link_stops_it_for_good(smtp, bulletin, client, go_to):
    send()
    link = smtp.messages[0]["List-Unsubscribe"].strip(" <>")
    assert link in body(smtp.messages[0])
    path = link.removeprefix("https://library.example.org")
    assert "Stop the bulletin?" in client.get(path).text
    assert "is stopped" in client.post(path).text
    editing.save_bulletin(bulletin, User.objects.all())
    make_document(accessioned=date(2025, 6, 9))
    go_to(2025, 7, 3)
    send()
    assert smtp.recipients[2:] == ["bob@example.org"]


def test_waiting_mail_is_dropped_for_those_who_stop_or_leave(server_down, bulletin):
    send()
    editing.stop_bulletin(bulletin.recipients.first())
    User.objects.filter(username="bob").update(is_active=False)
    smtp = server_down.start()
    assert (send().waiting, smtp.messages) == (0, [])


def test_a_curator_sets_it_up_and_a_reader_subscribes(smtp, db, go_to, client):
    curator = make_user("cy", "Curators", email="cy@example.org")
    reader = make_user("di", email="di@example.org")
    make_document(accessioned=MAY)
    settings = {"name": "Metals", "day": 1, "format": "text", "paper": "a4", "is_open": "on"}
    client.force_login(curator)
    new = settings | {"start": "2025-05-01", "people": [curator.pk]}
    answer = client.post(f"{LIST}new/", new | {"day": 31, "query": "(zinc"})
    assert set(answer.context["form"].errors) == {"day", "query"}
    client.post(f"{LIST}new/", new)
    bulletin = MonthlyBulletin.objects.get()
    client.force_login(reader)
    client.post(f"{LIST}{bulletin.pk}/choose/", {"subscribe": ""})
    assert "You get it." in client.get(LIST).text
    client.force_login(curator)
    client.post(bulletin.get_absolute_url(), settings | {"listed": [curator.pk]})
    send()
    assert smtp.recipients == ["di@example.org"]
    assert client.get(bulletin.get_absolute_url()).context["issues"][0].sent_count == 1


def test_a_closed_bulletin_is_not_offered(bulletin, client):
    MonthlyBulletin.objects.update(is_open=False)
    client.force_login(make_user("di"))
    assert "New accessions" not in client.get(LIST).text
    assert client.post(f"{LIST}{bulletin.pk}/choose/", {"subscribe": ""}).status_code == 404


@pytest.mark.slow
@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("step", "doubts"), [("handle_RCPT", 0), ("handle_DATA", 1)])
def test_a_killed_run_neither_loses_nor_repeats(smtp, settings, monkeypatch, step, doubts):
    make_bulletin(get_month_before(get_this_month()), "ann", "bob")
    handle = getattr(smtp, step)

    async def kill_and_handle(server, session, envelope, *rest):
        process.kill()
        return await handle(server, session, envelope, *rest)

    async def kill_at_recipient(server, session, envelope, address, options):
        return await kill_and_handle(server, session, envelope, address, options)

    server = {"DUALDEX_SMTP_HOST": "127.0.0.1", "DUALDEX_SMTP_PORT": str(smtp.port)}
    command = [sys.executable, "manage.py", "distribute"]
    with monkeypatch.context() as patch:
        patch.setattr(smtp, step, kill_and_handle if doubts else kill_at_recipient)
        process = subprocess.Popen(command, env=same_library() | server, cwd=settings.BASE_DIR)
        assert process.wait(120) == -9
    send()
    later = timezone.now() + CLAIM_TIMEOUT + timedelta(seconds=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    send()
    assert sorted(smtp.recipients) == ["ann@example.org", "bob@example.org"]
    assert queries.get_doubtful_messages().count() == doubts
