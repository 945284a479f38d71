import io
import random
import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

from catalog.documents.models import Document
from catalog.suggest import training
from catalog.suggest.engine import ridge
from catalog.suggest.engine.model import apply_kernel
from catalog.suggest.models import Training
from catalog.thesaurus.changes.apply import apply_plan
from catalog.thesaurus.changes.merge import plan_merge
from catalog.thesaurus.changes.retire import plan_retire
from catalog.thesaurus.models import EntryTerm
from tests.builders import make_document, make_entry, make_term, run

pytestmark = pytest.mark.slow

TOPICS = {
    "Seals": "leak flange groove squeeze pressure",
    "Coagulation": "latex brine crumb serum clot",
    "Weathering": "sunlight rain outdoor chalking fade",
}


@pytest.fixture
def suggested(db, monkeypatch):
    def suggest(*lines, limit=10):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(lines).encode())))
        return [line.split("\t") for line in run("suggest", "--limit", limit)[0].splitlines()]

    return suggest


@pytest.fixture
def terms(db):
    """Invented reports whose words never name their term."""
    chance, made = random.Random(1), {label: make_term(label) for label in TOPICS}
    for label in list(TOPICS) * 12:
        make_document(
            made[label], title=" ".join(chance.sample(TOPICS[label].split(), 3)) + " trial"
        )
    return made


def test_labels_match_from_the_first_day_in_any_order_and_inflection(suggested):
    make_term("Ulcer, Peptic"), make_term("Seals", synonyms=["Sealants"]), make_term("WHO")
    make_entry("kirkot", make_term("Churches"), kind=EntryTerm.Kind.TRANSLATION, language="fi")
    lines = ["Peptic ulcers, and who gets them", "", "A sealant", "Turun kirkot"]
    assert suggested(*lines) == [["Ulcer, Peptic"], [""], ["Seals"], ["Churches"]]


def test_it_learns_terms_that_the_text_does_not_name(terms, suggested):
    assert suggested("brine and crumb") == [[""]]
    run("train_suggestions")
    assert suggested("brine and crumb", "rain will fade it", limit=1) == [
        ["Coagulation"],
        ["Weathering"],
    ]


def test_new_terms_are_offered_and_merged_or_retired_ones_never(terms, suggested):
    run("train_suggestions")
    apply_plan(plan_merge(terms["Coagulation"], make_term("Clotting")), None)
    apply_plan(plan_retire(terms["Seals"]), None)
    make_term("Zeolites")
    [offered] = suggested("Zeolites against a leak of latex brine")
    assert {"Zeolites", "Clotting"} <= set(offered)
    assert not {"Coagulation", "Seals"} & set(offered)


@pytest.mark.parametrize("harm", ["missing", "damaged", "outdated"])
def test_a_model_that_cannot_be_used_gives_way_to_labels(terms, suggested, harm):
    run("train_suggestions")
    path = Training.objects.get().path
    {"missing": path.unlink, "damaged": lambda: path.write_bytes(b"PK\x03\x04")}.get(
        harm, lambda: Training.objects.update(format=0)
    )()
    assert suggested("Seals for latex brine") == [["Seals"]]


def test_training_starts_by_itself_as_documents_accumulate(terms):
    for _ in range(2):
        training.train_if_due()
    first = Training.objects.get()
    for _ in range(4):
        make_document(terms["Seals"], title="leak")
    training.train_if_due()
    assert (first.documents, Training.objects.get().documents) == (36, 40)
    assert not first.path.exists()


def test_each_suggestion_has_its_reason_and_readers_get_none(terms, as_indexer, as_reader):
    run("train_suggestions")
    text = {"title": "Latex and brine", "abstract": "The <old> seal held."}
    page = as_indexer.post("/suggestions/for-form/", text).text
    assert "The &lt;old&gt; <mark>seal</mark> held" in page and "On similar documents" in page
    assert as_reader.post("/suggestions/for-form/", text).status_code == 403


def test_the_queue_assigns_only_what_is_ticked(as_indexer):
    seals, _ = make_term("Seals"), make_term("Belts")
    document = make_document(title="Seals and belts")
    assert as_indexer.get("/suggestions/queue/").text.count('type="checkbox"') == 2
    as_indexer.post(
        "/suggestions/queue/", {"document": document.pk, f"terms-{document.pk}": seals.pk}
    )
    assert [each.term for each in Document.objects.get().assignments.all()] == [seals]


def test_the_curator_sees_how_good_they_are_on_held_out_documents(terms, as_curator):
    rows = [line.split("\t") for line in run("evaluate_suggestions")[0].splitlines()]
    assert ["Learnt", "1", "1.000", "1.000", "1.000"] in rows
    assert ["Labels alone", "1", "0.000", "0.000", "0.000"] in rows
    assert "tested on 7 others" in as_curator.get("/suggestions/").text


@pytest.mark.parametrize("landmarks", [12, 8])
def test_left_out_scores_are_those_of_a_fit_without_the_document(monkeypatch, landmarks):
    monkeypatch.setattr(ridge, "MOST_LANDMARKS", landmarks)
    chance = np.random.default_rng(0)
    vectors = sparse.csr_array(chance.random((12, 30), np.float32) / 3)
    carried = sparse.csr_array((chance.random((12, 3)) < 0.5).astype(np.float32))
    _, scores = ridge.fit(vectors, carried, np.arange(12))
    weights, _ = ridge.fit(vectors[:11], carried[:11], np.arange(11))
    refitted = apply_kernel((vectors[11:] @ vectors[: len(weights)].T).toarray()) @ weights
    assert scores[11] == pytest.approx(refitted[0], abs=0.01)


def test_other_commands_start_without_the_learning_libraries():
    script = "import sys, django; django.setup(); import indexer.urls; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"sklearn", "scipy", "numpy", "weasyprint"} & set(loaded)
