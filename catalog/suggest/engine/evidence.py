"""Finds candidate terms for a text and the evidence for each, in training and in suggesting.

A stored model depends on the order and meaning of the evidence: see `version.FORMAT`.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from catalog.suggest.engine.labels import LabelIndex, LabelMatches, Mention
from catalog.suggest.engine.model import Model

NEIGHBOURS = (3, 10, 40)  # The sizes of the neighbourhoods of similar documents.
# How many candidates each source may give.
_FROM_CLASSIFIERS = 45
_FROM_NEIGHBOURS = 25
_FROM_LABELS = 50
_LIKELIEST = 12  # So many of the best terms make those that are assigned with them likelier too.
_NOT_MENTIONED = Mention()
_MENTION_FEATURES = 11


class Thesaurus(NamedTuple):
    labels: LabelIndex
    parents: Mapping[int, Sequence[int]]


class TextAnalysis(NamedTuple):
    """What the labels, the similar documents and the classifiers say of one text."""

    finding: LabelMatches
    length: int  # In words.
    likeness: np.ndarray  # The similarity to each document of the model.
    scores: np.ndarray  # Of the classifiers.


def count_mention(mention: Mention, is_assigned: bool) -> tuple[bool, bool, bool, bool]:
    """Return what one mention adds to a term's four counts.

    They are: mentioned; mentioned and assigned; in the title; in the title and assigned.
    """
    return True, is_assigned, mention.in_title, mention.in_title and is_assigned


def find_nearest_rows(likeness: np.ndarray) -> np.ndarray:
    """Return the rows of the most similar documents, the closest first."""
    limit = min(NEIGHBOURS[-1], len(likeness))
    rows = np.argpartition(-likeness, limit - 1)[:limit]
    rows = rows[np.argsort(-likeness[rows], kind="stable")]
    return rows[likeness[rows] > 0]


def collect_evidence(
    model: Model, thesaurus: Thesaurus, reading: TextAnalysis, own: Collection[int] | None = None
) -> tuple[list[int], np.ndarray]:
    """Return the ids of the candidate terms, and a row of evidence for each.

    For a training document, `own` holds its terms, which are taken out of every count.
    """
    matches = reading.finding
    unknown_column = len(model.terms)  # One more column, for the terms that the model lacks.
    scores = _pad_with_zeros(reading.scores, unknown_column + 1)
    votes = _compute_votes(model, reading.likeness)
    widest_votes = votes[len(NEIGHBOURS) - 1]
    terms = _choose_candidates(model, scores, widest_votes, matches.mentions)
    if not terms:
        return [], np.empty((0, 0), np.float32)

    columns = np.array([model.columns.get(term, unknown_column) for term in terms])
    is_assigned = np.zeros(len(terms), bool)
    if own:
        is_assigned = np.array([term in own for term in terms])
    frequency = _pad_with_zeros(model.frequency, unknown_column + 1)[columns] - is_assigned
    # A term that only this document has would have no classifier without it.
    score = np.where(frequency > 0, scores[columns], 0)
    score_rank = np.argsort(np.argsort(-score, kind="stable"))
    belief = np.clip(0.7 * score + 0.3 * widest_votes[columns], 0, 1)
    mentions = [matches.mentions.get(term, _NOT_MENTIONED) for term in terms]
    strengths = np.array([mention.strength for mention in mentions])

    features = [
        score,
        np.sqrt(np.maximum(score, 0)),
        np.log(np.maximum(score, 0) + 0.02),
        np.log1p(score_rank),
        *votes[:, columns],
        np.log(widest_votes[columns] + 0.01),
        np.log1p(frequency),
        frequency == 0,
        frequency / len(model.documents),
        *_compute_mention_features(mentions, reading.length),
        *_compute_precision_features(model, columns, mentions, is_assigned, own is not None),
        [thesaurus.labels.share_present(term, matches.stems) for term in terms],
        [thesaurus.labels.share_present(term, matches.title_stems) for term in terms],
        *_compute_cooccurrence_features(model, columns, belief, frequency, is_assigned),
        *_compute_hierarchy_features(terms, thesaurus.parents, belief),
        *_compute_hierarchy_features(terms, thesaurus.parents, strengths),
    ]
    # These describe the text, and so are the same for every candidate.
    for value in (np.log1p(reading.length), reading.likeness.max(), belief.sum()):
        features.append(np.full(len(terms), value))
    return terms, np.array(features, np.float32).T


def _choose_candidates(
    model: Model, scores: np.ndarray, votes: np.ndarray, mentions: Mapping[int, Mention]
) -> list[int]:
    """Return the ids of the best terms by classifier, by neighbours' votes and by label."""
    columns = _find_best(scores, _FROM_CLASSIFIERS) + _find_best(votes, _FROM_NEIGHBOURS)
    mentioned = sorted(mentions, key=lambda term: (-mentions[term].strength, term))
    terms = model.terms[columns].tolist() + mentioned[:_FROM_LABELS]
    return list(dict.fromkeys(terms))


