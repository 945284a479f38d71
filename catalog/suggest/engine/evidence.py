"""Candidate terms for a text, and the evidence for each. Training and suggesting share this."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from catalog.suggest.engine.labels import LabelIndex, LabelMatches, Mention
from catalog.suggest.engine.model import Model

NEIGHBOURS = (3, 10, 40)
_FROM_CLASSIFIERS, _FROM_NEIGHBOURS, _FROM_LABELS = 45, 25, 50
_LEADERS = 12  # The likeliest terms, whose companions and relatives become likelier too.
_SILENT = Mention()


class Thesaurus(NamedTuple):
    labels: LabelIndex
    parents: Mapping[int, Sequence[int]]


class TextAnalysis(NamedTuple):
    """What the three sources make of one text."""

    finding: LabelMatches
    length: int  # In words.
    likeness: np.ndarray  # To each document of the model.
    scores: np.ndarray  # Of the classifiers.


def count_mention(mention: Mention, is_assigned: bool) -> tuple[bool, bool, bool, bool]:
    """Mentioned, and rightly; mentioned in the title, and rightly."""
    return True, is_assigned, mention.in_title, mention.in_title and is_assigned


def find_nearest_rows(likeness: np.ndarray) -> np.ndarray:
    most = min(NEIGHBOURS[-1], len(likeness))
    rows = np.argpartition(-likeness, most - 1)[:most]
    rows = rows[np.argsort(-likeness[rows], kind="stable")]
    return rows[likeness[rows] > 0]


def collect_evidence(
    model: Model, thesaurus: Thesaurus, reading: TextAnalysis, own: Collection[int] | None = None
) -> tuple[list[int], np.ndarray]:
    """The candidates, and a row of evidence for each.

    For a training document, `own` holds its terms, which are taken out of every count.
    """
    mentions, unseen = reading.finding.mentions, len(model.terms)
    scores = _padded(reading.scores, unseen + 1)
    votes = _votes(model, reading.likeness)
    strongest = sorted(mentions, key=lambda term: (-mentions[term].strength, term))[:_FROM_LABELS]
    found = [*_best(scores, _FROM_CLASSIFIERS), *_best(votes[-2], _FROM_NEIGHBOURS)]
    terms = list(dict.fromkeys([*model.terms[found].tolist(), *strongest]))
    if not terms:
        return [], np.empty((0, 0), np.float32)

    columns = np.array([model.columns.get(term, unseen) for term in terms])
    is_own = np.array([term in own for term in terms]) if own else np.zeros(len(terms), bool)
    frequency = _padded(model.frequency, unseen + 1)[columns] - is_own
    # A term that only this document has would have no classifier without it.
    score = np.where(frequency > 0, scores[columns], 0)
    belief = np.clip(0.7 * score + 0.3 * votes[-2][columns], 0, 1)
    said = [mentions.get(term, _SILENT) for term in terms]
    evidence = [
        score,
        np.sqrt(np.maximum(score, 0)),
        np.log(np.maximum(score, 0) + 0.02),
        np.log1p(np.argsort(np.argsort(-score, kind="stable"))),
        *votes[:, columns],
        np.log(votes[-2][columns] + 0.01),
        np.log1p(frequency),
        frequency == 0,
        frequency / len(model.documents),
        *_of_mentions(said, reading.length),
        *_precision(model, columns, said, is_own, own is not None),
        [thesaurus.labels.share_present(term, reading.finding.stems) for term in terms],
        [thesaurus.labels.share_present(term, reading.finding.title_stems) for term in terms],
        *_of_companions(model, columns, belief, frequency, is_own),
        *_of_relatives(terms, thesaurus.parents, belief),
        *_of_relatives(terms, thesaurus.parents, np.array([each.strength for each in said])),
    ]
    of_text = [np.log1p(reading.length), reading.likeness.max(), belief.sum()]
    return terms, np.array(
        [*evidence, *(np.full(len(terms), each) for each in of_text)], np.float32
    ).T


def _votes(model: Model, likeness: np.ndarray) -> np.ndarray:
    """For each size of neighbourhood, each term's share of it; last, its closest carrier."""
    rows = find_nearest_rows(likeness)
    starts = model.carried.indptr
    votes = np.zeros((len(NEIGHBOURS) + 1, len(model.terms) + 1), np.float32)
    if not len(rows):
        return votes
    columns = np.concatenate([model.carried.indices[starts[row] : starts[row + 1]] for row in rows])
    ranks = np.repeat(np.arange(len(rows)), starts[rows + 1] - starts[rows])
    weights = likeness[rows] ** 2
    for place, size in enumerate(NEIGHBOURS):
        within = ranks < size
        shares = weights[ranks[within]] / weights[:size].sum()
        votes[place] = np.bincount(columns[within], shares, votes.shape[1])
    np.maximum.at(votes[-1], columns, likeness[rows][ranks])
    return votes


