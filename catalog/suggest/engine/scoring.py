"""Measures suggestions against the terms that indexers assigned."""

from collections.abc import Collection, Sequence
from statistics import fmean
from typing import NamedTuple


class Score(NamedTuple):
    method: str
    offered: int
    precision: float
    recall: float
    f1: float


def score_suggestions(
    method: str,
    suggested: Sequence[Sequence[object]],
    assigned: Sequence[Collection[object]],
    offered: int,
) -> Score:
    """Score the first `offered` suggestions for each document, and return the averages."""
    precisions = []
    recalls = []
    f1_scores = []
    for ranked_terms, assigned_terms in zip(suggested, assigned, strict=True):
        shown = ranked_terms[:offered]
        correct = sum(1 for term in shown if term in assigned_terms)
        precisions.append(correct / max(len(shown), 1))
        recalls.append(correct / len(assigned_terms))
        f1_scores.append(2 * correct / (len(shown) + len(assigned_terms)))
    return Score(method, offered, fmean(precisions), fmean(recalls), fmean(f1_scores))
