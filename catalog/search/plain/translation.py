"""Translates what a reader types into the query language."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from difflib import get_close_matches
from enum import StrEnum

from pyroaring import BitMap

from catalog import words
from catalog.chemistry.identifiers import is_likely_smiles
from catalog.errors import Refusal
from catalog.limits import LONGEST_QUERY
from catalog.search import stemming
from catalog.search.fields import FIELD_NAMES
from catalog.search.plain import known_items, operators, other_databases, pasted, strategies
from catalog.search.plain.structure import Leaf, Node, build_tree
from catalog.search.plain.subjects import Subject, SubjectReader
from catalog.search.plain.tags import WORDS as UNTAGGED
from catalog.search.plain.terms import TermFinder
from catalog.search.plain.tokens import Kind, Token, split_tokens
from catalog.search.query import syntax
from catalog.search.query.syntax import And, BadQuery, Clause, Not, Or, Query, combine
from catalog.thesaurus.models import Vocabulary

MOST_SUBJECTS = 40

_BARE_SET_NUMBERS = re.compile(r"[0-9]{1,2}(?: (?:and|or|not) [0-9]{1,2})+", re.IGNORECASE)


class Reading(StrEnum):
    """How to read what was typed. The page's parameter `read` has one of these."""

    AUTOMATIC = ""
    WORDS = "words"  # "and", "or" and "not" are words, and so is a number.
    OPERATORS = "operators"  # They are operators, even in a sentence.
    EXACT = "exact"  # It is in the query language.


@dataclass
class Translation:
    typed: str
    query: str  # In the query language.
    tree: Query | None = None  # The same, unless it needed no translation.
    subjects: list[Subject] = field(default_factory=list)  # What the plain words were taken for.
    remarks: list[str] = field(default_factory=list)  # What could not be translated.
    doubtful_words: list[str] = field(default_factory=list)  # Each "and", "or" and "not".
    took_operators: bool = False  # Whether those were taken as operators.
    identifiers: list[Clause] = field(default_factory=list)  # If it was taken for nothing else.
    known_items: BitMap = field(default_factory=BitMap)  # The documents that it names.
    # If it is words alone, the query is the AND of its subjects, and a document may match in part.
    is_words_alone: bool = False
    clauses: list[Clause] = field(default_factory=list)  # Those typed, with their places.

    @property
    def is_exact(self) -> bool:
        return self.query == self.typed


def translate(
    typed: str,
    collection: BitMap,
    vocabulary: Vocabulary | None = None,
    reading: Reading = Reading.AUTOMATIC,
    own_slugs: Collection[str] = (),
) -> Translation:
    """Return the translation of what was typed, or raise `Refusal`.

    `collection` is what the reader may see: no other document has any effect on the translation.
    """
    typed = typed.strip()
    if not typed or reading is Reading.EXACT or is_exact_query(typed, own_slugs):
        return Translation(typed, typed)
    if len(typed) > LONGEST_QUERY:
        syntax.parse(typed)  # It refuses the text, and points at what is too much.
    text = typed
    remarks: list[str] = []
    if reading is not Reading.WORDS:
        text, remarks, reading = _pick_search(typed, collection, reading)
        if not known_items.find_by_title(words.tidy(syntax.blank_controls(text)), collection):
            text, rewritings = other_databases.rewrite(text)
            remarks += rewritings
    translator = _Translator(text, collection, vocabulary, own_slugs)
    translation = translator.translation
    translation.remarks += remarks
    try:
        translation.tree = translator.translate(reading)
    except BadQuery as error:
        if text == typed:
            raise
        raise Refusal(error.reason) from None  # Its place is not one in what was typed.
    if text != typed:
        translation.typed = typed
        translation.clauses = []
        translation.doubtful_words = []
    translation.query = syntax.format_query(translation.tree)
    if len(translation.query) > LONGEST_QUERY:
        raise Refusal("This search is too long once it is translated. Divide it into two.")
    return translation


