import pytest

from catalog.documents.editing.indexing import IndexingLine, set_indexing
from catalog.documents.models import InvalidTerm
from catalog.thesaurus.models import EntryTerm
from tests.builders import make_document, make_term, run

QUEUE = "/documents/review/"


@pytest.fixture
def seals(db, indexer):
    term = make_term("Seals")
    home = term.vocabulary_id
    set_indexing(
        {
            make_document().pk: [IndexingLine(None, "Seels", "A", vocabulary_id=home)],
            make_document().pk: [
                IndexingLine(None, "Bungs", vocabulary_id=home, proposed_by=indexer.pk),
                IndexingLine(None, "seels", vocabulary_id=home),
            ],
        }
    )
    return term


def decide(client, words, decision, **more):
    data = {"vocabulary": "main", "words": words, "decision": decision} | more
    return client.post(QUEUE, data, follow=True).text


def test_the_queue_goes_by_frequency_with_near_matches_and_proposers(as_curator, seals):
    page = as_curator.get(QUEUE).text
    assert page.index("Seels") < page.index(">Seals<") < page.index("proposed by indexer")
    assert "Seels" not in as_curator.get(QUEUE, {"show": "proposed"}).text


@pytest.mark.parametrize("kind", ["synonym", "hidden"])
def test_an_accepted_entry_posts_its_documents_in_their_links(as_curator, seals, kind):
    decide(as_curator, "Seels", kind, term=seals.pk)
    assert EntryTerm.objects.get().kind == kind
    assert list(seals.assignments.values_list("link", "typed")) == [("A", "Seels"), ("", "seels")]
    assert InvalidTerm.objects.get().proposed_by.username == "indexer"


def test_a_new_term_posts_on_the_broader_term_that_was_named(as_curator, seals):
    decide(as_curator, "Bungs", "narrower", label="seals")
    assert run("search", "term:Seals")[0] == "2\n"


def test_a_decision_is_not_made_twice(as_curator, seals):
    decide(as_curator, "Bungs", "term")
    assert "has been decided" in decide(as_curator, "Bungs", "synonym", term=seals.pk)


def test_rejected_words_leave_the_queue_but_not_their_documents(as_curator, seals):
    decide(as_curator, "Bungs", "reject")
    assert "Bungs" not in as_curator.get(QUEUE).text
    assert "Bungs" in as_curator.get(QUEUE, {"show": "rejected"}).text
    assert InvalidTerm.objects.filter(typed="Bungs").exists()
    decide(as_curator, "Bungs", "reopen")
    assert "Bungs" in as_curator.get(QUEUE).text
