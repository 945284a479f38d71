import pytest
from django.urls import reverse

from catalog.reports.indexes.kwic_titles import KwicTitles
from catalog.thesaurus.models import Preferences
from tests.builders import make_document, make_term

GALLERY = "/indexes/"


def address(kind, format_name):
    return reverse("reports:download", args=[kind, format_name])


def test_a_pdf_downloads(as_reader):
    make_document(make_term("Seals"))
    response = as_reader.get(address("dual-dictionary", "pdf"))
    assert response["Content-Disposition"].startswith('attachment; filename="dual-dictionary-')
    assert response.getvalue().startswith(b"%PDF")


@pytest.mark.parametrize("kind", ["dual-dictionary", "kwic-titles"])
def test_a_reader_prints_only_what_they_may_see(as_reader, as_indexer, kind):
    make_document(make_term("Seals"), title="Seals")
    make_document(make_term("Secrets"), title="Secrets", restricted=True)
    assert b"Secrets" not in as_reader.get(address(kind, "text")).getvalue()
    assert b"Secrets" in as_indexer.get(address(kind, "text")).getvalue()


def test_invalid_terms_are_for_indexers(as_reader, as_indexer):
    make_document()
    assert "Invalid terms" not in as_reader.get(GALLERY).text
    assert "Invalid terms" in as_indexer.get(GALLERY).text
    assert as_reader.get(address("invalid-terms", "text")).status_code == 403
    assert "no invalid terms" in as_indexer.get(address("invalid-terms", "text"), follow=True).text


def test_a_search_sets_the_scope(as_reader):
    make_document(make_term("Seals"))
    make_document(make_term("Belts"))
    query = {"q": 'term:"Seals"'}
    assert "1 document ·" in as_reader.get(GALLERY, query).text
    assert b"Belts" not in as_reader.get(address("dual-dictionary", "jsonl"), query).getvalue()


def test_an_empty_selection_says_so(as_reader):
    make_term("Seals")
    assert "no documents yet" in as_reader.get(GALLERY).text
    assert "finds no documents" in as_reader.get(GALLERY, {"q": 'term:"Seals"'}).text


def test_a_bad_search_is_shown_with_its_error(as_reader):
    response = as_reader.get(address("kwic-titles", "pdf"), {"q": "(seals AND"})
    assert response.context["order"].scope.errors["q"]
    assert 'value="(seals AND"' in response.text


def test_an_unknown_index_or_format_is_not_found(as_reader):
    assert as_reader.get(address("kwac", "pdf")).status_code == 404
    assert as_reader.get(address("kwic-titles", "doc")).status_code == 404


def test_every_index_has_a_page_of_options_and_a_preview(as_curator):
    make_document(make_term("Seals"), title="Seals", authors=["Allen, F.H."], journal="Nature")
    for cards in as_curator.get(GALLERY).context["groups"].values():
        for card, _ in cards:
            assert as_curator.get(f"{GALLERY}{card.kind}/").context["order"].is_valid()
            preview = as_curator.get(f"{GALLERY}{card.kind}/preview/").text
            assert "<svg" in preview or "Nothing to print" in preview


def test_chemical_indexes_go_when_chemistry_is_hidden(as_reader, monkeypatch):
    monkeypatch.setattr(KwicTitles, "is_chemical", True)
    assert KwicTitles.title in as_reader.get(GALLERY).text
    Preferences.objects.create(shows_chemistry=False)
    assert KwicTitles.title not in as_reader.get(GALLERY).text
    for rest in ("/", "/preview/", "/browse/", ".pdf"):
        assert as_reader.get(f"{GALLERY}kwic-titles{rest}").status_code == 404


def test_the_preview_shows_only_what_the_reader_may_see(as_reader):
    make_document(title="Gaskets")
    make_document(title="Secrets", restricted=True)
    preview = as_reader.get(f"{GALLERY}kwic-titles/preview/").text
    assert "Gaskets" in preview
    assert "Secrets" not in preview
    assert as_reader.get(f"{GALLERY}kwic-titles/first-page.pdf").content.startswith(b"%PDF")


@pytest.mark.parametrize(
    ("scope", "said"),
    [
        ({"volume": "3"}, "Nothing to print"),
        ({"since": "2001-01-02", "until": "2001-01-01"}, "run backwards"),
        ({"since": "soon"}, "valid date"),
    ],
)
def test_the_preview_says_what_is_wrong_with_a_scope(as_reader, scope, said):
    make_document()
    preview = as_reader.get(f"{GALLERY}kwic-titles/preview/", scope).text
    assert said in preview
    assert "no documents yet" not in preview


def test_a_preset_is_private_and_is_replaced_by_its_name(as_reader, as_indexer):
    for paper in ("a4", "letter"):
        choices = {"action": "save", "preset_name": "Monthly", "paper": paper, "q": "seals"}
        as_reader.post(f"{GALLERY}kwic-titles/", choices)
    (preset,) = as_reader.get(f"{GALLERY}kwic-titles/").context["presets"]
    order = as_reader.get(preset.get_absolute_url()).context["order"]
    assert (order.output["paper"].value(), order.scope["q"].value()) == ("letter", "seals")

    removal = reverse("reports:forget_preset", args=[preset.pk])
    assert "Monthly" not in as_indexer.get(GALLERY).text
    assert as_indexer.post(removal).status_code == 404
    assert not as_reader.post(removal, follow=True).context["presets"]


def test_a_preset_needs_a_name(as_reader):
    assert (
        "Give the preset a name"
        in as_reader.post(f"{GALLERY}kwic-titles/", {"action": "save"}).text
    )