def _pick_search(
    typed: str, collection: BitMap, reading: Reading
) -> tuple[str, list[str], Reading]:
    """Return what to translate and how: a strategy's last line, a citation's title, or all."""
    text = words.tidy(syntax.blank_controls(typed))
    lines = strategies.split_lines(typed)
    if lines and not known_items.find_by_title(text, collection):
        return *strategies.write_out(lines), Reading.OPERATORS
    if _BARE_SET_NUMBERS.fullmatch(text):
        example = re.sub("[0-9]+", r"#\g<0>", text)
        return typed, [f"The numbers were sought as words. Searches combine as {example}."], reading
    if reading is Reading.AUTOMATIC and (title := known_items.find_cited_title(text, collection)):
        is_whole_title = known_items.find_by_title(text, collection)
        if not is_whole_title and not known_items.find_identifiers(text, collection):
            return title, ["This was taken as a citation, and its title was sought."], Reading.WORDS
    return typed, [], reading


def is_exact_query(text: str, own_slugs: Collection[str] = ()) -> bool:
    """Return whether the text is a query in which no words stand without a field or a role."""
    if (":" not in text and "/" not in text) or is_likely_smiles(text):
        return False
    try:
        query = syntax.parse(text, own_slugs)
    except BadQuery:
        return False
    for clause, _ in syntax.iter_clauses(query):
        if clause.field == syntax.WORDS and clause.role is None:
            return False
    return not re.search(r'"/[a-z]{2}(,|$)', text)  # That is Ovid's subheading, and no role.


