"""Learning from indexed documents."""

import random
import warnings
from collections import Counter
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
_HIDDEN_UNITS, _EPOCHS, _BATCH, _LEAST_STEPS = 96, 10, 512, 1500
_AT_ONCE = 200


class Example(NamedTuple):
    document: int
    title: str
    abstract: str
    terms: Collection[int]


def train_model(
    examples: Sequence[Example],
    thesaurus: Thesaurus,
    report: Callable[[int, int, str], None] = lambda done, total, stage: None,
) -> Model:
    """The same examples give the same model."""
    examples = random.Random(0).sample(list(examples), len(examples))
    counts, findings = [], []
    mentioned: dict[int, np.ndarray] = {}
    for done, example in enumerate(examples):
        report(done, len(examples), "Reading the documents")
        passage = Passage(example.title, example.abstract)
        finding = thesaurus.labels.find(passage)
        counts.append(vectors.count_features(passage, finding.mentions))
        for term, mention in finding.mentions.items():
            mentioned.setdefault(term, np.zeros(4, np.int32))[:] += count_mention(
                mention, term in example.terms
            )
        if done < MOST_RANKED:
            findings.append((finding, len(passage.words)))

    report(0, 0, "Fitting a classifier for each term")
    frequency = Counter(term for example in examples for term in example.terms)
    terms = sorted(frequency.keys() | mentioned.keys(), key=lambda term: (-frequency[term], term))
    carried = _carried(examples, terms)
    rarity = vectors.compute_idf(counts)
    matrix = vectors.build_matrix(vectors.apply_idf(each, rarity) for each in counts)
    del counts
    classified = carried[:, : min(len(frequency), MOST_CLASSIFIERS)]
    weights, scores = ridge.fit(matrix, classified, np.arange(len(findings)))
    model = Model(
        np.array(terms),
        np.array([example.document for example in examples]),
        carried,
        np.array([mentioned.get(term, (0, 0, 0, 0)) for term in terms], np.int32),
        (carried.T @ carried).tocsr(),
        rarity,
        matrix.T.tocsr(),
        weights,
        *[np.empty(0)] * 6,
    )

    evidence, truth = [], []
    for row, reading in enumerate(_left_out_readings(model, matrix, findings, scores)):
        report(row, len(findings), "Weighing the evidence")
        candidates, own = collect_evidence(model, thesaurus, reading, examples[row].terms)
        if candidates:
            evidence.append(own)
            truth += [term in examples[row].terms for term in candidates]
    if len(set(truth)) < 2:
        raise Refusal("These documents give nothing to learn from: index more, and more varied.")
    report(0, 0, "Learning to rank")
    _fit_ranker(model, np.concatenate(evidence), np.array(truth))
    return model


def _carried(examples: Sequence[Example], terms: list[int]) -> sparse.csr_array:
    columns = {term: column for column, term in enumerate(terms)}
    indices = [columns[term] for example in examples for term in sorted(example.terms)]
    starts = np.cumsum([0, *(len(example.terms) for example in examples)])
    parts = np.ones(len(indices), np.float32), indices, starts
    return sparse.csr_array(parts, shape=(len(examples), len(terms)))


def _left_out_readings(
    model: Model,
    matrix: sparse.csr_array,
    findings: list[tuple[LabelMatches, int]],
    scores: np.ndarray,
) -> Iterator[TextAnalysis]:
    for start in range(0, len(findings), _AT_ONCE):
        rows = range(start, min(start + _AT_ONCE, len(findings)))
        for row, likeness in zip(
            rows, (matrix[start : rows.stop] @ model.vectors).toarray(), strict=True
        ):
            likeness[row] = 0
            yield TextAnalysis(*findings[row], likeness, scores[row])


def _fit_ranker(model: Model, evidence: np.ndarray, truth: np.ndarray) -> None:
    model.centre, model.spread = evidence.mean(0), evidence.std(0) + np.float32(0.05)
    batch = min(_BATCH, len(truth))
    network = MLPClassifier(
        [_HIDDEN_UNITS],
        alpha=max(0.01, 2000 / len(truth)),  # Little evidence gets a smoother ranker.
        batch_size=batch,
        max_iter=max(_EPOCHS, min(_LEAST_STEPS * batch // len(truth), 300)),
        random_state=0,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # It is stopped early on purpose.
        network.fit((evidence - model.centre) / model.spread, truth)
    (model.hidden_weights, output), (model.hidden_bias, model.output_bias) = (
        network.coefs_,
        network.intercepts_,
    )
    model.output_weights = output[:, 0]