def _compute_votes(model: Model, similarity: np.ndarray) -> np.ndarray:
    """Return a row for each size of neighbourhood, with each term's share of its documents.

    A last row holds the similarity of the closest document that has the term.
    """
    rows = find_nearest_rows(similarity)
    votes = np.zeros((len(NEIGHBOURS) + 1, len(model.terms) + 1), np.float32)
    if len(rows) == 0:
        return votes
    # For each assignment of a neighbour: the term's column, and the neighbour's rank.
    starts = model.carried.indptr
    columns = np.concatenate([model.carried.indices[starts[row] : starts[row + 1]] for row in rows])
    ranks = np.repeat(np.arange(len(rows)), starts[rows + 1] - starts[rows])
    weights = similarity[rows] ** 2
    for index, size in enumerate(NEIGHBOURS):
        within = ranks < size
        shares = weights[ranks[within]] / weights[:size].sum()
        votes[index] = np.bincount(columns[within], shares, votes.shape[1])
    np.maximum.at(votes[-1], columns, similarity[rows][ranks])
    return votes


def _compute_mention_features(mentions: Sequence[Mention], text_length: int) -> np.ndarray:
    """Return how often, where and by what kind of label the text mentions each term."""
    rows = np.zeros((len(mentions), _MENTION_FEATURES))
    for index, mention in enumerate(mentions):
        if mention is _NOT_MENTIONED:
            continue
        start, end = mention.first_span
        rows[index] = (
            1,
            *np.log1p([len(mention.spans), len(mention.loose_spans), mention.alone]),
            mention.in_title,
            mention.by_preferred,
            mention.is_whole,
            min(mention.rarity, 30),
            min(end - start, 4),
            1 - start / text_length,
            mention.strength,
        )
    return rows.T


def _compute_precision_features(
    model: Model,
    columns: np.ndarray,
    mentions: Sequence[Mention],
    is_assigned: np.ndarray,
    is_training: bool,
) -> list[np.ndarray]:
    """Return how often indexers assigned each term when its label was in the text, or the title."""
    counts = np.zeros((len(columns), 4))
    is_known = columns < len(model.terms)
    counts[is_known] = model.mentioned[columns[is_known]]
    in_text = np.array([mention is not _NOT_MENTIONED for mention in mentions])
    in_title = np.array([mention.in_title for mention in mentions])
    if is_training:
        from_this_text = np.array(
            [in_text, in_text & is_assigned, in_title, in_title & is_assigned]
        )
        counts -= from_this_text.T * is_known[:, None]

    text_mentions, text_assignments, title_mentions, title_assignments = counts.T
    text_precision = (text_assignments + 0.2) / (text_mentions + 1.5)
    title_precision = (title_assignments + 2 * text_precision) / (title_mentions + 2)
    return [
        text_precision,
        in_text * text_precision,
        in_text * np.log(text_precision),
        in_title * title_precision,
        np.log1p(text_mentions),
    ]


def _compute_cooccurrence_features(
    model: Model,
    columns: np.ndarray,
    belief: np.ndarray,
    frequency: np.ndarray,
    is_assigned: np.ndarray,
) -> list[np.ndarray]:
    """Return how often each term is assigned with the likeliest others: the mean and the most."""
    likeliest = [
        index for index in _find_best(belief, _LIKELIEST) if columns[index] < len(model.terms)
    ]
    shares = np.zeros((len(likeliest) + 1, len(columns)))
    counts = np.zeros(len(model.terms) + 1)
    together = model.together
    for row, candidate in enumerate(likeliest):
        column = columns[candidate]
        span = slice(together.indptr[column], together.indptr[column + 1])
        counts[:] = 0
        counts[together.indices[span]] = together.data[span]
        from_this_text = is_assigned & is_assigned[candidate]
        shares[row] = (counts[columns] - from_this_text) / (frequency[candidate] + 3)
        shares[row, candidate] = 0
    weights = np.append(belief[likeliest], 0.1)[:, None]
    weighted_shares = weights * shares
    return [weighted_shares.sum(0) / weights.sum(), weighted_shares.max(0)]


def _compute_hierarchy_features(
    terms: list[int], parents: Mapping[int, Sequence[int]], strengths: np.ndarray
) -> list[list[float]]:
    """Return the best strength among each term's parents, its children and its siblings.

    Indexers tend to pick only one of such terms.
    """
    strength = dict(zip(terms, strengths.tolist(), strict=True))
    children: dict[int, list[int]] = {}  # The strongest first.
    for term in sorted(terms, key=lambda term: strength[term], reverse=True):
        for parent in parents.get(term, ()):
            children.setdefault(parent, []).append(term)

    best_parents = []
    best_children = []
    best_siblings = []
    for term in terms:
        best_parent = best_child = best_sibling = 0.0
        if term in children:
            best_child = strength[children[term][0]]
        for parent in parents.get(term, ()):
            best_parent = max(best_parent, strength.get(parent, 0))
            for sibling in children[parent][:2]:  # One of the two may be the term itself.
                if sibling != term:
                    best_sibling = max(best_sibling, strength[sibling])
        best_parents.append(best_parent)
        best_children.append(best_child)
        best_siblings.append(best_sibling)
    return [best_parents, best_children, best_siblings]


def _find_best(values: np.ndarray, limit: int) -> list[int]:
    """Return the indexes of the largest positive values, the largest first."""
    positive = np.flatnonzero(values > 0)
    order = np.argsort(-values[positive], kind="stable")
    return positive[order[:limit]].tolist()


def _pad_with_zeros(values: np.ndarray, length: int) -> np.ndarray:
    padded = np.zeros(length, np.float32)
    padded[: len(values)] = values
    return padded
