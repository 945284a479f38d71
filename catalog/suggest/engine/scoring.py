"""Suggestions against what indexers assigned. Each document is scored, then all are averaged."""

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
    rows = []
    for ranked, truth in zip(suggested, assigned, strict=True):
        shown = ranked[:offered]
        right = sum(term in truth for term in shown)
        rows.append(
            (right / max(len(shown), 1), right / len(truth), 2 * right / (len(shown) + len(truth)))
        )
    return Score(method, offered, *map(fmean, zip(*rows, strict=True)))
