"""Ranks documents by their likeness to some that a reader liked, and unlikeness to others."""

from collections.abc import Iterable, Sequence

import numpy as np
from django.db.models import QuerySet
from pyroaring import BitMap
from scipy import sparse

from catalog import words
from catalog.documents.duplicates.queries import find_by_any_accession
from catalog.documents.models import Document
from catalog.errors import Refusal
from catalog.search import scope
from catalog.search.inverted import lists, stem_postings
from catalog.search.inverted.stem_postings import KEY, make_array
from catalog.search.ranking import vectors
from catalog.search.ranking.first_pass import saturate
from catalog.search.ranking.relevance import pick_best
from catalog.search.ranking.vectors import Values

# Of more candidates than this, a shortlist is made from postings. The others follow it.
SHORTLIST = 4000
MOST_VERDICTS = 1000  # Of each kind. The newest documents are kept.
# With so many verdicts of each kind, there is enough to learn more than words and terms from.
MANY_VERDICTS = 10

# The share of likeness that comes from each kind of feature.
_SHARES = {0: 0.39, vectors.PAIR_MARK: 0.48, vectors.TERM_MARK: 0.06}
# With few verdicts a shared pair of words is luck, and a shared term says more.
_SHARES_WITH_FEW = {0: 0.55, vectors.PAIR_MARK: 0.2, vectors.TERM_MARK: 0.18}
_TITLE_SHARE = 0.07
_LENGTH_SHARE = 0.03
_DISLIKE_WEIGHT = 0.7  # With few verdicts, beside 1 for likes.
_PENALTY = 3.0  # Of the ridge regression.
_NEIGHBOURS = 10
_NEIGHBOUR_SHARE = 0.25
_SMALLEST_POOL = 300
_SHORTLIST_FEATURES = 40


def rank_similar(
    liked: Iterable[int],
    disliked: Iterable[int] = (),
    *,
    collection: BitMap,
    candidates: Iterable[int] | None = None,
    shortlist: int = SHORTLIST,
) -> list[tuple[int, float]]:
    """Return the ids of the candidates with their scores, the most alike first.

    `collection` is all that the reader may see; candidates outside it are left out. Without
    `candidates`, all of it is ranked but the liked and disliked documents. Without dislikes a score
    is a likeness from 0 to 1, and 0 beyond the shortlist. With them only its order has meaning.
    """
    liked_ids = BitMap(liked)
    disliked_ids = BitMap(disliked) - liked_ids
    ranked = collection - liked_ids - disliked_ids
    if candidates is not None:
        ranked = BitMap(candidates) & collection
    ids = make_array(ranked)
    if not ranked or not (liked_ids or disliked_ids):
        return [(pk, 0.0) for pk in ranked]

    verdicts = dict.fromkeys(list(liked_ids)[-MOST_VERDICTS:], 1.0)
    verdicts |= dict.fromkeys(list(disliked_ids)[-MOST_VERDICTS:], -1.0)
    if len(ids) > shortlist:
        ids = pick_best(ids, _score_by_postings(verdicts, collection)[ids], len(ids))
    listed = np.sort(ids[:shortlist])
    scores = _score_closely(verdicts, listed.tolist(), collection).round(6)
    order = np.argsort(-scores, kind="stable")
    lowest = min(float(scores.min()), 0.0)
    best = list(zip(listed[order].tolist(), scores[order].tolist(), strict=True))
    return best + [(pk, lowest) for pk in ids[shortlist:].tolist()]


def find_judged_ids(
    liked: Iterable[str], disliked: Iterable[str], documents: QuerySet[Document]
) -> tuple[list[int], list[int]]:
    """Return the ids for two lists of accession numbers, or raise `Refusal`."""
    liked_ids = _find_ids(liked, documents)
    disliked_ids = _find_ids(disliked, documents)
    for pk, accession in liked_ids.items():
        if pk in disliked_ids:
            raise Refusal(f"Document {accession} is named as both wanted and not wanted.")
    return list(liked_ids), list(disliked_ids)


def _find_ids(accessions: Iterable[str], documents: QuerySet[Document]) -> dict[int, str]:
    """Return the accession number of each of these documents by its id."""
    wanted = list(map(words.tidy, accessions))
    ids = dict(documents.filter(accession__among=wanted).values_list("accession", "pk"))
    for accession in wanted:
        if accession not in ids:
            document = find_by_any_accession(documents, accession)
            if document is None:
                raise Refusal(f"No document has the accession number “{accession}”.")
            ids[accession] = document.pk
    return {pk: accession for accession, pk in ids.items()}


