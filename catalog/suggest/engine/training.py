"""Trains a model on indexed documents."""

import random
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from catalog.errors import Refusal
from catalog.suggest.engine import ridge, vectors
from catalog.suggest.engine.evidence import TextAnalysis, Thesaurus, collect_evidence, count_mention
from catalog.suggest.engine.labels import LabelMatches
from catalog.suggest.engine.model import Model
from catalog.suggest.engine.passage import Passage

MOST_CLASSIFIERS = 2000  # Rarer terms come from labels and from the nearest documents.
MOST_RANKED = 4000  # Documents that the ranker learns from.
_HIDDEN_UNITS = 96
_EPOCHS = 10
_RANKER_BATCH_SIZE = 512
_LEAST_STEPS = 1500  # With little evidence, more epochs make up this many steps.
_MOST_EPOCHS = 300
_SIMILARITY_BATCH_SIZE = 200


class Example(NamedTuple):
    """An indexed document to learn from."""

    document: int
    title: str
    abstract: str
    terms: Collection[int]


def train_model(
    examples: Sequence[Example],
    thesaurus: Thesaurus,
    report: Callable[[int, int, str], None] = lambda done, total, stage: None,
) -> Model:
    """Return a model trained on the examples. The same examples give the same model."""
    examples = random.Random(0).sample(list(examples), len(examples))

    feature_counts = []
    ranker_texts = []  # The label matches and the length of each text that the ranker learns from.
    mention_counts: defaultdict[int, np.ndarray] = defaultdict(lambda: np.zeros(4, np.int32))
    for done, example in enumerate(examples):
        report(done, len(examples), "Reading the documents")
        passage = Passage(example.title, example.abstract)
        matches = thesaurus.labels.find(passage)
        feature_counts.append(vectors.count_features(passage, matches.mentions))
        for term, mention in matches.mentions.items():
            mention_counts[term] += count_mention(mention, term in example.terms)
        if done < MOST_RANKED:
            ranker_texts.append((matches, len(passage.words)))

    report(0, 0, "Fitting a classifier for each term")
    idf = vectors.compute_idf(feature_counts)
    matrix = vectors.build_matrix(vectors.apply_idf(counts, idf) for counts in feature_counts)
    del feature_counts  # Frees memory for the fit.
    model, scores = _fit_classifiers(examples, matrix, idf, mention_counts, len(ranker_texts))

    evidence = []
    is_assigned = []
    for row, analysis in enumerate(_analyse_left_out(model, matrix, ranker_texts, scores)):
        report(row, len(ranker_texts), "Weighing the evidence")
        assigned_terms = examples[row].terms
        candidates, candidate_evidence = collect_evidence(
            model, thesaurus, analysis, assigned_terms
        )
        if candidates:
            evidence.append(candidate_evidence)
            is_assigned += [term in assigned_terms for term in candidates]
    if len(set(is_assigned)) < 2:
        raise Refusal("These documents give nothing to learn from: index more, and more varied.")

    report(0, 0, "Learning to rank")
    _fit_ranker(model, np.concatenate(evidence), np.array(is_assigned))
    return model


def _fit_classifiers(
    examples: Sequence[Example],
    matrix: sparse.csr_array,
    idf: np.ndarray,
    mention_counts: dict[int, np.ndarray],
    left_out_count: int,
) -> tuple[Model, np.ndarray]:
    """Return a model that has no ranker yet, and leave-one-out scores for the first examples."""
    frequency: Counter[int] = Counter()
    for example in examples:
        frequency.update(example.terms)
    all_terms = frequency.keys() | mention_counts.keys()
    terms = sorted(all_terms, key=lambda term: (-frequency[term], term))
    assignments = _build_assignment_matrix(examples, terms)
    classifier_count = min(len(frequency), MOST_CLASSIFIERS)
    weights, scores = ridge.fit(
        matrix, assignments[:, :classifier_count], np.arange(left_out_count)
    )
    unfitted = np.empty(0)
    model = Model(
        terms=np.array(terms),
        documents=np.array([example.document for example in examples]),
        carried=assignments,
        mentioned=np.array([mention_counts.get(term, (0, 0, 0, 0)) for term in terms], np.int32),
        together=(assignments.T @ assignments).tocsr(),
        rarity=idf,
        vectors=matrix.T.tocsr(),
        ridge=weights,
        centre=unfitted,
        spread=unfitted,
        hidden_weights=unfitted,
        hidden_bias=unfitted,
        output_weights=unfitted,
        output_bias=unfitted,
    )
    return model, scores


def _build_assignment_matrix(examples: Sequence[Example], terms: list[int]) -> sparse.csr_array:
    """Return a matrix of documents by terms, with 1 where the term is assigned."""
    columns = {term: column for column, term in enumerate(terms)}
    indices = []
    row_starts = [0]
    for example in examples:
        for term in sorted(example.terms):
            indices.append(columns[term])
        row_starts.append(len(indices))
    ones = np.ones(len(indices), np.float32)
    return sparse.csr_array(
        (ones, indices, np.array(row_starts)), shape=(len(examples), len(terms))
    )


def _analyse_left_out(
    model: Model,
    matrix: sparse.csr_array,
    texts: list[tuple[LabelMatches, int]],
    scores: np.ndarray,
) -> Iterator[TextAnalysis]:
    """Yield the analysis of each training text, as if the model had not been trained on it."""
    for start in range(0, len(texts), _SIMILARITY_BATCH_SIZE):
        end = min(start + _SIMILARITY_BATCH_SIZE, len(texts))
        similarities = (matrix[start:end] @ model.vectors).toarray()
        for row, similarity in enumerate(similarities, start):
            similarity[row] = 0  # A document is not its own neighbour.
            matches, length = texts[row]
            yield TextAnalysis(matches, length, similarity, scores[row])


def _fit_ranker(model: Model, evidence: np.ndarray, is_assigned: np.ndarray) -> None:
    """Train the network that ranks candidates, and put its weights in the model."""
    model.centre = evidence.mean(0)
    model.spread = evidence.std(0) + np.float32(0.05)
    sample_count = len(is_assigned)
    batch_size = min(_RANKER_BATCH_SIZE, sample_count)
    epochs_needed = min(_LEAST_STEPS * batch_size // sample_count, _MOST_EPOCHS)
    network = MLPClassifier(
        [_HIDDEN_UNITS],
        alpha=max(0.01, 2000 / sample_count),  # Little evidence gets a smoother ranker.
        batch_size=batch_size,
        max_iter=max(_EPOCHS, epochs_needed),
        random_state=0,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # It is stopped early on purpose.
        network.fit((evidence - model.centre) / model.spread, is_assigned)
    model.hidden_weights = network.coefs_[0]
    model.hidden_bias = network.intercepts_[0]
    model.output_weights = network.coefs_[1][:, 0]
    model.output_bias = network.intercepts_[1]
