from types import SimpleNamespace

import pytest
from django.core.management import CommandError

from catalog.thesaurus.models import EntryTerm
from tests.builders import make_document, make_entry, make_term, run

pytestmark = pytest.mark.django_db


def found(query, *options):
    return run("search", query, *options)[0].split()


@pytest.fixture(autouse=True)
def terms():
    ketones, seals, testing = make_term("Ketones"), make_term("Seals"), make_term("Testing")
    acetone = make_term("Acetone", ketones, synonyms=["Propanone"], short_code="AC")
    make_document((acetone, "A", "1"), (seals, "B"), testing, accession="1", year=1966)
    make_document((acetone, "A"), (seals, "A"), accession="2", year=1967)
    make_document(ketones, accession="10")
    return SimpleNamespace(acetone=acetone, seals=seals)


def test_a_term_finds_what_posts_on_it_and_only_does_not():
    assert found("term:Ketones") == ["1", "2", "10"]
    assert found("only:Ketones") == ["10"]
    assert found("term:Ketones", "--count") == ["3"]


def test_terms_must_share_a_link_unless_asked_otherwise():
    assert found("term:Ketones AND term:Seals") == ["2"]
    assert found("term:Ketones AND term:Seals", "--any-link") == ["1", "2"]


def test_a_term_with_no_link_holds_in_every_link():
    assert found("term:Testing AND term:Seals") == ["1"]
    assert found("NOT term:Testing") == ["2", "10"]


def test_not_applies_within_a_link():
    assert found("term:Ketones NOT term:Seals") == ["1", "10"]
    assert found("term:Ketones NOT term:Seals", "--any-link") == ["10"]


def test_a_role_holds_for_generic_postings():
    assert found('term:"Ketones"/1') == ["1"]
    with pytest.raises(CommandError, match="no role “7”"):
        found("term:Ketones/7")


def test_entry_terms_and_codes_are_exchanged(terms):
    make_entry("Acetone seals", terms.acetone, terms.seals, kind=EntryTerm.Kind.PART)
    assert found("propanone") == found("code:ac") == ["1", "2"]
    assert found('term:"Acetone seals"') == ["2"]


def test_an_unknown_term_is_refused_with_near_matches():
    with pytest.raises(CommandError, match='Did you mean term:"Ketones"'):
        found("term:Keytones")
