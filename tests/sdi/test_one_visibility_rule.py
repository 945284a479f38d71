"""Who gets a notice follows from `visible_documents`, whatever that says."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.accounts.groups import get_or_create_users
from catalog.documents.visibility import visible_documents
from sdi import distribution
from tests.builders import make_document
from tests.sdi.builders import distributed, make_profile


def list_notified():
    return [(notice["user"], notice["accession"]) for notice in distributed()]


def test_what_the_rule_hides_from_one_person_makes_no_notice(reader, curator, seals, monkeypatch):
    def hide_patents_from_the_reader(user):
        documents = visible_documents(user)
        if user == reader:
            return documents.exclude(type__startswith="patent")
        return documents

    monkeypatch.setattr(distribution, "visible_documents", hide_patents_from_the_reader)
    make_profile(reader, (seals, 9))
    make_profile(curator, (seals, 9))
    make_document(seals, accession="1", type="patent")
    make_document(seals, accession="2")
    assert list_notified() == [("curator", "1"), ("reader", "2"), ("curator", "2")]


def test_a_person_who_sees_nothing_gets_no_notice(reader, seals, monkeypatch):
    monkeypatch.setattr(
        distribution, "visible_documents", lambda user: visible_documents(user).none()
    )
    make_profile(reader, (seals, 9))
    make_document(seals)
    assert list_notified() == []


def test_owners_are_checked_together(seals):
    for owner in get_or_create_users(f"reader{number}" for number in range(120)).values():
        make_profile(owner, (seals, 9))
    make_document(seals)
    with CaptureQueriesContext(connection) as queries:
        assert len(distribution.distribute()) == 120
    assert len(queries) < 25
