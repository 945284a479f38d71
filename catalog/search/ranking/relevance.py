"""Puts the hits of a search in order of relevance."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from pyroaring import BitMap

from catalog.search.inverted.stem_postings import make_array
from catalog.search.ranking import first_pass, second_pass, vectors
from catalog.search.ranking.question import Question
from catalog.search.ranking.vectors import Values

# So many of the best documents are read and scored again. The others follow in their first order.
RESCORED = 150
_RESCORED_BONUS = 1e6


class Ranking:
    """The scores of a collection's documents for a question.

    `collection` is all that the reader may see: nothing else has a say in how rare a word is.
    """

    def __init__(self, question: Question, collection: BitMap) -> None:
        self.question = question
        self._sample = vectors.get_sample(collection)
        self._scores, self._words = first_pass.score_collection(
            question, collection, self._sample.mean_length
        )

    def iter_ids(self, groups: Sequence[BitMap]) -> Iterator[int]:
        """Yield the documents of each group in turn, the best first. Of equals, the older is."""
        group_ids = [make_array(group) for group in groups if group]
        best_parts = []
        room = RESCORED
        for ids in group_ids:
            if room:
                best_parts.append(pick_best(ids, self._scores[ids], room))
                room -= len(best_parts[-1])
        if not best_parts:
            return
        best = np.concatenate(best_parts)
        scores = self._scores.copy()
        scores[best] = _RESCORED_BONUS + second_pass.rescore(
            self.question, self._words, best.tolist(), scores[best], self._sample
        )
        for ids in group_ids:
            # Most readers stay with the first pages, so the rest is sorted only when it is reached.
            yield from pick_best(ids, scores[ids], RESCORED).tolist()
            yield from pick_best(ids, scores[ids], len(ids))[RESCORED:].tolist()


def pick_best(ids: NDArray[np.int64], scores: Values, limit: int) -> NDArray[np.int64]:
    """Return at most so many ids, by falling score. Equal ones keep their order."""
    scores = scores.round(6)  # So that the order of adding up makes no difference.
    if len(ids) > limit:
        is_kept = scores >= np.partition(scores, -limit)[-limit]
        ids = ids[is_kept]
        scores = scores[is_kept]
    return ids[np.argsort(-scores, kind="stable")[:limit]]