def _of_mentions(said: Sequence[Mention], length: int) -> np.ndarray:
    def row(each: Mention) -> tuple[float, ...]:
        start, end = each.first_span
        counts = np.log1p([len(each.spans), len(each.loose_spans), each.alone])
        marks = (each.in_title, each.by_preferred, each.is_whole)
        return (
            1,
            *counts,
            *marks,
            min(each.rarity, 30),
            min(end - start, 4),
            1 - start / length,
            each.strength,
        )

    rows = np.zeros((len(said), 11))
    for place, each in enumerate(said):
        if each is not _SILENT:
            rows[place] = row(each)
    return rows.T


def _precision(
    model: Model, columns: np.ndarray, said: Sequence[Mention], is_own: np.ndarray, is_counted: bool
) -> list[np.ndarray]:
    """How often indexers have assigned the term where its label was in the text, or the title."""
    counts = np.zeros((len(columns), 4))
    known = columns < len(model.terms)
    counts[known] = model.mentioned[columns[known]]
    is_said = np.array([each is not _SILENT for each in said])
    in_title = np.array([each.in_title for each in said])
    if is_counted:
        counts -= (
            np.array([is_said, is_said & is_own, in_title, in_title & is_own]).T * known[:, None]
        )
    anywhere = (counts[:, 1] + 0.2) / (counts[:, 0] + 1.5)
    titled = (counts[:, 3] + 2 * anywhere) / (counts[:, 2] + 2)
    return [
        anywhere,
        is_said * anywhere,
        is_said * np.log(anywhere),
        in_title * titled,
        np.log1p(counts[:, 0]),
    ]


def _of_companions(
    model: Model, columns: np.ndarray, belief: np.ndarray, frequency: np.ndarray, is_own: np.ndarray
) -> list[np.ndarray]:
    """How often the term is assigned together with the likeliest others."""
    leaders = [each for each in _best(belief, _LEADERS) if columns[each] < len(model.terms)]
    both = np.zeros((len(leaders) + 1, len(columns)))
    row, together = np.zeros(len(model.terms) + 1), model.together
    for place, leader in enumerate(leaders):
        span = slice(*together.indptr[columns[leader] : columns[leader] + 2])
        row[:] = 0
        row[together.indices[span]] = together.data[span]
        both[place] = (row[columns] - is_own * is_own[leader]) / (frequency[leader] + 3)
        both[place, leader] = 0
    weights = np.append(belief[leaders], 0.1)[:, None]
    return [(weights * both).sum(0) / weights.sum(), (weights * both).max(0)]


def _of_relatives(
    terms: list[int], parents: Mapping[int, Sequence[int]], strengths: np.ndarray
) -> list[list[float]]:
    """The best strength among the term's parents, children and siblings: indexers pick one."""
    strength = dict(zip(terms, strengths.tolist(), strict=True))
    children: dict[int, list[tuple[float, int]]] = {}
    for term in sorted(terms, key=strength.__getitem__, reverse=True):
        for parent in parents.get(term, ()):
            children.setdefault(parent, []).append((strength[term], term))
    return [
        [max((strength.get(up, 0) for up in parents.get(term, ())), default=0) for term in terms],
        [children[term][0][0] if term in children else 0 for term in terms],
        [
            max(
                (
                    s
                    for up in parents.get(term, ())
                    for s, other in children[up][:2]
                    if other != term
                ),
                default=0,
            )
            for term in terms
        ],
    ]


def _best(values: np.ndarray, most: int) -> list[int]:
    positive = np.flatnonzero(values > 0)
    return positive[np.argsort(-values[positive], kind="stable")[:most]].tolist()


def _padded(values: np.ndarray, length: int) -> np.ndarray:
    padded = np.zeros(length, np.float32)
    padded[: len(values)] = values
    return padded
