"""Scores the best documents of the first pass again, from their own words and terms."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from catalog.search.inverted.stem_postings import KEY
from catalog.search.inverted.stems import RecordStems
from catalog.search.ranking import latent, vectors
from catalog.search.ranking.first_pass import SoughtWord
from catalog.search.ranking.question import Question
from catalog.search.ranking.vectors import Sample, Values

# What each kind of evidence adds, beside a first score of at most 1.
PAIR_WEIGHT = 0.25
HEADING_WEIGHT = 0.4
KNOWN_ITEM_WEIGHT = 2.0
FEEDBACK_WEIGHT = 1.0
LATENT_WEIGHT = 2.0
NEIGHBOUR_SHARE = 0.45

FEEDBACK_DOCUMENTS = 10
FEEDBACK_FOCUS = 4.0  # The higher, the more the very best of them count.
NEIGHBOURS = 5


def rescore(
    question: Question,
    words: list[SoughtWord],
    document_ids: Sequence[int],
    first_scores: Values,
    sample: Sample,
) -> Values:
    """Return the final score of each of these documents."""
    records = vectors.load_records(document_ids)
    text = _JoinedRecords(records, words)
    scores = _scale(first_scores)
    scores += PAIR_WEIGHT * text.score_pairs()
    scores += HEADING_WEIGHT * text.score_headings()

    counts = vectors.count_features(document_ids, records)
    weighted = vectors.weigh(counts.matrix, sample.get_rarity(counts.keys))
    likeness = (weighted @ weighted.T).toarray()
    if space := latent.get_space():
        points = space.place(counts.keys, weighted)
        scores += LATENT_WEIGHT * points @ _place_question(space, question, words, sample)
    scores += FEEDBACK_WEIGHT * _score_feedback(scores, likeness)
    scores = vectors.share_with_neighbours(scores, likeness, NEIGHBOURS, NEIGHBOUR_SHARE)

    scores += KNOWN_ITEM_WEIGHT * text.find_known_items()
    return scores


class _JoinedRecords:
    """Where the typed words stand in some records."""

    def __init__(self, records: Sequence[RecordStems], words: list[SoughtWord]) -> None:
        words = [word for word in words if word.is_typed]
        self.size = len(records)
        self.weights = np.array([word.weight for word in words])
        keys = np.frombuffer(b"".join(record.keys for record in records), KEY)
        lengths = np.array([len(record.keys) // KEY.itemsize for record in records])
        word_numbers = np.full(len(keys), -1)
        for number, word in enumerate(words):
            word_numbers[np.isin(keys, np.array(word.keys, KEY))] = number
        # These arrays have an item for each occurrence of a typed word.
        self.places = np.flatnonzero(word_numbers >= 0)
        self.word_numbers = word_numbers[self.places]
        self.rows = np.cumsum(lengths).searchsorted(self.places, "right")
        offsets = self.places - (np.cumsum(lengths) - lengths)[self.rows]
        title_ends = np.array([record.title_end for record in records])
        authors_ends = np.array([record.authors_end for record in records])
        is_in_title = offsets < title_ends[self.rows]
        self.in_title = self._tabulate(is_in_title)
        is_in_authors = ~is_in_title & (offsets < authors_ends[self.rows])
        self.in_authors = self._tabulate(is_in_authors)
        passages = np.cumsum(keys == 0)
        passages_before = passages[self.places] - passages[self.places - offsets]
        self.in_first_author = self._tabulate(is_in_authors & (passages_before == 1))

    def score_pairs(self) -> Values:
        """Return the share of the pairs of typed words that stand together in each record."""
        is_pair = np.zeros(len(self.places), bool)
        is_pair[1:] = (np.diff(self.places) <= 2) & (np.diff(self.word_numbers) == 1)
        return self._compute_share(self._tabulate(is_pair), self.weights[1:].sum())

    def score_headings(self) -> Values:
        """Return the share of the typed words that each record has in its title or authors."""
        return self._compute_share(self.in_title | self.in_authors, self.weights.sum())

    def find_known_items(self) -> Values:
        """Return 1 for each record that has some of the words as authors, the rest in its title.

        It is 2 if one is the first author, by whom a work is cited.
        """
        has_all = (self.in_title | self.in_authors).all(axis=1)
        has_author = (self.in_authors & ~self.in_title).any(axis=1)
        return (has_all & has_author) * (1.0 + self.in_first_author.any(axis=1))

    def _tabulate(self, is_counted: np.ndarray) -> np.ndarray:
        """Return whether each record has each word among these occurrences."""
        table = np.zeros((self.size, len(self.weights)), bool)
        table[self.rows[is_counted], self.word_numbers[is_counted]] = True
        return table

    def _compute_share(self, table: np.ndarray, total: float) -> Values:
        return table @ self.weights / max(total, 1e-9)


def _place_question(
    space: latent.LatentSpace, question: Question, words: list[SoughtWord], sample: Sample
) -> Values:
    weights = {key: word.weight for word in words for key in word.keys}
    term_keys = vectors.make_term_keys(sorted(question.term_ids))
    weights.update(zip(term_keys.tolist(), sample.get_rarity(term_keys), strict=True))
    keys = np.array(list(weights), KEY)
    return space.place(keys, sparse.csr_array(np.array([list(weights.values())])))[0]


def _score_feedback(scores: Values, likeness: Values) -> Values:
    """Return how like the best documents each one is. This adds their words to the question."""
    best = np.argsort(-scores.round(9), kind="stable")[:FEEDBACK_DOCUMENTS]
    weights = _scale(np.maximum(scores[best], 0)) ** FEEDBACK_FOCUS
    return _scale(likeness[:, best] @ weights)


def _scale(scores: Values) -> Values:
    return scores / max(scores.max(), 1e-9)
