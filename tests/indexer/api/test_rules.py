"""Every operation, as each kind of person. A new operation fails until it has a row here."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from catalog.documents import attachments
from catalog.jobs.models import Job
from indexer.api.access import AccessRouter
from indexer.api.v1 import api
from sdi.models import Notice, Profile
from sdi.profiles.editing import save_profile
from sdi.profiles.weighted_terms import WeightedTerm
from tests.builders import make_document, make_user

PROFILE = {"name": "New", "terms": [{"term": "Acetone", "weight": 9}]}
# What a visitor to a public catalogue, a reader, an indexer and a curator get.
EVERYONE, READERS = (200, 200, 200, 200), (401, 200, 200, 200)
INDEXERS, HIDDEN = (401, 403, 200, 200), (404, 404, 200, 200)
OWNER, KEEPERS = (401, 200, 404, 404), (401, 200, 404, 200)  # Of what the reader owns.
RULES = [
    ("get_account", "GET /me", None, READERS),
    ("list_vocabularies", "GET /vocabularies", None, EVERYONE),
    ("list_terms", "GET /terms", None, EVERYONE),
    ("look_up_term", "GET /terms/lookup?q=acetone", None, EVERYONE),
    ("complete_term", "GET /terms/complete?q=ace", None, EVERYONE),
    ("validate_terms", "POST /terms/validate", {"terms": ["Acetone"]}, INDEXERS),
    ("get_term", "GET /terms/{term}", None, EVERYONE),
    ("list_documents", "GET /documents", None, EVERYONE),
    ("list_documents", "GET /documents?draft=true", None, EVERYONE),
    ("create_document", "POST /documents", {"title": "New"}, (401, 403, 201, 201)),
    ("get_document", "GET /documents/open", None, EVERYONE),
    ("get_document", "GET /documents/draft", None, HIDDEN),
    ("get_document", "GET /documents/restricted", None, HIDDEN),
    ("get_document", "GET /documents/circulated", None, (404, 200, 200, 200)),
    ("get_document", "GET /documents/held", None, (404, 404, 404, 404)),
    ("download_attachment", "GET /documents/open/file", None, EVERYONE),
    ("download_attachment", "GET /documents/draft/file", None, HIDDEN),
    ("download_attachment", "GET /documents/restricted/file", None, HIDDEN),
    ("list_files", "GET /documents/open/files", None, EVERYONE),
    ("list_files", "GET /documents/restricted/files", None, HIDDEN),
    ("upload_file", "POST /documents/open/files", {}, (401, 403, 400, 400)),
    ("download_file", "GET /documents/open/files/{file}", None, EVERYONE),
    ("download_file", "GET /documents/draft/files/{file}", None, HIDDEN),
    ("list_file_text", "GET /documents/circulated/files/{file}/text", None, (404, 200, 200, 200)),
    ("list_file_text", "GET /documents/restricted/files/{file}/text", None, HIDDEN),
    ("remove_file", "DELETE /documents/open/files/{file}", None, (401, 403, 204, 204)),
    ("list_revisions", "GET /documents/open/history", None, INDEXERS),
    ("update_document", "PATCH /documents/open", {"year": 1967}, INDEXERS),
    ("update_document", "PATCH /documents/held", {"year": 1967}, (401, 403, 404, 404)),
    ("delete_document", "DELETE /documents/open", None, (401, 403, 204, 204)),
    ("search_documents", "GET /search?q=ketones", None, EVERYONE),
    ("list_similar_documents", "GET /similar?accession=open", None, EVERYONE),
    ("list_similar_documents", "GET /similar?accession=restricted", None, (400, 400, 200, 200)),
    ("list_similar_documents", "GET /similar?accession=unknown", None, (400, 400, 400, 400)),
    ("train_ranking", "POST /ranking/training", {}, (401, 403, 403, 200)),
    ("suggest_terms", "POST /suggestions", {"title": "Acetone"}, INDEXERS),
    ("list_profiles", "GET /profiles", None, READERS),
    ("list_profiles", "GET /profiles?user=reader", None, (401, 200, 403, 200)),
    ("create_profile", "POST /profiles", PROFILE, (401, 201, 201, 201)),
    ("create_profile", "POST /profiles", PROFILE | {"user": "reader"}, (401, 201, 403, 201)),
    ("get_profile", "GET /profiles/{profile}", None, KEEPERS),
    ("get_profile", "GET /profiles/{others}", None, (401, 404, 404, 200)),
    ("update_profile", "PATCH /profiles/{profile}", {"paused": True}, KEEPERS),
    ("delete_profile", "DELETE /profiles/{profile}", None, (401, 204, 404, 204)),
    ("list_notices", "GET /notices", None, READERS),
    ("list_notices", "GET /notices?profile_id={profile}", None, KEEPERS),
    ("update_notice", "PATCH /notices/{notice}", {"useful": True}, KEEPERS),
    ("update_notice", "PATCH /notices/{notice}", {"read": True}, (401, 200, 404, 403)),
    ("list_reports", "GET /reports", None, EVERYONE),
    ("run_report", "POST /reports/bibliography", {"format": "jsonl"}, EVERYONE),
    ("run_report", "POST /reports/validated-terms", {"format": "text"}, (403, 403, 200, 200)),
    ("list_jobs", "GET /jobs", None, READERS),
    ("get_job", "GET /jobs/{job}", None, OWNER),
    ("download_report", "GET /jobs/{job}/file", None, OWNER),
    ("cancel_job", "POST /jobs/{job}/cancel", None, OWNER),
    ("delete_job", "DELETE /jobs/{job}", None, (401, 204, 404, 404)),
]


@pytest.fixture
def keys(terms, reader):
    upload = attachments.store_pending(SimpleUploadedFile("a.txt", b"text"))
    attachments.make_permanent(upload)
    made = {
        name: make_document(terms.acetone, accession=name, attachment=upload[0], **fields)
        for name, fields in {
            "open": {},
            "circulated": {"restricted": True},
            "restricted": {"restricted": True, "title": "Secret"},
            "draft": {"status": "draft", "title": "Secret"},
            "held": {"status": "held", "title": "Secret"},
        }.items()
    }
    made["circulated"].circulation.add(reader)
    own, others = (
        save_profile(Profile(owner=owner, name=name), [WeightedTerm((terms.acetone,), 9)])
        for owner, name in ((reader, "Own"), (make_user("other"), "Secret"))
    )
    notice, *_ = (
        Notice.objects.create(profile=profile, document=made[name], links=[])
        for profile, name in ((own, "open"), (own, "restricted"), (others, "open"))
    )
    job = Job.objects.create(owner=reader, state="done", work="catalog.reports.runs.print_index")
    job.folder.output.parent.mkdir(parents=True, exist_ok=True)
    job.folder.output.write_text("An index")
    found = {"term": terms.acetone, "profile": own, "others": others, "notice": notice, "job": job}
    return {name: each.pk for name, each in found.items()} | {"file": upload.key}


def test_every_operation_has_a_row():
    paths = api.get_openapi_schema(path_prefix="/")["paths"].values()
    operations = {each["operationId"] for path in paths for each in path.values()}
    assert operations == {name for name, *_ in RULES}


def test_an_operation_that_states_no_rule_cannot_be_added():
    with pytest.raises(ImproperlyConfigured):
        AccessRouter().get("/new")(lambda request: None)


def test_each_person_gets_what_the_rule_says(call, keys, settings, reader, indexer, curator):
    settings.PUBLIC_CATALOGUE = True
    people = (None, reader, indexer, curator)
    for person in people:
        call(person, "GET /me")  # Makes the token, before anything is rolled back.
    for _, line, body, expected in RULES:
        for person, status in zip(people, expected, strict=True):
            with transaction.atomic():
                response = call(person, line.format(**keys), body)
                transaction.set_rollback(True)
            assert response.status_code == status, (line, person, response.getvalue())
            if person in (None, reader):
                assert b"Secret" not in response.getvalue(), (line, person)


def test_a_private_catalogue_answers_nothing_without_a_token(call, keys):
    for _, line, body, _ in RULES:
        response = call(None, line.format(**keys), body)
        assert (response.status_code, response.json()["error"]) == (401, "token_needed"), line


def test_a_browser_session_reads_but_changes_nothing(as_indexer):
    assert as_indexer.get("/api/v1/me").json()["rights"] == ["reader", "indexer"]
    posted = as_indexer.post("/api/v1/documents", {"title": "Seals"}, "application/json")
    assert posted.status_code == 401
