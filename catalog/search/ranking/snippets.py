"""Picks the passage of each hit that best shows the words of a search, and marks them."""

import re
from collections.abc import Collection, Iterable
from html import escape
from itertools import groupby
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from catalog import words
from catalog.documents.files.queries import FileText, iterate_file_texts
from catalog.documents.models import Assignment
from catalog.search import stemming
from catalog.search.inverted import word_list
from catalog.search.inverted.passages import Passages, read_passages
from catalog.search.ranking.question import Question

SNIPPET_LENGTH = 220
_LEAD_IN = 50
_MOST_MARKS_WEIGHED = 60
_MOST_PIECES_WEIGHED = 10
_UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_UNSPACED}]|(?:[^\W_{_UNSPACED}]|[\u0300-\u036f])+")


class Mark(NamedTuple):
    start: int
    end: int
    word: int  # Which of the question's words it is.


class MarkedText(NamedTuple):
    text: str
    marks: list[Mark]
    source: str = ""  # Where it is from, if not from the title or abstract.

    @property
    def html(self) -> SafeString:
        pieces = []
        done = 0
        for start, end, _ in self.marks:
            pieces.append(escape(self.text[done:start]))
            pieces.append(f"<mark>{escape(self.text[start:end])}</mark>")
            done = end
        pieces.append(escape(self.text[done:]))
        return mark_safe("".join(pieces))

    @property
    def word_count(self) -> int:
        return len({mark.word for mark in self.marks})


class HitText(NamedTuple):
    title: MarkedText
    snippet: MarkedText | None


def build_hit_texts(question: Question, document_ids: Collection[int]) -> dict[int, HitText]:
    """Return each document's marked title and snippet. The reader must be allowed to see them."""
    marker = _Marker(question)
    texts = {}
    for pk, passages in read_passages(document_ids).items():
        texts[pk] = HitText(marker.mark(passages.title), _pick_passage(marker, passages))

    # Where the record itself shows none of the words, a file or an assigned term may.
    bare_ids = [pk for pk, text in texts.items() if question.weights and not _has_marks(text)]
    if not bare_ids:
        return texts
    pieces = iterate_file_texts(bare_ids)
    for pk, own_pieces in groupby(pieces, key=lambda piece: piece.document_id):
        if snippet := _pick_file_passage(marker, own_pieces):
            texts[pk] = texts[pk]._replace(snippet=snippet)
            bare_ids.remove(pk)
    assignments = Assignment.objects.filter(document__among=bare_ids)
    for pk, label in assignments.values_list("document", "term__label"):
        marked = marker.mark(label, "Term")
        if marked.marks and not _has_marks(texts[pk]):
            texts[pk] = texts[pk]._replace(snippet=marked)
    return texts


class _Marker(dict[str, int | None]):
    """Gives each written word the number of the question's word that it is a form of."""

    def __init__(self, question: Question) -> None:
        self._languages = list(map(stemming.get_stem_keys, word_list.get_languages()))
        self._numbers = {}
        self._truncated = {}
        self.beginnings: set[str] = set()  # A text with none of these has none of the words.
        for number, word in enumerate(question.weights):
            if word.is_stem:
                self._truncated[word.letters] = number
            for stem_keys in self._languages:
                self._numbers[stem_keys[word.letters]] = number
                stem = stem_keys.stem(word.letters)
                length = max(len(stem) - 1, 3)
                self.beginnings.update((stem[:length], word.letters[:length]))
        # Most words can be passed over by their first letter. An o may be British, as in oedema.
        initials = re.escape("".join({"a", "o", *(beginning[0] for beginning in self.beginnings)}))
        self._ascii_candidates = re.compile(rf"(?<![^\W_])[{initials}][^\W_]*", re.I | re.ASCII)

    def __missing__(self, written: str) -> int | None:
        word = words.fold(written)
        number = None
        for beginning, truncated_number in self._truncated.items():
            if word.startswith(beginning):
                number = truncated_number
        for stem_keys in self._languages:
            number = self._numbers.get(stem_keys[word], number)
        self[written] = number
        return number

    def mark(self, text: str, source: str = "") -> MarkedText:
        marks = []
        if self._numbers:
            for match in (self._ascii_candidates if text.isascii() else _WORD).finditer(text):
                number = self[match[0]]
                if number is not None:
                    marks.append(Mark(match.start(), match.end(), number))
        return MarkedText(text, marks, source)


def _has_marks(text: HitText) -> bool:
    return bool(text.title.marks or (text.snippet and text.snippet.marks))


def _pick_passage(marker: _Marker, passages: Passages) -> MarkedText | None:
    """Return part of the abstract, unless another field shows words that it and the title lack."""
    best = None
    if passages.abstract:
        best = _shorten(marker.mark(" ".join(passages.abstract.split())))
        if best.marks:
            return best
    in_title = {mark.word for mark in marker.mark(passages.title).marks}
    most_new = 0
    for text in ("; ".join(passages.authors), *passages.subject, *passages.other):
        marked = marker.mark(" ".join(text.split()))
        new_count = len({mark.word for mark in marked.marks} - in_title)
        if new_count > most_new:
            best = _shorten(marked)
            most_new = new_count
    return best


def _pick_file_passage(marker: _Marker, pieces: Iterable[FileText]) -> MarkedText | None:
    snippets = []
    for piece in pieces:
        folded = words.fold(piece.text)
        if not any(beginning in folded for beginning in marker.beginnings):
            continue
        source = f"{piece.file_name}, page {piece.page}" if piece.page else piece.file_name
        marked = marker.mark(" ".join(piece.text.split()), source)
        if marked.marks:
            snippets.append(_shorten(marked))
        if len(snippets) == _MOST_PIECES_WEIGHED:
            break
    return max(snippets, key=lambda snippet: snippet.word_count, default=None)


def _shorten(marked: MarkedText) -> MarkedText:
    """Return the stretch of a text that has most of the words, cut between words."""
    text = marked.text
    if len(text) <= SNIPPET_LENGTH:
        return marked
    first_mark = 0
    most_words = 0
    for index, mark in enumerate(marked.marks[:_MOST_MARKS_WEIGHED]):
        reach = mark.start + SNIPPET_LENGTH - _LEAD_IN
        nearby = marked.marks[index : index + _MOST_MARKS_WEIGHED]
        word_count = len({other.word for other in nearby if other.end <= reach})
        if word_count > most_words:
            first_mark = mark.start
            most_words = word_count

    start = max(first_mark - _LEAD_IN, 0)
    if start:
        start = text.find(" ", start, first_mark) + 1 or start
    end = min(start + SNIPPET_LENGTH, len(text))
    if end < len(text):
        end = max(text.rfind(" ", end - _LEAD_IN // 2, end + 1), 0) or end
    opening = "… " if start else ""
    closing = " …" if end < len(text) else ""
    shift = len(opening) - start
    marks = []
    for mark in marked.marks:
        if start <= mark.start and mark.end <= end:
            marks.append(Mark(mark.start + shift, mark.end + shift, mark.word))
    return MarkedText(opening + text[start:end] + closing, marks, marked.source)
