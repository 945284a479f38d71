"""The finders of `any:` and `near:`, which match words in any inflection."""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from operator import and_

import numpy as np
from numpy.typing import NDArray
from pyroaring import BitMap

from catalog.database import chunked
from catalog.errors import Refusal
from catalog.search import stemming
from catalog.search.fields import FINDERS
from catalog.search.inverted import file_text, full_text, stem_postings, word_list
from catalog.search.inverted.full_text import Word
from catalog.search.models import DocumentStems

MOST_TRUNCATED_STEMS = 3000
MOST_DISTANCE = 99

_DISTANCE = re.compile(r"\s~([0-9]{1,9})\s")
_SHORTEST_INFLECTED = 3
_DOCUMENTS_PER_READ = 2000

Phrase = list[list[int]]  # For each word, the keys of the stems that it may have.
Places = NDArray[np.int64]


def find_anywhere(typed: str) -> BitMap:
    """Find a word or phrase in any field of a record, or in its files."""
    return _find_phrase(full_text.require_phrase(typed)) | _find_identifier(typed)


def find_near(typed: str) -> BitMap:
    """Find `gastric ~3 ulcer`: the two in one field of a record, in either order.

    At a distance of 1 they stand side by side.
    """
    parts = _DISTANCE.split(typed)
    distances = list(map(int, parts[1::2]))
    if not distances or not all(1 <= distance <= MOST_DISTANCE for distance in distances):
        raise Refusal(f'Write near:"gastric ~3 ulcer", with a distance of 1 to {MOST_DISTANCE}.')
    phrases = [look_up_keys(full_text.require_phrase(part)) for part in parts[::2]]
    candidates = reduce(and_, map(_find_all_words, phrases))
    return _select_documents(candidates, lambda keys: _locate_near(keys, phrases, distances))


def look_up_keys(words: Sequence[Word]) -> Phrase:
    """Return the keys that each word has in the library's languages. A truncated one has many."""
    languages = word_list.get_languages()
    phrase = []
    for word in words:
        forms = [(word.letters, language) for language in languages]
        if word.is_stem:
            forms += word_list.find_by_beginning(word.letters).values_list("word", "language")
        keys = {stemming.get_stem_keys(language).get_number(form) for form, language in forms}
        if len(keys) > MOST_TRUNCATED_STEMS:
            raise Refusal(f"Too many words begin with “{word.letters}”. Give more letters.")
        phrase.append(sorted(keys))
    return phrase


def _find_phrase(words: list[Word]) -> BitMap:
    phrase = look_up_keys(words)
    candidates = _find_all_words(phrase)
    if len(phrase) == 1 or not candidates:
        return candidates
    # Reading records is slow, so those that have the very words are taken from the index.
    in_records = full_text.find_phrase("text", words) & candidates
    in_records |= _select_documents(
        candidates - in_records, lambda keys: _locate_phrase(keys, phrase)
    )
    # The order of a file's stems is not kept. Its own index finds words that begin as they do.
    in_files = file_text.find_phrase(list(map(_shorten_to_stem, words)))
    return in_records | (in_files & candidates)


def _shorten_to_stem(word: Word) -> Word:
    if len(word.letters) < _SHORTEST_INFLECTED:
        return word
    stems = [stemming.get_stem_keys(code).stem(word.letters) for code in word_list.get_languages()]
    beginning = word.letters[: min(len(stem.removesuffix("i")) for stem in stems)]
    if len(beginning) < _SHORTEST_INFLECTED:
        beginning = word.letters
    return Word(beginning, is_stem=True)


def _find_identifier(typed: str) -> BitMap:
    """Find the fields that are matched whole and have no stems."""
    documents = BitMap()
    if typed.startswith("10.") and "/" in typed:
        documents |= FINDERS["doi"](typed)
    if typed.isdecimal():
        documents |= FINDERS["pmid"](typed)
    if re.fullmatch(r"(?=.*[0-9])[^\s*]+", typed) and ".." not in typed:
        documents |= FINDERS["accession"](typed)
    return documents


def _find_all_words(phrase: Phrase) -> BitMap:
    return reduce(and_, map(stem_postings.find_documents, phrase))


def _select_documents(candidates: BitMap, locate: Callable[[NDArray[np.uint64]], Places]) -> BitMap:
    """Return the candidates in whose stems `locate` finds a place."""
    documents = BitMap()
    for chunk in chunked(candidates, _DOCUMENTS_PER_READ):
        rows = list(DocumentStems.objects.filter(pk__among=chunk).values_list("pk", "keys"))
        ids = np.array([pk for pk, _ in rows], np.int64)
        ends = np.cumsum([len(keys) // stem_postings.KEY.itemsize for _, keys in rows])
        places = locate(np.frombuffer(b"".join(keys for _, keys in rows), stem_postings.KEY))
        documents |= stem_postings.make_bitmap(ids[ends.searchsorted(places, "right")])
    return documents


def _locate_phrase(keys: NDArray[np.uint64], phrase: Phrase) -> Places:
    """Return the places at which the phrase begins."""
    places = np.flatnonzero(np.isin(keys, np.array(phrase[0], np.uint64)))
    for offset, word_keys in enumerate(phrase[1:], 1):
        # The last key is a break, so a match so far has always one more key after it.
        places = places[np.isin(keys[places + offset], np.array(word_keys, np.uint64))]
    return places


def _locate_near(keys: NDArray[np.uint64], phrases: list[Phrase], distances: list[int]) -> Places:
    """Return the places of the last phrase at which each phrase is near the one before it."""
    # Passages are set far apart, so that nothing is near across a break.
    spread = np.arange(len(keys)) + np.cumsum(keys == 0) * (MOST_DISTANCE + 1)
    places = _locate_phrase(keys, phrases[0])
    for (before, phrase), distance in zip(pairwise(phrases), distances, strict=True):
        earlier = spread[places]
        places = _locate_phrase(keys, phrase)
        last_word = spread[places] + len(phrase) - 1
        latest_start = spread[places] - len(before)
        precedes = _has_between(earlier, latest_start - distance + 1, latest_start)
        follows = _has_between(earlier, last_word + 1, last_word + distance)
        places = places[precedes | follows]
    return places


def _has_between(places: Places, firsts: Places, lasts: Places) -> NDArray[np.bool_]:
    return places.searchsorted(lasts, "right") > places.searchsorted(firsts)