class _Translator:
    def __init__(
        self,
        typed: str,
        collection: BitMap,
        vocabulary: Vocabulary | None,
        own_slugs: Collection[str],
    ) -> None:
        self.translation = Translation(typed, "")
        self._text = syntax.blank_controls(typed)
        self._collection = collection
        self._own_slugs = own_slugs
        self._field_names = (*FIELD_NAMES, *own_slugs)
        typed_words = stemming.split_words(self._text)[: 3 * MOST_SUBJECTS]
        self._terms = TermFinder(typed_words, vocabulary)
        self._subjects = SubjectReader(self._text, self._terms, collection)
        self._pasted = pasted.PastedReader(vocabulary)
        self._is_pasted = False

    def translate(self, reading: Reading) -> Query:
        translation = self.translation
        text = words.tidy(self._text)
        tokens = split_tokens(self._text, self._field_names)
        if is_likely_smiles(text):  # Its brackets are neither groups nor PubMed's tags.
            tokens = [Token(Kind.WORD, text, 0, len(self._text))]
        titles = known_items.find_by_title(text, self._collection)
        translation.known_items = BitMap(titles)
        is_term = bool(self._terms.look_up(text))
        is_marked_up = self._is_marked_up(tokens)
        # A title or a label may have AND, brackets or a colon in it.
        if is_marked_up and reading is not Reading.OPERATORS:
            spellings = {words.normalize_spelling(title).rstrip(".") for title in titles.values()}
            if is_term or words.normalize_spelling(text).rstrip(".") in spellings:
                translation.doubtful_words = _list_texts(tokens, Kind.OPERATOR)
                is_marked_up = False
        if not is_marked_up:
            tokens = self._reduce_to_words(tokens)

        places = set() if is_term else operators.find_possible_operators(tokens, self._terms)
        if not self._is_pasted:
            translation.doubtful_words += [tokens[place].text for place in sorted(places)]
        if places and self._takes_operators(tokens, places, reading):
            translation.took_operators = True
            tokens = operators.convert_to_operators(tokens, places)
        elif not is_marked_up:
            return self._translate_words(text, tokens, is_term, reading)
        return self._translate_tree(tokens)

    def _is_marked_up(self, tokens: list[Token]) -> bool:
        """Return whether the text has capital operators, fields, or PubMed's or Ovid's signs."""
        kinds = {token.kind for token in tokens}
        self._is_pasted = self._has_pasted_signs(tokens)
        return self._is_pasted or bool(kinds & {Kind.OPERATOR, Kind.CLAUSE})

    def _has_pasted_signs(self, tokens: list[Token]) -> bool:
        for place, token in enumerate(tokens):
            if token.kind is Kind.ADJACENT:
                return True
            if token.kind is not Kind.TAG:
                continue
            if not token.text.startswith("/"):
                return True
            for start in range(max(place - 12, 0), place):
                if self._pasted.is_heading(Leaf(tuple(tokens[start:place]))):
                    before = tokens[start - 1].text.lower() if start else "("
                    if before in ("(", "and", "or", "not"):
                        return True
        return False

    def _reduce_to_words(self, tokens: list[Token]) -> list[Token]:
        """Return the tokens with everything but brackets and quoted phrases as a word."""
        self._is_pasted = False
        reduced: list[Token] = []
        for token in tokens:
            is_attached = bool(reduced) and reduced[-1].end == token.start
            if token.kind is Kind.TAG and is_attached and reduced[-1].kind is Kind.WORD:
                word = reduced.pop()
                token = token._replace(text=word.text + token.text, start=word.start)
            if token.kind not in (Kind.OPEN, Kind.CLOSE, Kind.QUOTED):
                token = token._replace(kind=Kind.WORD)
            reduced.append(token)
        return reduced

    def _takes_operators(self, tokens: list[Token], places: set[int], reading: Reading) -> bool:
        if self._is_pasted or reading is Reading.OPERATORS:
            return True
        if reading is Reading.WORDS:
            return False
        if any(token.kind is Kind.CLAUSE for token in tokens):
            return True
        has_not = any(tokens[place].text.lower() == "not" for place in places)
        has_capitals = any(tokens[place].text.isupper() for place in places)
        if self.translation.known_items and (has_not or has_capitals):
            return False  # As an operator, NOT would lose the very document with this title.
        return not operators.is_sentence(tokens, places, self._terms)

    def _translate_words(
        self, text: str, tokens: list[Token], is_term: bool, reading: Reading
    ) -> Query:
        """Translate a text that has no operators."""
        translation = self.translation
        clauses, numbered = known_items.find_local_numbers(text, self._collection)
        if reading is not Reading.WORDS:
            identifiers = known_items.find_identifiers(text, self._collection)
            if identifiers and not is_term and not numbered:
                translation.identifiers = identifiers
                translation.doubtful_words = []
                return combine(Or, identifiers)
            for clause in identifiers:
                numbered |= known_items.find_documents(clause, self._collection)
            clauses += identifiers
        translation.known_items |= numbered
        if not translation.known_items:
            pasted.refuse_line_numbers(self._text)
            self._refuse_misspelt_field(tokens)

        if is_term:
            subjects = self._subjects.read(text.split())
        else:
            subjects = self._read_subjects(
                [token for token in tokens if token.kind not in _BRACKETS]
            )
        query = self._join_subjects(subjects, (0, len(self._text)))
        translation.is_words_alone = not clauses
        return combine(Or, [*clauses, query])

    def _translate_tree(self, tokens: list[Token]) -> Query:
        pasted.refuse_line_numbers(self._text)
        self._refuse_misspelt_field(tokens)
        self._refuse_open_quote(tokens)
        if not self._is_pasted:
            tokens = [token for token in tokens if token.kind is not Kind.TAG]
        is_pubmed = any(token.kind is Kind.TAG and token.text[0] == "[" for token in tokens)
        tokens = self._join_qualifiers(tokens)
        # Capital operators alone are the query language's, in which AND binds closer than OR.
        tree = build_tree(tokens, is_left_to_right=is_pubmed or self.translation.took_operators)
        if self._is_pasted:
            tree = self._pasted.spell_out_wildcards(tree, self._collection)
        query = self._translate_node(tree)
        self.translation.remarks += dict.fromkeys(self._pasted.remarks)
        return query

    def _join_qualifiers(self, tokens: list[Token]) -> list[Token]:
        """Make words of brackets that follow words and hold nothing else: Styrene (2)."""
        joined: list[Token] = []
        for token in tokens:
            joined.append(token)
            if token.kind is not Kind.CLOSE:
                continue
            start = len(joined) - 2
            while start > 0 and joined[start].kind is Kind.WORD:
                start -= 1
            if start > 0 and (joined[start - 1].kind, joined[start].kind) == (Kind.WORD, Kind.OPEN):
                first = joined[start].start
                joined[start:] = [Token(Kind.WORD, self._text[first : token.end], first, token.end)]
        return joined

    def _translate_node(self, node: Node) -> Query:
        if isinstance(node, Leaf):
            return self._translate_leaf(node)
        if node.operator.startswith("adj") and (near := self._pasted.read_adjacent(node)):
            return near
        operands = [self._translate_node(operand) for operand in node.operands]
        if node.operator == "NOT":
            return operands[0].operand if isinstance(operands[0], Not) else Not(operands[0])
        return combine(Or if node.operator == "OR" else And, operands)

    def _translate_leaf(self, leaf: Leaf) -> Query:
        if leaf.kind is Kind.CLAUSE:
            # With spaces for what precedes it, so that an error points at the right place.
            clause = syntax.parse(" " * leaf.span[0] + leaf.text, self._own_slugs)
            self.translation.clauses += [part for part, _ in syntax.iter_clauses(clause)]
            return clause
        if leaf.tag and leaf.tag.fields != (UNTAGGED,):
            query = self._pasted.read_tagged(leaf, leaf.tag)
            self.translation.clauses += [part for part, _ in syntax.iter_clauses(query)]
            return query
        tokens = list(leaf.tokens)
        if self._is_pasted:
            clean = self._pasted.clean_wildcards
            tokens = [token._replace(text=clean(token.text)) for token in tokens]
        return self._join_subjects(self._read_subjects(tokens), leaf.span)

    def _read_subjects(self, tokens: list[Token]) -> list[Subject]:
        subjects = []
        chunks: list[str] = []
        for token in tokens:
            if token.kind is not Kind.QUOTED:
                chunks += token.text.split()
            elif stemming.split_words(token.text):
                subjects += self._subjects.read(chunks)
                subjects.append(self._subjects.read_phrase(words.tidy(token.text)))
                chunks = []
        subjects += self._subjects.read(chunks)
        return subjects or self._subjects.read_every_word(chunks)

    def _join_subjects(self, subjects: list[Subject], span: tuple[int, int]) -> Query:
        if not subjects:
            typed = self._text[span[0] : span[1]]
            raise BadQuery(f"“{typed}” has no letters or digits to search for.", span)
        distinct = list({subject.query: subject for subject in subjects}.values())
        if len(distinct) > MOST_SUBJECTS:
            left_out = distinct[MOST_SUBJECTS].typed
            self.translation.remarks.append(f"The words from “{left_out}” on were left out.")
            del distinct[MOST_SUBJECTS:]
        self.translation.subjects += distinct
        return combine(And, [subject.query for subject in distinct])

    def _refuse_misspelt_field(self, tokens: list[Token]) -> None:
        """Refuse autor:Smith, which as words would quietly find nothing."""
        for token in tokens:
            name = re.match(r"([A-Za-z]{3,}):(?=[^\s/])", self._text[token.start :])
            if token.kind is not Kind.WORD or not name:
                continue
            if get_close_matches(name[1].lower(), self._field_names, cutoff=0.75):
                syntax.parse(" " * token.start + f"{name[0]}x", self._own_slugs)

    def _refuse_open_quote(self, tokens: list[Token]) -> None:
        for quote in re.finditer('["“„]', self._text):
            if not any(token.start <= quote.start() < token.end for token in tokens):
                span = (quote.start(), len(self._text))
                raise BadQuery("This quotation mark is never closed.", span)


_BRACKETS = (Kind.OPEN, Kind.CLOSE)


def _list_texts(tokens: list[Token], kind: Kind) -> list[str]:
    return [token.text for token in tokens if token.kind is kind]
