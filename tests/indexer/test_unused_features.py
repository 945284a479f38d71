"""What a library does not use, it is not shown."""

from catalog.thesaurus.models import Preferences
from tests.builders import make_document, make_term


def test_searching_speaks_of_links_only_where_there_are_some(as_reader):
    seals, acetone = make_term("Seals"), make_term("Acetone")
    make_document(seals, acetone)
    said = {"/search/?q=Seals+AND+Acetone": "across links", "/search/guided/": "different links"}
    assert not any(words in as_reader.get(page).text for page, words in said.items())
    make_document((seals, "A"), (acetone, "A"))
    assert all(words in as_reader.get(page).text for page, words in said.items())


def test_volumes_of_entry_numbers_are_hidden_with_chemistry(as_reader):
    assert "Volume of entry numbers" in as_reader.get("/indexes/author/").text
    Preferences.objects.create(shows_chemistry=False)
    assert "Volume of entry numbers" not in as_reader.get("/indexes/author/").text


def test_the_list_of_terms_leaves_out_columns_that_say_nothing(as_curator):
    make_term("Seals")
    assert "column-vocabulary" not in as_curator.get("/admin/thesaurus/term/").text
    make_term("Acetone", vocabulary="chemicals")
    assert "column-vocabulary" in as_curator.get("/admin/thesaurus/term/").text
