"""One linear classifier for each common term: ridge regression on similarity to landmarks.

Landmarks are a bounded number of documents, so time grows linearly with the rest. Scores with a
document's own terms left out have a closed form, which spares training once for each fold.
"""

from collections.abc import Iterator

import numpy as np
from scipy import linalg, sparse

from catalog.suggest.engine.model import apply_kernel

MOST_LANDMARKS = 3000
PENALTY = 0.6
_JITTER = 0.01  # Documents may be identical.
_BATCH_SIZE = 1000


def fit(
    vectors: sparse.csr_array, carried: sparse.csr_array, left_out: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the landmarks' weights for each term, and leave-one-out scores for `left_out`.

    The first rows of `vectors` are the landmarks. `carried` holds each document's terms.
    """
    landmarks = vectors[:MOST_LANDMARKS].T.tocsr()
    landmark_count = landmarks.shape[1]

    def compare_with_landmarks(rows: slice | np.ndarray) -> np.ndarray:
        return apply_kernel((vectors[rows] @ landmarks).toarray())

    landmark_kernel = compare_with_landmarks(slice(landmark_count))
    landmark_kernel += _JITTER * np.eye(landmark_count, dtype=np.float32)
    kernel_root = linalg.cholesky(landmark_kernel, lower=True)

    def project(rows: np.ndarray) -> np.ndarray:
        """Return the rows' coordinates in the space that the landmarks span."""
        if rows[-1] < landmark_count:
            return kernel_root[rows]
        return linalg.solve_triangular(kernel_root, compare_with_landmarks(rows).T, lower=True).T

    gram = PENALTY * np.eye(landmark_count, dtype=np.float32)
    moments = np.zeros((landmark_count, carried.shape[1]), np.float32)
    for rows in _split_into_batches(np.arange(vectors.shape[0]), landmark_count):
        coordinates = project(rows)
        gram += coordinates.T @ coordinates
        moments += (carried[rows].T @ coordinates).T
    gram_root = linalg.cholesky(gram, lower=True, overwrite_a=True)
    slopes = linalg.cho_solve((gram_root, True), moments)

    scores = []
    for rows in _split_into_batches(left_out, landmark_count):
        coordinates = project(rows)
        whitened = linalg.solve_triangular(gram_root, coordinates.T, lower=True)
        leverage = (whitened**2).sum(0)[:, None]
        fitted = coordinates @ slopes
        scores.append((fitted - leverage * carried[rows].toarray()) / (1 - leverage))
    weights = linalg.solve_triangular(kernel_root, slopes, lower=True, trans="T")
    return np.ascontiguousarray(weights, np.float32), np.concatenate(scores)


def _split_into_batches(rows: np.ndarray, landmark_count: int) -> Iterator[np.ndarray]:
    """Yield the rows in batches, none of which mixes landmarks with other documents."""
    for group in (rows[rows < landmark_count], rows[rows >= landmark_count]):
        for start in range(0, len(group), _BATCH_SIZE):
            yield group[start : start + _BATCH_SIZE]
