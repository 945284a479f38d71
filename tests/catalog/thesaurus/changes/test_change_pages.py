import pytest

from catalog.thesaurus.admin import change_forms
from catalog.thesaurus.models import Change, Term
from tests.builders import make_document, make_term
from tests.catalog.thesaurus.test_admin import address, entry, filled_in


def opened(client, term):
    return sent_again(client.get(address(term)))


def sent_again(page):
    return filled_in(page) | {"opened_with": page.context["opened_with"]}


def confirmed(client, url, typed):
    shown = client.post(url, typed).context["preview"]
    return client.post(url, typed | {"confirm": shown.fingerprint})


def test_a_stale_preview_is_shown_again(as_curator):
    old, new = make_term("Old"), make_term("New")
    url, typed = address(old, "merge"), {"into": [new.pk]}
    shown = as_curator.post(url, typed).context["preview"]
    make_document(old)
    page = as_curator.post(url, typed | {"confirm": shown.fingerprint})
    assert "Documents: 1" in page.text
    assert not Change.objects.exists()
    assert confirmed(as_curator, url, typed).url == address(new)
    assert "has been replaced by" in as_curator.post(url, typed).text
    confirmed(as_curator, address(old, "reinstate"), {})
    assert Term.objects.active().count() == 2


@pytest.mark.parametrize(
    ("action", "typed", "reason"),
    [
        ("merge", {}, "Choose the term"),
        ("merge", {"into": ["x"]}, "not a valid value"),
        ("rename", {"label": "Seals"}, "has now"),
        ("move", {}, "there already"),
        ("split", {"labels": "A\nA", "meaning": "one"}, "at least two"),
        ("split", {"labels": "A\nSeals", "meaning": "one"}, "other than"),
        ("reinstate", {}, "not retired"),
    ],
)
def test_a_change_that_cannot_be_made_is_explained(as_curator, action, typed, reason):
    assert reason in as_curator.post(address(make_term("Seals"), action), typed).text


def test_documents_beyond_those_listed_are_shared_by_accession_number(as_curator, monkeypatch):
    monkeypatch.setattr(change_forms, "MOST_DOCUMENTS_LISTED", 1)
    term = make_term("Seals")
    documents = [make_document(term, accession=f"R{n}") for n in range(3)]
    url = address(term, "split")
    typed = {"labels": "Seals [animals]\nSeals [devices]", "meaning": "one", "documents": "1"}
    assert "accession number R9" in as_curator.post(url, typed | {"accessions_0": "R9"}).text
    confirmed(as_curator, url, typed | {"accessions_0": "R2", f"document_{documents[0].pk}": "0"})
    went = [each.assignments.get().term.qualifier for each in documents]
    assert went == ["animals", "devices", "animals"]


def test_a_terms_history_shows_its_own_changes_with_their_differences(as_curator):
    seals, joints = make_term("Seals"), make_term("Joints")
    as_curator.post(address(seals), opened(as_curator, seals) | entry("Packings"))
    as_curator.post(address(joints, "delete"), {"post": "yes"})
    [change] = as_curator.get(address(seals, "history"), follow=True).context["cl"].result_list
    assert "<ins>Packings</ins>" in as_curator.get(change.get_absolute_url()).text
    assert "Deleted “Joints”" in as_curator.get("/admin/thesaurus/change/?q=joints").text


def test_the_second_curator_is_shown_the_firsts_work_and_neither_loses_any(as_curator):
    term = make_term("Seals", synonyms=["Packings", "Stoppers"])
    top, aside = make_term("Devices"), make_term("Joints")
    term.notes.create(text="Two\nlines")
    first, second = opened(as_curator, term), opened(as_curator, term)
    first |= {"label": "Sealings", "short_code": "AA", "post_on": [top.pk], "notes-0-text": "First"}
    as_curator.post(address(term), first | {"entry_terms-0-DELETE": "on"})
    second |= {"short_code": "BB", "related": [aside.pk], "notes-0-text": "Two\r\nlines"}
    page = as_curator.post(address(term), second | entry("Bungs", row=2))
    assert "<ins>Sealings</ins>" in page.text
    assert Change.objects.count() == 1

    assert as_curator.post(address(term), sent_again(page)).status_code == 302
    term.refresh_from_db()
    assert (term.label, term.short_code, term.notes.get().text) == ("Sealings", "BB", "First")
    assert [each.label for each in term.entry_terms.all()] == ["Bungs", "Stoppers"]
    assert {each.target for each in term.relations_out.all()} == {top, aside}


def test_a_note_edited_by_one_curator_and_deleted_by_another_is_not_lost(as_curator):
    term = make_term("Seals")
    term.notes.create(text="Old")
    typed = opened(as_curator, term) | {"notes-0-text": "New"}
    term.notes.all().delete()
    as_curator.post(address(term), sent_again(as_curator.post(address(term), typed)))
    assert term.notes.get().text == "New"


def test_indexers_can_neither_change_nor_undo(as_indexer):
    for url in (address(make_term("Seals"), "retire"), "/admin/thesaurus/change/1/change/"):
        assert as_indexer.post(url, follow=True).status_code == 403
