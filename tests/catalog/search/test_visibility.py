"""Whatever `visible_documents` says, search and everything else follow at once."""

from datetime import date

import pytest
from django.contrib.auth.models import AnonymousUser
from django.db import connection, transaction
from django.db.models.functions import Now
from django.http import QueryDict
from django.test import Client
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.accounts.tokens.authentication import issue_token
from catalog.documents import change_stamp, visibility
from catalog.documents.editing.records import delete_documents
from catalog.documents.models import Assignment, Document
from catalog.documents.visibility import released_documents, visible_documents
from catalog.reports.selection import select_documents
from catalog.search import scope
from tests.builders import make_document, make_term, make_user

pytestmark = pytest.mark.django_db

FIELDS = st.fixed_dictionaries(
    {"status": st.sampled_from(Document.Status.values), "restricted": st.booleans()}
)
ACTIONS = st.sampled_from(["add", "update", "circulate", "uncirculate", "delete", "roll back"])
STEPS = st.lists(st.tuples(ACTIONS, st.integers(0, 9), st.integers(0, 1), FIELDS), max_size=10)


def assert_bitmaps_match(users):
    assert set(scope.released()) == {document.pk for document in released_documents()}
    for user in users:
        assert set(scope.visible(user)) == {document.pk for document in visible_documents(user)}


@settings(max_examples=30, deadline=None, suppress_health_check=list(HealthCheck))
@given(steps=STEPS)
def test_the_bitmaps_equal_the_querysets_after_any_writes(indexer, curator, steps):
    with transaction.atomic():
        readers = [make_user("first"), make_user("second")]
        users = [AnonymousUser(), indexer, curator, *readers]
        make_document(restricted=True)
        for action, position, reader_number, fields in steps:
            assert_bitmaps_match(users)
            documents = list(Document.objects.all())
            if action == "add" or not documents:
                make_document(**fields)
                continue
            document = documents[position % len(documents)]
            selected = Document.objects.filter(pk=document.pk)
            if action == "update":
                selected.update(**fields)
            elif action == "circulate":
                document.circulation.add(readers[reader_number])
            elif action == "uncirculate":
                document.circulation.clear()
            elif action == "delete":
                delete_documents(selected)
            else:
                with transaction.atomic():
                    selected.update(**fields)
                    assert_bitmaps_match(users)
                    transaction.set_rollback(True)
        assert_bitmaps_match(users)
        transaction.set_rollback(True)


def hide_memos(user):
    return released_documents().exclude(type="Memo")


@pytest.mark.parametrize("group", [None, "Readers", "Indexers", "Curators"])
def test_a_change_to_the_rule_alone_hides_a_type_everywhere(group, monkeypatch, settings):
    settings.PUBLIC_CATALOGUE = True
    seals = make_term("Seals")
    make_document(seals, title="Open report", type="Report")
    make_document(seals, title="Open patent", type="Patent")
    memo = make_document(seals, title="Secret plan", type="Memo")
    user = AnonymousUser()
    client = Client()
    if group:
        user = make_user("someone", group)
        client = Client(headers={"Authorization": f"Bearer {issue_token(user, 'Tests')}"})
        client.force_login(user)
    addresses = [
        "/search/?q=Seals",
        "/search/export/?q=Seals&format=jsonl",
        "/api/v1/search?q=Seals",
        "/api/v1/documents",
        f"/api/v1/documents/{memo.accession}",
        memo.get_absolute_url(),
    ]
    for address in addresses:
        assert b"Secret plan" in client.get(address).getvalue(), address

    # As if its source had been edited: every module that has imported it sees the change.
    monkeypatch.setattr(visibility.visible_documents, "__code__", hide_memos.__code__)

    for address in addresses:
        assert b"Secret plan" not in client.get(address).getvalue(), address
    results = client.get("/search/?q=Seals")
    assert results.context["count"] == 2
    assert "Patent" in results.text and "Memo" not in results.text
    assert scope.count_postings([seals.pk], user) == {seals.pk: 2}
    assert memo not in select_documents(QueryDict(), user).documents


def test_a_rule_that_reads_another_table_is_never_stale(monkeypatch, reader):
    secret = make_term("Secret")
    document = make_document()
    rule = released_documents().exclude(assignments__term=secret)
    monkeypatch.setattr(visibility, "visible_documents", lambda user: rule)
    assert list(scope.visible(reader)) == [document.pk]
    Assignment.objects.create(document=document, term=secret)
    assert not scope.visible(reader)


def test_a_rule_that_reads_the_clock_is_not_cached():
    by_clock = Document.objects.filter(accessioned__lt=Now())
    by_date = Document.objects.filter(accessioned__lt=date(1967, 8, 31))
    assert not change_stamp.covers_query(str(by_clock.values("pk").query))
    assert change_stamp.covers_query(str(by_date.values("pk").query))


def test_a_rule_may_show_nothing(monkeypatch, reader):
    make_document()
    monkeypatch.setattr(visibility, "visible_documents", lambda user: Document.objects.none())
    assert not scope.visible(reader)


def test_an_unchanged_collection_costs_one_query(reader, django_assert_num_queries):
    document = make_document()
    scope.visible(reader).clear()  # The caller has a copy of its own.
    with django_assert_num_queries(1):
        assert list(scope.visible(reader)) == [document.pk]


def test_nothing_is_cached_while_a_trigger_is_missing(reader):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP TRIGGER stamp_update ON documents_document")
        else:
            cursor.execute("DROP TRIGGER stamp_documents_document_update")
    make_document()
    assert scope.visible(reader)
    Document.objects.update(restricted=True)
    assert not scope.visible(reader)


@pytest.mark.django_db(transaction=True)
def test_each_committed_write_is_seen():
    document = make_document()
    for is_restricted in (True, False, True, False):
        with transaction.atomic():
            Document.objects.update(restricted=not is_restricted)
            scope.visible(AnonymousUser())
            Document.objects.update(restricted=is_restricted)
        assert (document.pk not in scope.visible(AnonymousUser())) == is_restricted
