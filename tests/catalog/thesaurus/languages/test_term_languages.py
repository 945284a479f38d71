import json

import pytest
from django.core.management import CommandError
from django.urls import reverse

from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.languages import clean_tag
from catalog.thesaurus import filing
from catalog.thesaurus.history.undo import undo
from catalog.thesaurus.languages.labels import Labels, use_language
from catalog.thesaurus.models import Change, Term, Vocabulary
from indexer.verify.version import rebuild_if_outdated
from sdi.forms import WeightedTermForm, build_term_formset
from sdi.profiles.weighted_terms import WeightedTerm

FOOD = """
:food a skos:Concept; skos:prefLabel "Food"@en, "Mat"@sv .
:egg a skos:Concept; skos:prefLabel "Eggs"@en, "Ägg"@sv; skos:broader :food;
    skos:altLabel "Hen fruit"@en, "Hönsägg"@sv, "Ovum"@la .
:beer a skos:Concept; skos:prefLabel "Beer"@en, "Öl"@sv; skos:broader :food .
:zest a skos:Concept; skos:prefLabel "Zest"@en; skos:broader :food .
"""


@pytest.mark.parametrize(
    ("language", "labels", "initials"),
    [
        ("sv", ["P9", "P10", "Zink", "Åkrar", "Ägg", "Öl"], "P P Z Å Ä Ö"),
        ("da", ["3 dage", "Sø kort", "Søen", "Æble", "Ål"], "# S S Æ Å"),
        ("cs-CZ", ["Cukr", "Čaj", "Hora", "Chata", "Ivan"], "C Č H CH I"),
        ("de", ["Ägypten", "Apfel", "Zink"], "A A Z"),
        ("ru", ["Иод", "Йод", "Яма", "DNA"], "И Й Я D"),
    ],
)
def test_labels_file_by_their_languages_alphabet(language, labels, initials):
    places = [filing.compute_place(label, language=language) for label in labels]
    assert places == sorted(places)
    assert [place.initial for place in places] == initials.split()


@pytest.mark.parametrize("language", ["sv", "es"])
def test_a_vocabulary_prints_in_the_order_of_its_language(library, language):
    labels = library.load_case(f"filing-{language}.txt", "--language", language).split()
    assert [row["term"] for row in library.report("thesaurus")] == labels
    library.run("verify")


def test_keys_are_made_again_for_another_version_of_icu(library):
    labels = library.load_case("filing-sv.txt", "--language", "sv").split()
    Term.objects.update(filing_key=b"old")
    Vocabulary.objects.update(icu_version="1.0")
    rebuild_if_outdated()
    assert [term.label for term in Term.objects.all()] == labels
    library.run("verify")


def test_language_tags_are_checked(library):
    assert [clean_tag(tag) for tag in ("EN_gb", "ger", "pt-BR")] == ["en-GB", "de", "pt-BR"]
    for tag in ("english", "xx", "en-", "én"):
        with pytest.raises(Refusal):
            clean_tag(tag)
    summary = library.load(':a a skos:Concept; skos:prefLabel "A"@en, "B"@xx .')
    assert any("not language codes" in warning and "xx" in warning for warning in summary.warnings)
    with pytest.raises(CommandError, match="not a language code"):
        library.report("thesaurus", "--language", "swedish")


def test_british_english_is_english(library):
    assert library.exports(library.load_case("en-gb.ttl"))
    assert Vocabulary.objects.get().language == "en"
    rows = library.report("thesaurus")
    assert [row["term"] for row in rows] == ["Colour", "Fibre", "Hue", "Stone", "Thread"]
    assert not any("language" in row for row in rows)
    assert str(Labels("en-US").show(library.term("Colour"))) == "Color"


def test_a_print_keeps_to_one_language_and_marks_the_rest(library):
    library.load(FOOD)
    library.load_documents(["Eggs", "Zest"])
    english = library.run("report", "thesaurus").out
    assert "Ovum [la]" in english
    assert "Hönsägg" not in english
    rows = library.report("thesaurus", "--language", "sv")
    assert [row["term"] for row in rows] == ["Hönsägg", "Mat", "Ovum", "Zest", "Ägg", "Öl"]
    assert [line["text"] for line in rows[1]["lines"]] == ["Zest [en]", "Ägg", "Öl"]
    assert rows[3]["language"] == "en"
    kinds = "dual-dictionary hierarchy validated-terms profile-form subject-index"
    for kind in kinds.split():
        printed = library.run("report", kind, "--language", "sv").out.replace("← Eggs", "")
        assert "Ägg" in printed, kind
        assert "Eggs" not in printed, kind


def test_decimal_notation_sorts_digit_by_digit(library):
    turtle = """:a a skos:Concept; skos:prefLabel "A"; skos:notation "621.4" .
        :b a skos:Concept; skos:prefLabel "B"; skos:notation "621.39" .
        :c a skos:Concept; skos:prefLabel "C"; skos:notation "63" ."""
    library.load(turtle)
    assert [row["term"] for row in library.report("hierarchy")] == ["C", "A", "B"]
    library.load(turtle, decimal_notation=True)
    assert [row["term"] for row in library.report("hierarchy")] == ["B", "A", "C"]


