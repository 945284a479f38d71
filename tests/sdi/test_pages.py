import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from sdi.distribution import distribute
from sdi.models import Notice, Profile
from sdi.queries import count_unread_notices
from tests.builders import make_document, make_entry, make_term
from tests.sdi.builders import make_profile, typed

NEW = "/alerts/profiles/new/"


def shown(response):
    """What a browser would send back from the profile form, untouched."""
    lines = response.context["lines"]
    forms = [response.context["form"], lines.management_form, *lines]
    return {f.html_name: f.value() for form in forms for f in form if f.value() is not None}


@pytest.fixture
def notice(reader, ketones, acetone):
    make_profile(reader, (ketones, 9))
    make_document((acetone, "A"))
    return distribute()[0]


def test_an_unknown_word_blocks_the_save_and_loses_nothing(as_reader, acetone, seals):
    lines = [{"term": "Propanone", "weight": -3}, {"term": ""}, {"term": "Seels"}]
    response = as_reader.post(NEW, typed(*lines))
    assert "Did you mean" in response.text and not Profile.objects.exists()
    as_reader.post(NEW, shown(response) | {"line-2-meant": seals.pk})
    assert list(map(str, Profile.objects.get().terms.all())) == ["Acetone -3", "Seals +9"]


def test_an_ambiguous_synonym_asks(as_reader, acetone, seals):
    make_entry("Either", acetone, seals)
    assert "several meanings" in as_reader.post(NEW, typed({"term": "Either"})).text


def test_saving_again_keeps_compounds_and_terms_that_share_a_label(as_reader, reader, seals):
    animals, fur = make_term("Seals", vocabulary="zoology"), make_term("Fur")
    profile = make_profile(reader, (animals, 0), ((seals, fur), 9))
    url = profile.get_absolute_url()
    assert as_reader.post(url, shown(as_reader.get(url))).status_code == 302
    rows = [(row.line, row.term) for row in profile.terms.all()]
    assert rows == [(1, animals), (2, seals), (2, fur)]


def test_a_profile_starts_from_a_term_and_needs_a_name_of_its_own(as_reader, seals):
    data = shown(as_reader.get(f"{NEW}?term={seals.pk}"))
    as_reader.post(NEW, data)
    assert "already a profile named" in as_reader.post(NEW, data).text
    assert Profile.objects.get(name="Seals").terms.get().term == seals
    assert as_reader.get(f"{NEW}?term=nonsense{'9' * 40}").status_code == 200


def test_a_notice_explains_itself_and_is_marked(as_reader, reader, notice):
    text = as_reader.get("/alerts/").text
    assert "Link A, sum 9" in text and "← Acetone" in text
    as_reader.post(f"/alerts/notices/{notice.pk}/mark/")
    assert count_unread_notices(reader) == 0
    as_reader.post(f"/alerts/notices/{notice.pk}/mark/", {"unread": ""})
    assert count_unread_notices(reader) == 1


def test_marking_all_leaves_a_notice_that_came_since(as_reader, notice, acetone):
    make_document(acetone)
    later = distribute()
    as_reader.post(f"/alerts/notices/read-up-to/{notice.pk}/")
    assert list(Notice.objects.filter(read_at=None)) == later


def test_a_notice_goes_out_of_sight_with_its_document(as_reader, reader, notice):
    notice.document.restricted = True
    notice.document.save()
    assert "A report" not in as_reader.get("/alerts/").text and count_unread_notices(reader) == 0


def test_only_the_owner_sees_or_changes_them(as_indexer, notice):
    url = notice.profile.get_absolute_url()
    for address in (url, f"{url}delete/", f"/alerts/notices/{notice.pk}/mark/"):
        assert as_indexer.post(address).status_code == 404
    assert "Solvents" not in as_indexer.get(f"/alerts/?profile={notice.profile_id}").text


def test_deleting_asks_first(as_reader, notice):
    url = f"{notice.profile.get_absolute_url()}delete/"
    assert "its 1 notice" in as_reader.get(url).text
    as_reader.post(url)
    assert not Profile.objects.exists()


def test_a_curator_imports_and_distributes(as_curator, as_indexer, seals):
    line = b'{"user":"u","name":"n","hit_level":1,"terms":[{"term":"Seals","weight":1}]}'
    upload = {"file": SimpleUploadedFile("profiles.jsonl", line), "vocabulary": "main"}
    assert "1 profile added" in as_curator.post("/alerts/distribution/", upload, follow=True).text
    make_document(seals)
    assert as_indexer.post("/alerts/distribution/run/").status_code == 403
    assert "1 new notice" in as_curator.post("/alerts/distribution/run/", follow=True).text


@pytest.mark.parametrize("url", ["/alerts/", "/alerts/profiles/"])
def test_longer_lists_take_no_more_queries(as_reader, reader, notice, acetone, url):
    with CaptureQueriesContext(connection) as short:
        as_reader.get(url)
    expected = len(short)
    make_profile(reader, (acetone, 9), name="Another")
    make_document(acetone, authors=["Horvath, P.J."])
    distribute()
    with CaptureQueriesContext(connection) as long:
        as_reader.get(url)
    assert len(long) == expected
