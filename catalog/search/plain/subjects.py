"""Translates a run of plain words: each is a term, an author, a compound, or just a word."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from pyroaring import BitMap

from catalog import names
from catalog.chemistry.identifiers import recognise_identifier
from catalog.documents.models import Compound
from catalog.errors import Refusal
from catalog.search import stemming
from catalog.search.fields import FINDERS
from catalog.search.plain.known_items import find_documents
from catalog.search.plain.terms import TermFinder
from catalog.search.query.syntax import And, Clause, Or, Query, combine
from catalog.search.stop_words import STOP_WORDS
from catalog.thesaurus.queries.lookup import Outcome

_MOST_NAME_TRIALS = 6
_MOST_INITIALS = 3
_PUNCTUATION = ".,;:!?'‘’()[]{}<>/"
_YEAR = re.compile(r"(?:1[5-9]|20)[0-9]{2}")
_COMPARING_WORDS = {"vs", "versus"}
_WHOLE_WORD = re.compile(r"[0-9*\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff]")


class Subject(NamedTuple):
    """One thing that a document must have, and the typed words that it stands for."""

    typed: str
    query: Query
    labels: tuple[str, ...] = ()  # The preferred labels of the terms that it was taken for.


class SubjectReader:
    def __init__(self, text: str, terms: TermFinder, collection: BitMap) -> None:
        self._terms = terms
        self._collection = collection
        self._is_shouted = text.isupper() and " " in text
        language = stemming.choose_language("", stemming.split_words(text))
        self._stop_words = STOP_WORDS[language] | _COMPARING_WORDS
        self._name_trials = 0

    def read(self, chunks: Sequence[str]) -> list[Subject]:
        """Return the subjects of some words, each as it stands between spaces."""
        text = " ".join(chunks)
        if not stemming.split_words(text):
            preferred = self._find_preferred_labels([text])  # A label may be a sign, such as +.
            return [Subject(text, Clause("term", text), preferred)] if preferred else []
        if self._terms.look_up(text):  # It may be a code, or have signs in it.
            matches = self._terms.find(stemming.split_words(text))
            spellings = [text]
            if len(matches) == 1 and matches[0].end - matches[0].start == _count_words(chunks):
                spellings += matches[0].labels
            return [self._read_term(chunks, spellings)]
        if len(chunks) > 1 and (compound := self._find_compound(text)):
            return [Subject(text, Or((compound, self._match_words(chunks))))]

        subjects = []
        rest: list[str] = []
        for part, labels in self._split_at_terms(chunks):
            if not labels:
                rest += part
                continue
            subjects += self._read_words(rest)
            subjects.append(self._read_term(part, labels))
            rest = []
        return subjects + self._read_words(rest)

    def read_phrase(self, text: str) -> Subject:
        """Return the subject of words in quotes: the phrase, or the term that it is."""
        alternatives: list[Query] = [Clause("any", text)]
        preferred = self._find_preferred_labels([text])
        if preferred:
            alternatives.insert(0, Clause("term", text))
        return Subject(text, combine(Or, alternatives), preferred)

    def read_every_word(self, chunks: Sequence[str]) -> list[Subject]:
        """Return a subject for each word, also for those that `read` leaves out."""
        words = stemming.split_words(" ".join(chunks))
        return [Subject(word, Clause("any", word)) for word in words]

    def _split_at_terms(self, chunks: Sequence[str]) -> Iterator[tuple[list[str], Sequence[str]]]:
        """Yield the chunks in order, those of a term together and with its labels."""
        starts = {}
        ends: dict[int, int] = {}
        words: list[str] = []
        for place, chunk in enumerate(chunks):
            starts[len(words)] = place
            words += stemming.split_words(chunk)
            ends.setdefault(len(words), place + 1)
        done = 0
        for match in self._terms.find(words):
            if match.start in starts and match.end in ends:
                part = list(chunks[starts[match.start] : ends[match.end]])
                if "*" not in "".join(part):
                    yield list(chunks[done : starts[match.start]]), ()
                    yield part, match.labels
                    done = ends[match.end]
        yield list(chunks[done:]), ()

    def _read_term(self, chunks: Sequence[str], labels: Sequence[str]) -> Subject:
        """Take words as the term, or as those words, or as the words of its preferred label."""
        text = " ".join(chunks).strip(",;:.?!")
        alternatives: list[Query] = []
        preferred: list[str] = []
        for label in labels:
            lookups = self._terms.look_up(label)
            found = [term.label for lookup in lookups for term in lookup.terms]
            if set(found) <= set(preferred):
                continue
            preferred += found
            is_preferred = all(lookup.outcome is Outcome.TERM for lookup in lookups)
            alternatives.append(Clause("term", found[0] if is_preferred else label))

        wordings = [list(chunks)]
        if len(preferred) == 1:  # One part of a compound reference would find too much.
            wordings.append(preferred[0].replace("*", " ").split())
        seen = {frozenset[bytes]()}
        stem_keys = stemming.get_stem_keys(stemming.DEFAULT_LANGUAGE)
        for wording in wordings:
            stems = frozenset(map(stem_keys.__getitem__, stemming.split_words(" ".join(wording))))
            if stems not in seen:
                seen.add(stems)
                alternatives.append(self._match_words(wording))
        if compound := self._find_compound(text):
            alternatives.append(compound)
        return Subject(text, combine(Or, alternatives), tuple(dict.fromkeys(preferred)))

    def _read_words(self, chunks: list[str]) -> list[Subject]:
        subjects = []
        place = 0
        while place < len(chunks):
            if stemming.split_words(" ".join(chunks[place : place + 2])) == ["et", "al"]:
                place += 2
                continue
            name, author = self._find_name(chunks[place:])
            if author:
                subjects.append(Subject(" ".join(name), Or((author, self._match_words(name)))))
                place += len(name)
                continue
            chunk = chunks[place]
            compound = self._find_compound(chunk) or self._find_compound(chunk.strip(_PUNCTUATION))
            if compound:
                subjects.append(Subject(chunk, Or((compound, self._match_words([chunk])))))
            elif _YEAR.fullmatch(year := chunk.strip(_PUNCTUATION)):
                subjects.append(Subject(year, Or((Clause("year", year), Clause("any", year)))))
            else:
                for word in self._list_words(chunk, is_first=place == 0):
                    subjects.append(Subject(word, Clause("any", word)))
            place += 1
        return subjects

    def _match_words(self, chunks: Sequence[str]) -> Query:
        """Return a query for all of these words, in any field."""
        words = []
        for chunk in chunks:
            words += self._list_words(chunk, is_first=False)
        if len(chunks) > 1 and chunks[-1].lower() in ("a", "i", "s"):  # As in "vitamin a".
            words.append(chunks[-1].lower())
        words = words or stemming.split_words(" ".join(chunks))
        return combine(And, [Clause("any", word) for word in dict.fromkeys(words)])

    def _list_words(self, chunk: str, is_first: bool) -> list[str]:
        """Return what to search for in one chunk. A number such as SL-12 or 0.5 stays whole."""
        words = stemming.split_words(chunk)
        bare = chunk.strip(_PUNCTUATION)
        if not words:
            return []
        if _WHOLE_WORD.search(bare.lstrip("*")) and (len(words) > 1 or bare.endswith("*")):
            return [bare]
        is_abbreviation = (
            bare.isupper() and not self._is_shouted and (len(bare) > 1 or not is_first)
        )
        if is_abbreviation:  # WHO, US, and the A of "type A".
            return words
        return [word for word in words if word not in self._stop_words]

    def _find_name(self, chunks: list[str]) -> tuple[list[str], Clause | None]:
        """Return the first chunks and their clause, if they are an author with initials."""
        for size in range(min(len(chunks), _MOST_INITIALS + 1), 1, -1):
            name = chunks[:size]
            is_name = self._is_name(name[0], name[1:]) or self._is_name(name[-1], name[:-1])
            if is_name and self._name_trials < _MOST_NAME_TRIALS:
                self._name_trials += 1
                for spelling in (name, _capitalise_initials(name)):
                    author = Clause("author", " ".join(spelling).strip(",;"))
                    if find_documents(author, self._collection):
                        return name, author
        return [], None

    def _is_name(self, surname: str, initials: list[str]) -> bool:
        if not surname[0].isalpha() or len(surname) < 2 or surname.lower() in self._stop_words:
            return False
        for chunk in initials:
            letters = chunk.strip(",;")
            if letters.islower() and (letters in self._stop_words or len(letters.strip(".")) > 2):
                return False
            if not names.is_initials(letters.upper() if letters.islower() else letters):
                return False
        return True

    def _find_compound(self, text: str) -> Clause | None:
        """Return the clause for a CAS number, InChIKey or formula, if the text is one."""
        identifier = recognise_identifier(text)
        if identifier is None or identifier[0] not in FINDERS:
            return None
        clause = Clause(*identifier)
        with suppress(Refusal):
            # H1N1 is a formula too, so one is named only in a library that has compounds.
            if FINDERS[clause.field](clause.value) or Compound.objects.exists():
                return clause
        return None

    def _find_preferred_labels(self, labels: Sequence[str]) -> tuple[str, ...]:
        preferred = []
        for label in labels:
            for lookup in self._terms.look_up(label):
                preferred += [term.label for term in lookup.terms]
        return tuple(dict.fromkeys(preferred))


def _count_words(chunks: Sequence[str]) -> int:
    return len(stemming.split_words(" ".join(chunks)))


def _capitalise_initials(name: list[str]) -> list[str]:
    """Return "bardhan kd" as "bardhan K D", and "KD Bardhan" as "K D Bardhan"."""
    surname = max(name, key=lambda chunk: len(chunk.replace(".", "")))
    spelling: list[str] = []
    for chunk in name:
        spelling += [chunk] if chunk is surname else re.findall(r"\w", chunk.upper())
    return spelling
