import pytest
from django.urls import reverse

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
    assert "no invalid terms" in as_indexer.get(address("invalid-terms", "text")).text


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
    assert response.context["form"].errors["q"]
    assert 'value="(seals AND"' in response.text


def test_an_unknown_index_or_format_is_not_found(as_reader):
    assert as_reader.get(address("kwac", "pdf")).status_code == 404
    assert as_reader.get(address("kwic-titles", "doc")).status_code == 404
