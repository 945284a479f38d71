"""Ranked search on the Cranfield questions, beside Tantivy's BM25."""

import json
from statistics import fmean

from catalog.documents.models import Document
from tests.benchmarks.figures import Figure, manage
from tests.benchmarks.relevance import Tantivy, compute_ndcg, search_ranked
from tests.builders import shared_file


def measure(folder):
    documents = shared_file("data/relevance/cranfield-documents.jsonl")
    manage("import_documents", documents, "--no-alerts")
    lines = shared_file("data/relevance/cranfield-questions.jsonl").read_text().splitlines()
    questions = list(map(json.loads, lines))
    baseline = _score(Tantivy().search, questions)
    untrained = _score(search_ranked, questions)
    manage("train_ranking")
    for name, scores in (("untrained", untrained), ("trained", _score(search_ranked, questions))):
        for part, score in scores.items():
            yield Figure(
                f"Cranfield, {name}, {part} questions: nDCG@10",
                f"{score:.3f}",
                f"Tantivy: {baseline[part]:.3f}",
                score,
                at_least=0.42 if part == "all" else None,
            )


def _score(search, questions):
    ids = dict(Document.objects.values_list("accession", "pk"))
    odd, even = [], []
    for question in questions:
        gains = {ids[accession]: gain for accession, gain in question["gains"].items()}
        score = compute_ndcg(search(question["question"]), gains)
        (odd if question["number"] % 2 else even).append(score)
    return {"all": fmean(odd + even), "odd": fmean(odd), "even": fmean(even)}
