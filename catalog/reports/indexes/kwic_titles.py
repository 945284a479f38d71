"""Each title, once for each of its keywords."""

from collections.abc import Iterator
from functools import cached_property

from catalog import words
from catalog.documents.models import UNTITLED
from catalog.reports.compiling import kwic
from catalog.reports.compiling.kwic_index import KwicIndex, KwicOptions, Span
from catalog.reports.compiling.stop_words import get_stop_words
from catalog.reports.compiling.subjects import Subject
from catalog.reports.compiling.title_words import find_words
from catalog.reports.fixed_width import measure_width
from catalog.reports.index import register


@register
class KwicTitles(KwicIndex):
    kind = "kwic-titles"
    title = "KWIC index of titles"
    purpose = (
        "Every title under each of its keywords, which stand in one column with their context "
        "on either side. It finds a document by its own words."
    )
    when_empty = "These documents have no titles with keywords in them."
    options_form = KwicOptions
    legend = kwic.make_legend("title")

    def phrases_of(self, subject: Subject) -> Iterator[tuple[str, list[Span]]]:
        if subject.document.title == UNTITLED:
            return
        title = words.tidy(subject.document.title)
        spans = [
            (start, end) for start, end in find_words(title) if self._is_keyword(title[start:end])
        ]
        yield title, spans

    def _is_keyword(self, word: str) -> bool:
        is_word = measure_width(word) > 1 and any(map(str.isalpha, word))
        return is_word and words.match_key(word) not in self._stop_words

    @cached_property
    def _stop_words(self) -> frozenset[str]:
        return get_stop_words()
