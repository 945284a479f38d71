"""What training leaves behind. It is stored as plain arrays, and no code is read with it."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import IO, Any

import numpy as np
from scipy import sparse

from catalog.suggest.engine.version import FORMAT

_SPARSE_PARTS = ("data", "indices", "indptr")


def apply_kernel(cosines: np.ndarray) -> np.ndarray:
    """The constant stands for each term's base rate; the square favours close documents."""
    return 0.1 + cosines + 0.5 * cosines**2


@dataclass
class Model:
    terms: np.ndarray  # Their keys, the commonest first. A term's place here is its column.
    documents: np.ndarray  # Their keys. A document's place here is its row.
    carried: sparse.csr_array  # Documents by terms: the library's indexing.
    mentioned: np.ndarray  # Terms by four counts: see `evidence.tally`.
    together: sparse.csr_array  # Terms by terms: in how many documents both are assigned.
    rarity: np.ndarray
    vectors: sparse.csr_array  # Features by documents.
    ridge: np.ndarray  # Landmarks by the commonest terms.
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
        return np.bincount(self.carried.indices, minlength=len(self.terms))

    def carriers(self, term: int) -> np.ndarray:
        """The rows of the documents that have the term."""
        column = self.columns[term]
        return self._by_term.indices[slice(*self._by_term.indptr[column : column + 2])]

    @cached_property
    def _by_term(self) -> sparse.csc_array:
        return self.carried.tocsc()

    def chances(self, evidence: np.ndarray) -> np.ndarray:
        scaled = (evidence - self.centre) / self.spread
        hidden = np.maximum(scaled @ self.hidden_weights + self.hidden_bias, 0)
        odds = hidden @ self.output_weights + self.output_bias
        return 1 / (1 + np.exp(-np.clip(odds, -30, 30)))

    def save(self, file: IO[bytes]) -> None:
        arrays: dict[str, Any] = {"format": np.array(FORMAT)}
        for name in (each.name for each in fields(self)):
            if sparse.issparse(value := getattr(self, name)):
                arrays |= {f"{name}.{part}": getattr(value, part) for part in _SPARSE_PARTS}
                arrays[f"{name}.shape"] = np.array(value.shape)
            else:
                arrays[name] = value
        np.savez(file, allow_pickle=False, **arrays)

    @classmethod
    def load(cls, file: IO[bytes]) -> "Model":
        """Raises `ValueError` for a model of another format."""
        with np.load(file, allow_pickle=False) as arrays:
            if arrays["format"] != FORMAT:
                raise ValueError("The model is of another format.")

            def stored(name: str) -> Any:
                if name in arrays:
                    return arrays[name]
                parts = tuple(arrays[f"{name}.{part}"] for part in _SPARSE_PARTS)
                return sparse.csr_array(parts, shape=tuple(arrays[f"{name}.shape"]))

            return cls(**{each.name: stored(each.name) for each in fields(cls)})