@pytest.mark.parametrize("name", ["text", "csv", "turtle"])
def test_decimal_notation_survives_an_export(library, name):
    library.load(FOOD, decimal_notation=True)
    path = library.folder / "exported"
    path.write_text(library.run("export_thesaurus", "--format", name).out)
    library.run("import_thesaurus", path, "--vocabulary", "copy")
    copy = Vocabulary.objects.get(slug="copy")
    assert (copy.decimal_notation, copy.terms.count() * 2) == (True, Term.objects.count())


def test_a_profiles_line_keeps_its_term_when_its_translation_is_ambiguous(library):
    library.load(""":a a skos:Concept; skos:prefLabel "Poison"@en, "Gift"@sv .
        :b a skos:Concept; skos:prefLabel "Gift"@en .""")
    poison = library.term("Poison")
    with use_language("sv"):
        line = build_term_formset([WeightedTerm((poison,), 1)]).forms[0].initial
        form = WeightedTermForm(line, roles=[])
        assert form.is_valid()
        assert (line["term"], form.interest.terms, form.exchanged_for) == ("Gift", (poison,), "")


def test_a_persons_choice_reaches_every_page(library, as_curator, curator):
    library.load(FOOD)
    profile = {"user": curator.username, "name": "P", "hit_level": 1}
    path = library.folder / "profile.jsonl"
    path.write_text(json.dumps(profile | {"terms": [{"term": "Food", "weight": 1}]}))
    library.run("import_profiles", path)
    library.load_documents(["Eggs"])
    library.run("distribute")
    as_curator.post(reverse("thesaurus:language"), {"language": "sv"})

    document = Document.objects.get()
    expected = {
        reverse("thesaurus:browse", query={"letter": "Ä"}): "Z Å Ä Ö Ä 1 entry Ägg",
        reverse("thesaurus:browse", query={"letter": "H"}): "Hönsägg SEE Ägg",
        reverse("thesaurus:branch", args=[library.term("Food").pk]): "Mat Zest [en] Ägg Öl",
        library.term("Eggs").get_absolute_url(): "Mat › Ägg",
        reverse("search:results", query={"q": "term:Food"}): "Mat ← Ägg",
        document.get_absolute_url(): "Mat ← Ägg",
        reverse("sdi:inbox"): "Mat ← Ägg",
        reverse("search:results", query={"q": "eggs"}): "Searched for Ägg (term or words)",
    }
    for address, words in expected.items():
        assert words in library.read(as_curator, address)
    form = as_curator.get(reverse("documents:edit", args=[document.pk]))
    assert 'value="Ägg"' in form.text
    [offer] = as_curator.get(reverse("thesaurus:complete"), {"q": "bee"}).json()["results"]
    assert (offer["label"], offer["parents"]) == ("Öl", ["Mat"])
    offers = as_curator.get(reverse("search:complete"), {"q": "bee"}).text
    assert json.dumps("Öl") in offers
    editor = as_curator.get(reverse("sdi:new_profile"), {"term": library.term("Eggs").pk})
    assert editor.text.count('value="Ägg"') == 2
    options = as_curator.get(reverse("reports:options", args=["thesaurus"]))
    assert options.context["order"].make_index().selection.labels.language == "sv"


def test_choosing_a_language_leads_to_no_other_site(library, client, curator):
    library.load(FOOD)
    client.force_login(curator)
    chosen = {"language": "sv", "next": "//elsewhere.example/"}
    assert client.post(reverse("thesaurus:language"), chosen).url == reverse("thesaurus:browse")
    assert client.post(reverse("thesaurus:language"), {"language": "?"}).status_code == 400


def test_a_translation_that_is_another_terms_label_is_not_put_in_a_form(library):
    library.load(""":a a skos:Concept; skos:prefLabel "Poison"@en, "Gift"@de .
        :b a skos:Concept; skos:prefLabel "Gift"@en, "Geschenk"@de .""")
    labels = Labels("de").find_typable_labels(Term.objects.all())
    assert list(labels.values()) == ["Geschenk", "Poison"]


def test_a_curator_translates_in_a_grid(library, as_curator):
    library.load(FOOD)
    zest, beer = library.term("Zest"), library.term("Beer")
    address = reverse("thesaurus:translate", query={"language": "sv", "missing": 1})
    assert [row["term"] for row in as_curator.get(address).context["rows"]] == [zest]
    rows = {"term": [zest.pk, beer.pk], f"label-{zest.pk}": "Skal", f"label-{beer.pk}": "Pilsner"}

    stale = as_curator.post(address, rows)
    assert "changed this to “Öl”" in stale.text
    assert 'value="Skal"' in stale.text
    assert library.exports(FOOD)

    as_curator.post(address, rows | {f"before-{beer.pk}": "Öl"})
    library.load(FOOD, mode="edition")
    assert [str(Labels("sv").show(term)) for term in (zest, beer)] == ["Skal", "Pilsner"]
    library.run("verify")
    undo(Change.objects.get(description__startswith="Translated"), None)
    assert [str(Labels("sv").show(term)) for term in (zest, beer)] == ["Zest [en]", "Öl"]


def test_a_visitors_choice_is_kept_in_the_browser(library, client, curator, settings):
    settings.PUBLIC_CATALOGUE = True
    library.load(FOOD)
    client.post(reverse("thesaurus:language"), {"language": "sv"})
    assert library.read(client, reverse("thesaurus:tree")).startswith("Thesaurus tree Mat 3")
    found = client.get("/api/v1/terms", {"q": "Eggs", "lang": "sv"}).json()["results"]
    assert [(term["term"], term["label"]) for term in found] == [("Eggs", "Ägg")]
