"""Known items, subjects and similar documents, on MEDLINE records that are indexed with MeSH."""

import random
from collections import defaultdict
from statistics import fmean

from sklearn.metrics import average_precision_score

from catalog.documents.models import Assignment, Document
from catalog.search import scope, stemming
from catalog.search.ranking.similar import rank_similar
from catalog.search.stop_words import STOP_WORDS
from tests.benchmarks import medline
from tests.benchmarks.figures import Figure
from tests.benchmarks.relevance import Tantivy, compute_ndcg, search_ranked

SEARCHES = 150
FOLDS = 5


def measure(folder):
    medline.load_medline()
    yield from measure_searches()
    yield measure_similar()


def measure_searches():
    tantivy = Tantivy()
    chance = random.Random(1967)
    documents = list(Document.objects.exclude(authors=None).prefetch_related("authors"))
    documents = chance.sample(documents, SEARCHES)
    kinds = {
        "its PMID": [document.pmid for document in documents],
        "its title": [document.title for document in documents],
        "first author and two title words": [_recall(document, chance) for document in documents],
    }
    for kind, searches in kinds.items():
        ours = _share_first(search_ranked, searches, documents)
        baseline = (
            ""
            if kind == "its PMID"
            else f"Tantivy: {_share_first(tantivy.search, searches, documents):.1%}"
        )
        yield Figure(f"A known item comes first, by {kind}", f"{ours:.1%}", baseline, ours)

    subjects = _make_subjects(documents, chance)
    ours = fmean(compute_ndcg(search_ranked(typed), gains) for typed, gains in subjects)
    theirs = fmean(compute_ndcg(tantivy.search(typed), gains) for typed, gains in subjects)
    yield Figure("Two subjects: nDCG@10", f"{ours:.3f}", f"Tantivy: {theirs:.3f}", ours)


def measure_similar():
    ids = dict(Document.objects.values_list("pmid", "pk"))
    precisions = []
    for name in medline.SETS:
        rows = medline.read_rows(name)
        labels = {ids[row["pubmedID"]]: row["label_abstract_screening"] == "1" for row in rows}
        for fold in range(FOLDS):
            judged = {ids[row["pubmedID"]] for row in rows if int(row["pubmedID"]) % FOLDS == fold}
            liked = {pk for pk in judged if labels[pk]}
            ranked = rank_similar(
                liked,
                judged - liked,
                collection=scope.released(),
                candidates=labels.keys() - judged,
            )
            found = [labels[pk] for pk, _ in ranked]
            precisions.append(average_precision_score(found, range(len(found), 0, -1)))
    score = fmean(precisions)
    name = "Ranking from a reader's verdicts: average precision"
    return Figure(name, f"{score:.3f}", "ASReview 3.0: 0.576", score, at_least=0.58)


def _recall(document, chance):
    """Return what a reader might remember of a document."""
    title_words = [word for word in stemming.split_words(document.title) if len(word) > 3]
    title_words = sorted(set(title_words) - STOP_WORDS["en"])
    surname = document.author_names[0].split(",")[0]
    return " ".join([surname, *chance.sample(title_words, min(2, len(title_words)))])


def _share_first(search, searches, documents):
    pairs = zip(searches, documents, strict=True)
    return fmean(search(typed)[:1] == [document.pk] for typed, document in pairs)


def _make_subjects(documents, chance):
    """Return two headings of each document as words, with the documents that have both."""
    posted = defaultdict(set)
    for pk, label in Assignment.objects.values_list("document", "term__label"):
        posted[label].add(pk)
    subjects = []
    for document in documents:
        labels = [label for label, ids in posted.items() if document.pk in ids and len(ids) < 500]
        if len(labels) > 1:
            one, other = chance.sample(sorted(labels), 2)
            typed = " ".join(stemming.split_words(f"{one} {other}"))
            subjects.append((typed, dict.fromkeys(posted[one] & posted[other], 1)))
    return subjects
