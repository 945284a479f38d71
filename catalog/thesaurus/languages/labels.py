"""Chooses the label by which a term is shown, in the language that a person has asked for."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from catalog.languages import get_base_language, is_same_language, normalize_tag
from catalog.thesaurus import filing
from catalog.thesaurus.models import EntryTerm, Section, Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up_many

# After so many queries for a few terms each, one query for all translations is quicker.
_MAX_SMALL_QUERIES = 10


class Label(NamedTuple):
    text: str
    language: str


class Labels:
    """The labels of terms in one language. With none, each vocabulary is shown in its own.

    It remembers what it has read, so make a new one for each page, message or print.
    """

    def __init__(self, language: str = "") -> None:
        self.language = normalize_tag(language)
        self._translations: defaultdict[int, list[Label]] = defaultdict(list)
        self._loaded_ids: set[int] = set()
        self._query_count = 0
        self._translated_into: dict[int, set[str]] = {}

    def show(self, term: Term) -> Term:
        """Return the term as it is shown and filed. A changed one is a copy, not to be saved."""
        if term.is_shown_copy or not (self.language or term.language):
            return term
        own_language = self._own_languages[term.vocabulary_id]
        label = self.choose_label(term.pk, term.vocabulary_id, term.label, term.language)
        shown = copy(term)
        shown.is_shown_copy = True
        shown.label = label.text
        shown.label_language = label.language
        shown.is_fallback = not is_same_language(label.language, self.language or own_language)
        if label.text != term.label:
            shown.file_as = ""
        if label.text != term.label or self.is_translated(term.vocabulary_id):
            shown.filing_key, shown.initial = self.compute_place(label.text, term, shown.file_as)
        return shown

    def show_all(self, terms: Iterable[Term]) -> list[Term]:
        terms = list(terms)
        self.load(term.pk for term in terms)
        return [self.show(term) for term in terms]

    def show_in_order(self, terms: Iterable[Term]) -> list[Term]:
        """Return terms that came in filing order as they are shown, and filed by that label."""
        shown = self.show_all(terms)
        if self.language:
            shown.sort(key=lambda term: bytes(term.filing_key))
        return shown

    def choose_label(self, term_id: int, vocabulary_id: int, text: str, language: str) -> Label:
        """Return the best of a term's own label, which is given, and its translations."""
        own = Label(text, language or self._own_languages[vocabulary_id])
        if not self.language:
            return own
        self.load([term_id])
        return choose_label([own, *self._translations.get(term_id, ())], self.language)

    def find_typable_labels(self, terms: Iterable[Term]) -> dict[int, str]:
        """Return the words to put in a form for each term: those shown, if they mean it alone."""
        terms = list(terms)
        labels = {term.pk: term.label for term in terms}
        translated = [term for term in self.show_all(terms) if term.label != labels[term.pk]]
        if translated:
            results = look_up_many(term.label for term in translated)
            for term in translated:
                if results[term.label].terms == (term,):
                    labels[term.pk] = term.label
        return labels

    def compute_place(self, label: str, term: Term, file_as: str = "") -> filing.FilingPlace:
        """Return where a label of this term files, in the language of its vocabulary's lists."""
        rule = self._filing_rules.get(term.section_id, filing.GENERAL)
        return filing.compute_place(label, rule, file_as, self.get_language(term.vocabulary_id))

    def get_entry_place(self, entry: EntryTerm, term: Term) -> filing.FilingPlace:
        if self.is_translated(term.vocabulary_id):
            return self.compute_place(entry.label, term)
        return filing.FilingPlace(bytes(entry.filing_key), entry.initial)

    def get_language(self, vocabulary_id: int) -> str:
        """Return the language of a vocabulary's lists: the chosen one, if it has labels in that."""
        if self.is_translated(vocabulary_id):
            return self.language
        return self._own_languages[vocabulary_id]

    def is_translated(self, vocabulary_id: int) -> bool:
        """Return whether the vocabulary is shown by its translations, and so is filed afresh."""
        if not self.language or self.language == self._own_languages[vocabulary_id]:
            return False
        return get_base_language(self.language) in self._find_translated_into(vocabulary_id)

    def is_listed(self, language: str, vocabulary_id: int) -> bool:
        """Return whether an entry term or a note in this language belongs in the lists.

        One in another of the vocabulary's languages is left to the lists of that language.
        """
        own_language = self._own_languages[vocabulary_id]
        language = language or own_language
        if is_same_language(language, self.get_language(vocabulary_id)):
            return True
        if is_same_language(language, own_language):
            return False
        return get_base_language(language) not in self._find_translated_into(vocabulary_id)

    def get_mark(self, language: str, vocabulary_id: int) -> str:
        """Return the tag that marks words in this language as foreign, or "" if they are not."""
        if not (language or self.language):
            return ""
        own_language = self._own_languages[vocabulary_id]
        if is_same_language(language or own_language, self.language or own_language):
            return ""
        return language or own_language

    def mark(self, text: str, language: str, vocabulary_id: int) -> str:
        """Return the text, followed by its language if that is foreign."""
        if tag := self.get_mark(language, vocabulary_id):
            return f"{text} [{tag}]"
        return text

    def load(self, term_ids: Iterable[int]) -> None:
        """Read the translations of these terms, in one query."""
        if not self.language or self._query_count > _MAX_SMALL_QUERIES:
            return
        missing_ids = set(term_ids) - self._loaded_ids
        if not missing_ids:
            return
        self._query_count += 1
        translations = get_translations()
        if self._query_count > _MAX_SMALL_QUERIES:
            self._translations.clear()
        else:
            translations = translations.filter(term__among=missing_ids)
        self._loaded_ids |= missing_ids
        rows = translations.order_by("pk").values_list("term", "label", "language")
        for term_id, text, language in rows:
            if is_same_language(language, self.language):
                self._translations[term_id].append(Label(text, language))

    def _find_translated_into(self, vocabulary_id: int) -> set[str]:
        if vocabulary_id not in self._translated_into:
            tags = find_translation_tags(vocabulary_id)
            self._translated_into[vocabulary_id] = set(map(get_base_language, tags))
        return self._translated_into[vocabulary_id]

    @cached_property
    def _own_languages(self) -> dict[int, str]:
        rows = Vocabulary.objects.values_list("pk", "language")
        return {pk: normalize_tag(language) for pk, language in rows}

    @cached_property
    def _filing_rules(self) -> dict[int | None, str]:
        return dict(Section.objects.values_list("pk", "filing_rule"))


