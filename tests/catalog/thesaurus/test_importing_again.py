import pytest

from catalog.formats.thesaurus.records import Deletion, Thesaurus
from catalog.thesaurus.importing.importer import import_thesaurus, store_thesaurus
from catalog.thesaurus.models import EntryTerm, Relation, Term
from tests.builders import make_document, make_entry, make_term

pytestmark = pytest.mark.django_db


def entry_labels():
    return set(EntryTerm.objects.values_list("label", flat=True))


def test_a_new_edition_withdraws_its_own_and_keeps_a_curators():
    import_thesaurus(b"Seals\n UF Sealants\n PO Parts")
    make_entry("Closures", Term.objects.get(label="Seals"))
    import_thesaurus(b"Seals\n UF Packings\n PO Fittings")
    assert entry_labels() == {"Packings", "Closures"}
    assert Relation.objects.get().target.label == "Fittings"


def test_a_file_of_synonyms_alone_leaves_the_hierarchy():
    import_thesaurus(b"Seals\n PO Parts")
    import_thesaurus(b"Seals\n UF Sealants")
    assert Relation.objects.count() == 1


def test_a_supplement_on_a_few_terms_only_adds():
    import_thesaurus(b"Seals\n UF Sealants\nStraps\nBelts")
    import_thesaurus(b"Seals\n UF Packings")
    assert entry_labels() == {"Sealants", "Packings"}


def test_deletions_remove_all_but_a_term_in_use():
    parts = make_term("Parts")
    make_document(make_term("Seals", parts, synonyms=["Sealants"]))
    make_term("Straps", term_code=1234567)
    deletions = [
        Deletion("term", "Seals"),
        Deletion("term", term_code=1234567),
        Deletion("post_on", "Seals", other_label="Parts"),
        Deletion("synonym", "Seals", other_label="sealants"),
        Deletion("term", "Belts", line=5),
    ]
    kept, unknown = store_thesaurus(Thesaurus(deletions=deletions), parts.vocabulary).warnings
    assert "“Seals” is kept" in kept
    assert unknown.startswith("Line 5: There is nothing to delete")
    assert [term.label for term in Term.objects.all()] == ["Parts", "Seals"]
    assert not Relation.objects.exists() and not entry_labels()