def _score_by_postings(verdicts: dict[int, float], collection: BitMap) -> Values:
    """Return a rough score by document id, from the stems and terms that best mark the liked."""
    sample = vectors.get_sample(collection)
    counts = vectors.count_features(list(verdicts), vectors.load_records(list(verdicts)))
    rarity = sample.get_rarity(counts.keys)
    signs = np.array(list(verdicts.values()))
    profile = (signs * _balance(signs)) @ vectors.weigh(counts.matrix, rarity)
    best = np.argsort(-profile.round(9), kind="stable")[:_SHORTLIST_FEATURES]
    weights = dict(zip(counts.keys[best].tolist(), (profile * rarity)[best], strict=True))

    size = collection.max() + 1
    scores = np.zeros(size + 1)  # The last place takes all documents beyond the collection.
    stem_keys = [key for key in weights if not key & vectors.TERM_MARK]
    for key, postings in stem_postings.read_postings(stem_keys).items():
        values = saturate(postings.counts, postings.lengths / sample.mean_length)
        scores[np.minimum(postings.ids, size)] += weights[key] * values
    term_weights = {key >> 2: weights[key] for key in weights if key & vectors.TERM_MARK}
    for term_id, documents in scope.posted_on(term_weights, lists.ASSIGNED).items():
        scores[make_array(documents & collection)] += term_weights[term_id]
    return scores


def _score_closely(verdicts: dict[int, float], ids: list[int], collection: BitMap) -> Values:
    """Return the score of each of these documents, from its own words and terms."""
    pool = list(dict.fromkeys([*verdicts, *ids]))
    if len(pool) < _SMALLEST_POOL:  # It takes more documents to tell which words are common.
        pool = list(dict.fromkeys([*pool, *vectors.pick_evenly(collection, _SMALLEST_POOL)]))
    signs = np.array(list(verdicts.values()))
    if min(np.sum(signs > 0), np.sum(signs < 0)) >= MANY_VERDICTS:
        scores = _learn_from_many(pool, signs)
    else:
        features = _build_features(pool, _SHARES_WITH_FEW, vectors.get_sample(collection))
        weights = np.where(signs > 0, 1, -_DISLIKE_WEIGHT) * _balance(signs) * 2 / len(signs)
        scores = features @ (weights @ features[: len(signs)])
    places = {pk: place for place, pk in enumerate(pool)}
    return scores[[places[pk] for pk in ids]]


def _learn_from_many(pool: Sequence[int], signs: Values) -> Values:
    """Score the pool by ridge regression. The judged documents are its first."""
    features = _build_features(pool, _SHARES)
    likeness = _compare_all(features)
    # What all of the pool has in common tells nothing.
    means = likeness.mean(axis=0)
    likeness += means.mean() - means - means[:, None]
    lengths = np.sqrt(np.maximum(likeness.diagonal(), 1e-9))
    likeness /= lengths * lengths[:, None]

    # Readers also tell a full paper from a letter.
    judged = len(signs)
    sizes = np.log([len(record.keys) / KEY.itemsize + 20 for record in vectors.load_records(pool)])
    kernel = likeness[:, :judged] + 1
    kernel += _LENGTH_SHARE * np.exp(-4 * (sizes[:, None] - sizes[:judged]) ** 2)
    weights = np.linalg.solve(kernel[:judged] + np.diag(_PENALTY / _balance(signs)), signs)
    return vectors.share_with_neighbours(kernel @ weights, likeness, _NEIGHBOURS, _NEIGHBOUR_SHARE)


def _build_features(
    pool: Sequence[int], shares: dict[int, float], sample: vectors.Sample | None = None
) -> sparse.csr_array:
    """Return a row for each document. The product of two rows is their likeness.

    Rarity is judged within the pool, where it best tells its documents apart, or by the sample.
    """
    records = vectors.load_records(pool)
    whole = vectors.count_features(pool, records, with_pairs=True)
    titles = [record._replace(subject_end=record.authors_end) for record in records]
    parts = [(whole, mark, share) for mark, share in shares.items()]
    parts.append((vectors.count_features(pool, titles), 0, _TITLE_SHARE))

    blocks = []
    for counts, mark, share in parts:
        frequencies = vectors.count_documents(counts.matrix)
        is_kept = (counts.keys & vectors.MARK_MASK) == mark
        if sample is None:
            is_kept &= frequencies > 1
        rarity = vectors.compute_rarity(frequencies[is_kept], len(pool))
        if sample and mark != vectors.PAIR_MARK:
            rarity = sample.get_rarity(counts.keys[is_kept])
        blocks.append(np.sqrt(share) * vectors.weigh(counts.matrix[:, is_kept], rarity))
    return sparse.hstack(blocks, format="csr")


def _compare_all(features: sparse.csr_array) -> Values:
    """Return the likeness of each pair of rows. Common features are quicker as a dense product."""
    is_common = vectors.count_documents(features) > features.shape[0] / 20
    common = features[:, is_common].toarray()
    rare = features[:, ~is_common]
    return common @ common.T + (rare @ rare.T).toarray()


def _balance(signs: Values) -> Values:
    """Return a weight for each verdict, such that each kind has half of the whole."""
    is_liked = signs > 0
    return len(signs) / 2 / np.where(is_liked, is_liked.sum(), (~is_liked).sum())