def choose_label(labels: list[Label], language: str) -> Label:
    """Return the label in that language, else in a variety of it, else the first."""
    base_language = get_base_language(language)

    def rank(label: Label) -> tuple[bool, bool, bool]:
        tag = normalize_tag(label.language)
        return tag != language, tag != base_language, get_base_language(tag) != base_language

    return min(labels, key=rank)


def get_translations() -> QuerySet[EntryTerm]:
    return EntryTerm.objects.filter(kind=EntryTerm.Kind.TRANSLATION).order_by()


def find_translation_tags(vocabulary_id: int | None = None) -> set[str]:
    """Return the languages into which one vocabulary, or any, has a term translated."""
    translations = get_translations()
    if vocabulary_id:
        translations = translations.filter(term__vocabulary=vocabulary_id)
    return set(translations.values_list("language", flat=True).distinct()) - {""}


_current_labels: ContextVar[Labels | None] = ContextVar("labels", default=None)


def get_labels() -> Labels:
    """Return the labels in the language of the person for whom a page or message is being made."""
    return _current_labels.get() or Labels()


def show(term: Term) -> Term:
    """Return the term as it is shown to the person for whom a page or message is being made."""
    return get_labels().show(term)


@contextmanager
def use_language(language: str) -> Iterator[None]:
    """Show terms in this language within the block."""
    token = _current_labels.set(Labels(language))
    try:
        yield
    finally:
        _current_labels.reset(token)
