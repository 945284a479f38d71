"""What a search asks for, as far as ranking goes: words with weights, and terms."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from pyroaring import BitMap

from catalog.search import stemming
from catalog.search.inverted import full_text, lists
from catalog.search.inverted.full_text import Word
from catalog.search.models import PostingList
from catalog.search.query.label_words import find_terms_with_words
from catalog.search.query.resolution import TermClause
from catalog.search.query.syntax import Query, iter_clauses
from catalog.search.stop_words import STOP_WORDS

# The fields whose words say what is sought. Others, such as a year, only narrow.
WORD_FIELDS = ("any", "near", "text", "title", "keyword", "notes", "file", "name")
MOST_WORDS = 60
# For words that were not typed, such as those of a synonym's preferred term.
ADDED_WORD_WEIGHT = 0.5


@dataclass
class Question:
    typed: list[str] = field(default_factory=list)  # Every word, to compare with titles.
    weights: dict[Word, float] = field(default_factory=dict)
    term_ids: set[int] = field(default_factory=set)

    @cached_property
    def labelled(self) -> dict[Word, dict[bool, BitMap]]:
        """For each word, the documents that are assigned a term with it, by whether it is major."""
        term_ids = find_terms_with_words(self.weights)
        by_term = defaultdict(list)
        rows = PostingList.objects.filter(
            field=lists.ASSIGNED, term__among=set().union(*term_ids.values())
        )
        for term_id, major, blob in rows.values_list("term", "major", "documents"):
            by_term[term_id].append((major, BitMap.deserialize(bytes(blob))))
        by_word = {}
        for word, ids in term_ids.items():
            by_word[word] = {True: BitMap(), False: BitMap()}
            for term_id in ids:
                for major, documents in by_term[term_id]:
                    by_word[word][major] |= documents
        return by_word

    def find_labelled(self, text: str) -> BitMap:
        """Return the documents that have each word of this text in the label of some term."""
        found = []
        for word in full_text.parse_phrase(text):
            if word in self.labelled:
                found.append(BitMap.union(BitMap(), *self.labelled[word].values()))
        return BitMap.intersection(*found) if found else BitMap()

    def __bool__(self) -> bool:
        return bool(self.weights or self.term_ids)


def build_question(query: Query, typed: str = "") -> Question:
    """Return what a resolved query asks for. `typed` is the text that it was translated from."""
    question = Question(stemming.split_words(typed))
    label_words = []
    sought_words = []
    for clause, is_wanted in iter_clauses(query):
        if not is_wanted:
            continue
        if isinstance(clause, TermClause) and clause.term:
            question.term_ids.add(clause.term.pk)
            label_words += full_text.parse_phrase(clause.term.label.replace("*", " "))
        elif clause.field in WORD_FIELDS:
            sought_words += full_text.parse_phrase(re.sub(r"\s~[0-9]+\s", " ", clause.value))
    if not typed:
        question.typed = [word.letters for word in sought_words or label_words]

    stop_words = STOP_WORDS[stemming.choose_language("", question.typed)]
    all_words = sought_words + label_words
    telling_words = [word for word in all_words if word.letters not in stop_words]
    stem_keys = stemming.get_stem_keys(stemming.DEFAULT_LANGUAGE)
    typed_keys = {stem_keys[word] for word in question.typed}
    seen: set[bytes] = set()
    for word in telling_words or all_words:
        key = stem_keys[word.letters]
        if key not in seen and len(seen) < MOST_WORDS:
            seen.add(key)
            question.weights[word] = 1.0 if key in typed_keys else ADDED_WORD_WEIGHT
    return question
