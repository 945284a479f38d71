from catalog.thesaurus.importing.importer import import_thesaurus
from catalog.thesaurus.models import Term
from sdi.distribution import distribute
from tests.builders import make_document, make_user
from tests.sdi.builders import make_profile, make_search

TREES = b"Digestive;C06\nSwallowing;C06.1\nReflux;C06.1.1\nThroat;C09\nSwallowing;C09.1\n"


def test_alerts_and_explanations_keep_to_the_tree(as_reader):
    import_thesaurus(TREES)
    for label in ("Digestive", "Throat"):
        make_profile(make_user(label), (Term.objects.get(label=label), 9), name=label)
        make_search(make_user(f"{label}-search"), f"q=term:{label}", name=f"{label} search")
    make_document(Term.objects.get(label="Reflux"))
    names = {notice.profile.name for notice in distribute()}
    assert names == {"Digestive", "Digestive search"}

    page = as_reader.get("/search/", {"q": "term:Digestive OR term:Throat"}).text
    assert "Digestive ← Reflux" in page
    assert "Throat ← Reflux" not in page
