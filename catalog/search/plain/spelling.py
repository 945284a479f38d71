"""Offers the library's own spelling for a word that finds nothing."""

import re
from itertools import islice
from string import ascii_lowercase

from django.db.models.functions import Length
from pyroaring import BitMap
from rapidfuzz import process
from rapidfuzz.distance import OSA

from catalog import words
from catalog.search import stemming
from catalog.search.fields import FINDERS
from catalog.search.inverted import word_list
from catalog.search.inverted.passages import read_file_texts, read_passages
from catalog.search.models import IndexedWord
from catalog.search.query.label_words import find_labels

SHORTEST_WORD = 4
_SHORTEST_WITH_TWO_ERRORS = 7
_MOST_WORDS = 5
_MOST_CANDIDATES = 8
_MOST_DOCUMENTS_READ = 200


def correct_spelling(typed: str, unfound_words: list[str], collection: BitMap) -> str:
    """Return the text with these words respelt, or "" if none has a likely spelling.

    A word is offered only if it has been seen in a document of the collection, or in a term.
    """
    corrections = {}
    candidates = [word for word in unfound_words if word.isalpha() and len(word) >= SHORTEST_WORD]
    for word in candidates[:_MOST_WORDS]:
        correction = _correct_word(word, collection)
        if correction and correction != word:
            corrections[word] = correction
    if not corrections:
        return ""

    def respell(match: re.Match[str]) -> str:
        correction = corrections.get(words.fold(match[0]))
        if correction is None:
            return match[0]
        return correction.capitalize() if match[0].istitle() else correction

    return re.sub(r"[^\W_]+", respell, typed)


def list_fitting_words(pattern: str, collection: BitMap) -> list[str]:
    """Return the collection's words that fit one with Ovid's wildcards, the shortest first.

    # is one letter, and ? is one or none. A final * is kept, and only beginnings are compared.
    """
    letters = pattern.rstrip("*")
    star = "*" if letters != pattern else ""
    parts = [words.fold(part) for part in re.split(r"([?#])", letters)]
    expression = "".join({"?": ".?", "#": "."}.get(part, re.escape(part)) for part in parts)
    fits = re.compile(expression if star else f"{expression}$")
    fitting = set()
    for word in word_list.find_by_beginning(parts[0]).values_list("word", flat=True):
        match = fits.match(word)
        is_new = match and match[0] not in fitting
        if match and is_new and _is_written_in(word, FINDERS["any"](word) & collection):
            fitting.add(match[0])
    return [word + star for word in sorted(fitting, key=lambda word: (len(word), word))]


def _correct_word(word: str, collection: BitMap) -> str:
    """Return the nearest word, and of equally near ones that which most documents have."""
    most_errors = 2 if len(word) >= _SHORTEST_WITH_TWO_ERRORS else 1
    label_words = set()
    for label in find_labels([word[:3]], preferred_only=True)[word[:3]]:
        label_words.update(label.words)
    known = sorted(label_words | _list_similar_words(word, most_errors))
    nearest = process.extract(word, known, scorer=OSA.distance, score_cutoff=most_errors, limit=50)

    ranked: list[tuple[int, int, str, BitMap]] = []
    for candidate, errors, _ in nearest:
        if len(ranked) < _MOST_CANDIDATES and (documents := FINDERS["any"](candidate) & collection):
            ranked.append((errors, -len(documents), candidate, documents))
    for _, _, candidate, documents in sorted(ranked):
        if candidate in label_words or _is_written_in(candidate, documents):
            return candidate
    return ""


def _list_similar_words(word: str, most_errors: int) -> set[str]:
    """Return the words of a like length that begin with its letter, or differ only there."""
    candidates = word_list.find_by_beginning(word[0]).alias(length=Length("word"))
    candidates = candidates.filter(length__gte=len(word) - most_errors)
    candidates = candidates.filter(length__lte=len(word) + most_errors)
    similar = set(candidates.values_list("word", flat=True))
    other_beginnings = {word[1:], word[1] + word[0] + word[2:]}
    for letter in ascii_lowercase:
        other_beginnings.update((letter + word, letter + word[1:]))
    similar.update(
        IndexedWord.objects.filter(word__among=other_beginnings).values_list("word", flat=True)
    )
    return similar


def _is_written_in(word: str, documents: BitMap) -> bool:
    """Return whether one of these documents has this very word, and not just its stem."""
    document_ids = list(islice(documents, _MOST_DOCUMENTS_READ))
    for passages in read_passages(document_ids).values():
        if word in stemming.split_words(" ".join(passages)):
            return True
    return any(word in stemming.split_words(text) for _, text in read_file_texts(document_ids))
