"""The latent space that `train_ranking` learns: words that occur together lie close in it.

It is learnt from unrestricted documents alone, and only ever changes the order of hits. A document
is placed in it when it is ranked, so a new one needs no training.
"""

import logging
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile

import numpy as np
from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from numpy.typing import NDArray
from scipy import sparse

from catalog import words
from catalog.commands import write_atomically
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.ranking import vectors
from catalog.search.ranking.vectors import Keys, Values

DIMENSIONS = 150
FEWEST_DOCUMENTS = 200
MOST_DOCUMENTS = 20_000
MOST_FEATURES = 30_000
RETRAIN_AFTER_CHANGE = 0.1

logger = logging.getLogger(__name__)


class LatentSpace(NamedTuple):
    keys: Keys
    axes: NDArray[np.float32]  # A row for each key.
    collection_size: int
    newest_id: int

    def place(self, keys: Keys, weighted: sparse.csr_array) -> Values:
        """Return the direction in the space of each row, whose columns are these features."""
        is_known, places = vectors.match_keys(keys, self.keys)
        points = weighted[:, is_known] @ self.axes[places].astype(float)
        return points / np.maximum(np.linalg.norm(points, axis=1, keepdims=True), 1e-12)


def get_space() -> LatentSpace | None:
    """Return the space, or None if none has been learnt or its file is damaged."""
    try:
        status = _get_path().stat()
    except OSError:
        return None
    return _load_space(_get_path(), status.st_mtime_ns, status.st_ino)


def train() -> str:
    """Learn the space from the collection as it is now, and return a summary."""
    # Imported here, because it is slow to load and searches have no use for it.
    from scipy.sparse.linalg import svds

    collection = scope.visible(AnonymousUser())
    document_ids = vectors.pick_evenly(collection, MOST_DOCUMENTS)
    if len(document_ids) < FEWEST_DOCUMENTS:
        _get_path().unlink(missing_ok=True)
        return (
            f"There is nothing to learn from fewer than {FEWEST_DOCUMENTS} unrestricted documents, "
            f"and the library has {len(document_ids)}. Ranking works without it."
        )
    counts = vectors.count_features(document_ids, vectors.load_records(document_ids))
    frequencies = vectors.count_documents(counts.matrix)
    commonest = np.argsort(-frequencies, kind="stable")[:MOST_FEATURES]
    columns = np.sort(commonest[frequencies[commonest] > 1])
    weighted = vectors.weigh(counts.matrix, vectors.compute_rarity(frequencies, len(document_ids)))
    weighted = weighted[:, columns]

    dimensions = min(DIMENSIONS, min(weighted.shape) // 4)
    axes = np.zeros((len(columns), 1))
    if dimensions:
        start = np.random.default_rng(0).random(min(weighted.shape))
        _, strengths, directions = svds(weighted, dimensions, v0=start)
        axes = directions[strengths > 1e-6].T
    _save(
        LatentSpace(
            counts.keys[columns], axes.astype(np.float32), len(collection), collection.max()
        )
    )
    return f"Learnt from {words.format_count(len(document_ids), 'document')}."


def train_if_due() -> None:
    """Train when a tenth of the collection has come or gone."""
    collection = scope.visible(AnonymousUser())
    if len(collection) < FEWEST_DOCUMENTS:
        return
    if space := get_space():
        added = len(collection) - collection.rank(space.newest_id)
        removed = abs(space.collection_size + added - len(collection))
        if added + removed < RETRAIN_AFTER_CHANGE * space.collection_size:
            return
    train()


def _get_path() -> Path:
    return Path(settings.MEDIA_ROOT) / "ranking" / "latent-1.npz"


def _save(space: LatentSpace) -> None:
    try:
        _get_path().parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Refusal(f"What was learnt cannot be stored: {error.strerror}.") from error
    with write_atomically(_get_path()) as file:
        np.savez(file, **space._asdict())


@lru_cache(maxsize=1)
def _load_space(path: Path, *version: int) -> LatentSpace | None:
    try:
        with path.open("rb") as file, np.load(file) as stored:
            size = int(stored["collection_size"])
            return LatentSpace(stored["keys"], stored["axes"], size, int(stored["newest_id"]))
    except (OSError, ValueError, KeyError, EOFError, BadZipFile) as error:
        logger.warning("Ranking goes without its training, which cannot be read (%s).", error)
        return None
