from xml.etree import ElementTree

from django.test import Client

from catalog.documents.models import Document
from sdi.delivery.editing import get_or_create_subscription
from sdi.models import Notice
from tests.builders import make_document, run


def entries(person, part="title"):
    feed = ElementTree.fromstring(
        Client().get(get_or_create_subscription(person).feed_path).content
    )
    return [found.text for found in feed.iterfind(f"{{*}}entry/{{*}}{part}")]


def test_the_feed_gives_its_owners_notices_and_says_why(ann, reader, acetone):
    make_document((acetone, "A"), title="Drying")
    run("distribute")
    assert (entries(ann), entries(reader)) == (["Drying"], [])
    assert "Link A, sum 9: +9 Ketones ← Acetone" in entries(ann, "summary")[0]


def test_a_saved_search_says_what_matched_and_has_no_sum(ann, acetone):
    make_document(acetone)
    run("distribute")
    Notice.objects.update(links=[{"link": "A", "score": None, "reasons": [], "matched": ["Seals"]}])
    assert "<li>Link A: Seals</li>" in entries(ann, "summary")[0]


def test_no_character_breaks_the_feed(ann, acetone):
    make_document(acetone)
    run("distribute")
    Document.objects.update(title="<b>A\x01\x0b&\uffff]]>", journal="\x1b<script>")
    assert entries(ann) == ["<b>A &]]>"]
    assert "<script>" not in entries(ann, "summary")[0]


def test_the_feed_obeys_restriction_as_it_is_now(ann, acetone):
    make_document(acetone)
    run("distribute")
    Document.objects.update(restricted=True)
    assert entries(ann) == []


def test_renewing_ends_the_old_address_and_keeps_the_entries(client, ann, acetone):
    make_document(acetone)
    run("distribute")
    old, ids = get_or_create_subscription(ann).feed_path, entries(ann, "id")
    client.force_login(ann)
    page = client.post("/alerts/delivery/renew-feed/", follow=True)
    assert get_or_create_subscription(ann).feed_path in page.text
    assert Client().get(old).status_code == 404
    assert entries(ann, "id") == ids


def test_a_deactivated_person_gets_neither_feed_nor_mail(server_down, ann, acetone):
    make_document(acetone)
    run("distribute")
    ann.is_active = False
    ann.save()
    server_down.start()
    run("distribute")
    assert server_down.messages == []
    assert Client().get(get_or_create_subscription(ann).feed_path).status_code == 404


def test_a_digest_needs_an_address(as_reader, reader):
    assert "Give an address" in as_reader.post("/alerts/delivery/", {"frequency": "weekly"}).text
    as_reader.post("/alerts/delivery/", {"frequency": "weekly", "address": "r@example.org"})
    subscription = get_or_create_subscription(reader)
    assert (subscription.frequency, subscription.person.email) == ("weekly", "r@example.org")


def test_the_outbox_is_for_curators(as_indexer):
    assert as_indexer.get("/alerts/outbox/").status_code == 403
