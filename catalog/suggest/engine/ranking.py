"""Ranks the likeliest terms for a text, and keeps the reasons for each."""

from typing import NamedTuple

import numpy as np

from catalog.suggest.engine import vectors
from catalog.suggest.engine.evidence import TextAnalysis, Thesaurus, collect_evidence
from catalog.suggest.engine.labels import LabelMatches, Mention
from catalog.suggest.engine.model import Model, apply_kernel
from catalog.suggest.engine.passage import Passage


class RankedTerm(NamedTuple):
    term: int
    chance: float
    mention: Mention | None


class Ranking:
    """The terms for one passage, the likeliest first.

    With no model, labels alone rank them. A term with an id above `newest_learnt` is new to it.
    """

    def __init__(
        self,
        passage: Passage,
        thesaurus: Thesaurus,
        model: Model | None = None,
        newest_learnt: int | None = None,
    ) -> None:
        self._model = model
        matches = thesaurus.labels.find(passage)
        label_chances = {term: mention.strength for term, mention in matches.mentions.items()}
        if model and passage.words:
            analysis = _analyse(passage, matches, model)
            self._similarity = analysis.likeness
            chances = _predict_chances(model, thesaurus, analysis)
            # The model would hold it against a new term that nobody has assigned it yet.
            for term, chance in label_chances.items():
                if newest_learnt and term > newest_learnt:
                    chances[term] = chance
        else:
            chances = label_chances

        best_first = sorted(chances, key=lambda term: (-chances[term], term))
        self.terms = [
            RankedTerm(term, chances[term], matches.mentions.get(term)) for term in best_first
        ]

    def find_similar_documents(self, term: int, most: int) -> list[int]:
        """Return the ids of the documents most like the text that were indexed with the term."""
        if not self._model or term not in self._model.columns:
            return []
        rows = self._model.get_rows_with_term(term)
        order = np.argsort(-self._similarity[rows], kind="stable")
        closest_rows = rows[order[:most]]
        return self._model.documents[closest_rows].tolist()


def _analyse(passage: Passage, matches: LabelMatches, model: Model) -> TextAnalysis:
    counts = vectors.count_features(passage, matches.mentions)
    features, weights = vectors.apply_idf(counts, model.rarity)
    similarity = weights @ model.vectors[features]
    similarity_to_landmarks = similarity[: len(model.ridge)]
    scores = apply_kernel(similarity_to_landmarks) @ model.ridge
    return TextAnalysis(matches, len(passage.words), similarity, scores)


def _predict_chances(
    model: Model, thesaurus: Thesaurus, analysis: TextAnalysis
) -> dict[int, float]:
    terms, evidence = collect_evidence(model, thesaurus, analysis)
    if not terms:
        return {}
    return dict(zip(terms, model.chances(evidence).tolist(), strict=True))
