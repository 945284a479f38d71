import pyoxigraph
import pytest

from catalog.accounts.tokens.authentication import issue_token
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.rename import plan_rename
from catalog.thesaurus.models import EntryTerm
from tests.builders import make_entry

TURTLE = {"Accept": "text/turtle"}


def labels(terms):
    return [each["term"] for each in terms]


def test_words_are_looked_up_and_completed(call, reader, terms):
    make_entry("Solvent seals", terms.acetone, terms.seals, kind=EntryTerm.Kind.PART)
    found = call(reader, "GET /terms/lookup?q=propanone").json()
    assert (found["outcome"], labels(found["terms"])) == ("exchanged", ["Acetone"])
    assert labels(call(reader, "GET /terms/lookup?q=Acetoen").json()["did_you_mean"]) == ["Acetone"]
    (completed,) = call(reader, "GET /terms/complete?q=solv").json()["results"]
    assert (completed["via"], labels(completed["terms"])) == ("Solvent seals", ["Acetone", "Seals"])


def test_a_term_comes_with_its_cluster(call, reader, terms):
    term = call(reader, f"GET /terms/{terms.acetone.pk}").json()
    assert (labels(term["broader"]), term["entry_terms"][0]["label"]) == (["Ketones"], "Propanone")
    assert labels(call(reader, f"GET /terms?uri={term['uri']}").json()["results"]) == ["Acetone"]


def test_a_suggestion_says_why(call, indexer, terms):
    found = call(indexer, "POST /suggestions", {"title": "Boiling of propanone"}).json()["results"]
    assert (found[0]["term"], found[0]["excerpt"]["marked"]) == ("Acetone", "propanone")


@pytest.mark.parametrize(
    "media_type",
    ["text/turtle", "application/rdf+xml", "application/n-triples", "application/ld+json"],
)
def test_a_terms_address_gives_skos(as_reader, terms, media_type):
    accept = {"Accept": f"text/html;q=0.5, {media_type};charset=utf-8"}
    response = as_reader.get(terms.acetone.get_absolute_url(), headers=accept)
    assert response["Content-Type"].startswith(media_type)
    assert "Accept" in response["Vary"]
    said = pyoxigraph.parse(response.content, pyoxigraph.RdfFormat.from_media_type(media_type))
    assert {"Acetone", terms.ketones.uri} <= {each.object.value for each in said}


@pytest.mark.parametrize("accept", ["*/*", "text/html,application/xml;q=0.9,*/*;q=0.8", ""])
def test_a_browser_gets_the_page_which_shows_the_address(as_reader, terms, accept):
    address = terms.acetone.get_absolute_url()
    response = as_reader.get(address, headers={"Accept": accept})
    assert f">http://testserver{address}<" in response.text
    assert "Accept" in response["Vary"]


def test_a_type_that_is_not_offered_is_answered_with_those_that_are(as_reader, terms):
    response = as_reader.get(terms.seals.get_absolute_url(), headers={"Accept": "image/png"})
    assert (response.status_code, "text/turtle" in response.text) == (406, True)


def test_the_address_outlasts_a_rename_and_a_merge(as_reader, terms):
    address = f"{terms.seals.get_absolute_url()}?format=turtle"
    apply_plan(plan_rename(terms.seals, "Gaskets"), None)
    assert 'prefLabel "Gaskets"' in as_reader.get(address).text
    terms.seals.refresh_from_db()
    apply_plan(plan_merge(terms.seals, terms.acetone), None)
    assert 'prefLabel "Acetone"' in as_reader.get(address, follow=True).text


def test_in_a_private_catalogue_the_address_takes_a_token(client, reader, terms):
    address = terms.seals.get_absolute_url()
    assert client.get(address, headers=TURTLE).status_code == 302
    bearing = TURTLE | {"Authorization": f"Bearer {issue_token(reader, 'Harvest')}"}
    assert "Seals" in client.get(address, headers=bearing).text


def test_editorial_notes_stay_with_the_curators(as_indexer, as_curator, terms):
    terms.seals.notes.create(kind="editorial", text="Ask the committee")
    for address in (terms.seals.get_absolute_url(), f"/api/v1/terms/{terms.seals.pk}"):
        assert "committee" not in as_indexer.get(address, headers=TURTLE).text
        assert "committee" in as_curator.get(address, headers=TURTLE).text
