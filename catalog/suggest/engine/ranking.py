"""The likeliest terms for a text, each with its grounds."""

from typing import NamedTuple

import numpy as np

from catalog.suggest.engine import vectors
from catalog.suggest.engine.evidence import TextAnalysis, Thesaurus, collect_evidence
from catalog.suggest.engine.labels import Mention
from catalog.suggest.engine.model import Model, apply_kernel
from catalog.suggest.engine.passage import Passage


class RankedTerm(NamedTuple):
    term: int
    chance: float
    mention: Mention | None


class Ranking:
    """With no model, by labels alone. Terms with a key above `newest_learnt` are new to it."""

    def __init__(
        self,
        passage: Passage,
        thesaurus: Thesaurus,
        model: Model | None = None,
        newest_learnt: int | None = None,
    ) -> None:
        self._model = model
        finding = thesaurus.labels.find(passage)
        chances = {term: mention.strength for term, mention in finding.mentions.items()}
        if model and passage.words:
            features, weights = vectors.apply_idf(
                vectors.count_features(passage, finding.mentions), model.rarity
            )
            self._likeness = weights @ model.vectors[features]
            scores = apply_kernel(self._likeness[: len(model.ridge)]) @ model.ridge
            reading = TextAnalysis(finding, len(passage.words), self._likeness, scores)
            terms, evidence = collect_evidence(model, thesaurus, reading)
            # The model would hold it against a new term that nobody has assigned it yet.
            new = {
                t: chance for t, chance in chances.items() if newest_learnt and t > newest_learnt
            }
            learnt = model.chances(evidence).tolist() if terms else []
            chances = dict(zip(terms, learnt, strict=True)) | new
        self.terms = [
            RankedTerm(term, chances[term], finding.mentions.get(term))
            for term in sorted(chances, key=lambda term: (-chances[term], term))
        ]

    def similar_carriers(self, term: int, most: int) -> list[int]:
        """The keys of the documents most like the text that were indexed with the term."""
        if not self._model or term not in self._model.columns:
            return []
        rows = self._model.carriers(term)
        closest = rows[np.argsort(-self._likeness[rows], kind="stable")[:most]]
        return self._model.documents[closest].tolist()
