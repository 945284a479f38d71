"""The trained model. It is stored as plain arrays, so that loading one runs no code."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import IO, Any

import numpy as np
from scipy import sparse

from catalog.suggest.engine.version import FORMAT

_SPARSE_PARTS = ("data", "indices", "indptr")


def apply_kernel(cosines: np.ndarray) -> np.ndarray:
    """Return the kernel values that the classifiers use for these cosine similarities.

    The constant stands for each term's base rate; the square favours close documents.
    """
    return 0.1 + cosines + 0.5 * cosines**2


@dataclass
class Model:
    terms: np.ndarray  # Their ids, the commonest first. A term's place here is its column.
    documents: np.ndarray  # Their ids. A document's place here is its row.
    carried: sparse.csr_array  # Documents by terms: the library's indexing.
    mentioned: np.ndarray  # Terms by four counts: see `evidence.count_mention`.
    together: sparse.csr_array  # Terms by terms: in how many documents both are assigned.
    rarity: np.ndarray  # The inverse document frequency of each feature.
    vectors: sparse.csr_array  # Features by documents.
    ridge: np.ndarray  # The classifiers' weights: landmarks by the commonest terms.
    centre: np.ndarray  # Of the evidence, which is scaled for the ranker.
    spread: np.ndarray
    hidden_weights: np.ndarray  # The ranker: a network with one hidden layer.
    hidden_bias: np.ndarray
    output_weights: np.ndarray
    output_bias: np.ndarray

    @cached_property
    def columns(self) -> dict[int, int]:
        return {term: column for column, term in enumerate(self.terms.tolist())}

    @cached_property
    def frequency(self) -> np.ndarray:
        """The number of documents that have each term."""
        return np.bincount(self.carried.indices, minlength=len(self.terms))

    def get_rows_with_term(self, term: int) -> np.ndarray:
        """Return the rows of the documents that have the term."""
        column = self.columns[term]
        start, end = self._by_term.indptr[column : column + 2]
        return self._by_term.indices[start:end]

    @cached_property
    def _by_term(self) -> sparse.csc_array:
        return self.carried.tocsc()

    def chances(self, evidence: np.ndarray) -> np.ndarray:
        """Return, for each row of evidence, the probability that its term would be assigned."""
        scaled = (evidence - self.centre) / self.spread
        hidden = np.maximum(scaled @ self.hidden_weights + self.hidden_bias, 0)
        log_odds = hidden @ self.output_weights + self.output_bias
        return 1 / (1 + np.exp(-np.clip(log_odds, -30, 30)))

    def save(self, file: IO[bytes]) -> None:
        arrays: dict[str, Any] = {"format": np.array(FORMAT)}
        for field in fields(self):
            value = getattr(self, field.name)
            if sparse.issparse(value):
                for part in _SPARSE_PARTS:
                    arrays[f"{field.name}.{part}"] = getattr(value, part)
                arrays[f"{field.name}.shape"] = np.array(value.shape)
            else:
                arrays[field.name] = value
        np.savez(file, allow_pickle=False, **arrays)

    @classmethod
    def load(cls, file: IO[bytes]) -> "Model":
        """Read a saved model. Raise `ValueError` for one of another format."""
        with np.load(file, allow_pickle=False) as arrays:
            if arrays["format"] != FORMAT:
                raise ValueError("The model is of another format.")
            values = {field.name: _read_array(arrays, field.name) for field in fields(cls)}
        return cls(**values)


def _read_array(arrays: Mapping[str, np.ndarray], name: str) -> Any:
    """Return a dense array as it was saved, or a sparse one put together from its parts."""
    if name in arrays:
        return arrays[name]
    parts = tuple(arrays[f"{name}.{part}"] for part in _SPARSE_PARTS)
    return sparse.csr_array(parts, shape=tuple(arrays[f"{name}.shape"]))
