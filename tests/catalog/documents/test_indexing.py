import pytest
from django.contrib.auth.models import AnonymousUser

from catalog.documents.editing.accessions import generate_accessions
from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import Document
from catalog.documents.queries import group_into_units, load_postings
from catalog.documents.visibility import visible_documents
from tests.builders import make_document, make_term, make_user

pytestmark = pytest.mark.django_db


def test_accession_numbers_continue_from_the_highest_plain_one():
    for accession in ("9", "1043", "2000-B", "ZZZ"):
        make_document(accession=accession)
    numbers = generate_accessions(reserved={"1045"})
    assert [next(numbers), next(numbers)] == ["1044", "1046"]


def test_a_term_with_no_link_holds_in_every_link():
    a, b, shared = make_term("A"), make_term("B"), make_term("Shared")
    document = make_document((a, "A"), (b, "B"), shared)
    by_link = group_into_units(load_postings([document.pk])[document.pk])
    assert {link: {each.term for each in unit} for link, unit in by_link.items()} == {
        "A": {a.pk, shared.pk},
        "B": {b.pk, shared.pk},
    }


def test_a_repeated_term_is_kept_once_and_stays_major():
    term, document = make_term("A"), make_document()
    set_indexing(
        {document.pk: [IndexingLine(term.pk, "A"), IndexingLine(term.pk, "a", major=True)]}
    )
    assert list(document.assignments.values_list("major", flat=True)) == [True]


def test_only_a_change_of_postings_is_due_for_alerts():
    term = make_term("A")
    document = make_document(term)
    assert document.alerts_due
    Document.objects.update(alerts_due=None)
    set_indexing({document.pk: [IndexingLine(term.pk, "a")]})
    assert Document.objects.get().alerts_due is None


def test_drafts_and_restricted_records_are_kept_from_readers(reader, indexer):
    public, secret = make_document(), make_document(restricted=True)
    make_document(status=Document.Status.DRAFT)
    listed = make_user("listed")
    secret.circulation.add(listed)
    assert list(visible_documents(AnonymousUser())) == list(visible_documents(reader)) == [public]
    assert list(visible_documents(listed)) == list(visible_documents(indexer)) == [public, secret]
