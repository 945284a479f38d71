"""One linear classifier for each common term: ridge regression on likeness to landmarks.

Landmarks are a bounded number of documents, so time grows linearly with the rest. Scores with a
document's own terms left out have a closed form, which spares training once for each fold.
"""

import numpy as np
from scipy import linalg, sparse

from catalog.suggest.engine.model import apply_kernel

MOST_LANDMARKS = 3000
PENALTY = 0.6
_JITTER = 0.01  # Documents may be identical.
_AT_ONCE = 1000


def fit(
    vectors: sparse.csr_array, carried: sparse.csr_array, left_out: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The first rows are the landmarks. Returns their weights, and the left-out rows' scores."""
    landmarks = vectors[:MOST_LANDMARKS].T.tocsr()
    size = landmarks.shape[1]

    def likeness(rows: slice | np.ndarray) -> np.ndarray:
        return apply_kernel((vectors[rows] @ landmarks).toarray())

    among = likeness(slice(size)) + _JITTER * np.eye(size, dtype=np.float32)
    root = linalg.cholesky(among, lower=True)

    def coordinates(rows: np.ndarray) -> np.ndarray:
        if rows[-1] < size:
            return root[rows]
        return linalg.solve_triangular(root, likeness(rows).T, lower=True).T

    def in_parts(rows: np.ndarray) -> list[np.ndarray]:
        sides = (rows[rows < size], rows[rows >= size])
        return [side[at : at + _AT_ONCE] for side in sides for at in range(0, len(side), _AT_ONCE)]

    gram = PENALTY * np.eye(size, dtype=np.float32)
    moments = np.zeros((size, carried.shape[1]), np.float32)
    for rows in in_parts(np.arange(vectors.shape[0])):
        placed = coordinates(rows)
        gram += placed.T @ placed
        moments += (carried[rows].T @ placed).T
    gram_root = linalg.cholesky(gram, lower=True, overwrite_a=True)
    slopes = linalg.cho_solve((gram_root, True), moments)

    scores = []
    for rows in in_parts(left_out):
        placed = coordinates(rows)
        leverage = (linalg.solve_triangular(gram_root, placed.T, lower=True) ** 2).sum(0)[:, None]
        scores.append((placed @ slopes - leverage * carried[rows].toarray()) / (1 - leverage))
    weights = linalg.solve_triangular(root, slopes, lower=True, trans="T")
    return np.ascontiguousarray(weights, np.float32), np.concatenate(scores)
