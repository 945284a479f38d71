"""Arranges tokens into a tree by their operators and brackets. Its leaves are still as typed."""

from dataclasses import dataclass, replace

from catalog.limits import DEEPEST_QUERY
from catalog.search.plain.tags import Tag, read_tag
from catalog.search.plain.tokens import Kind, Token
from catalog.search.query.syntax import BadQuery


@dataclass(frozen=True)
class Leaf:
    """A run of words, a quoted phrase, or a clause of the query language."""

    tokens: tuple[Token, ...]
    tag: Tag | None = None

    @property
    def text(self) -> str:
        return " ".join(token.text for token in self.tokens)

    @property
    def kind(self) -> Kind:
        return self.tokens[-1].kind

    @property
    def span(self) -> tuple[int, int]:
        return self.tokens[0].start, self.tokens[-1].end


@dataclass(frozen=True)
class Branch:
    operator: str  # AND, OR, NOT with one operand, or Ovid's adj or adj3 with two.
    operands: tuple["Node", ...]


Node = Leaf | Branch


def build_tree(tokens: list[Token], is_left_to_right: bool = False) -> Node:
    """Return the tree, or raise `BadQuery`. PubMed takes AND and OR from left to right."""
    reader = _TreeReader(tokens, is_left_to_right)
    tree = reader.read_alternatives(0)
    if extra := reader.peek():
        if extra.kind is Kind.CLOSE:
            raise BadQuery("This bracket was never opened.", (extra.start, extra.end))
        raise _refuse_misplaced(extra)
    return tree


def list_leaves(node: Node) -> list[Leaf]:
    if isinstance(node, Leaf):
        return [node]
    return [leaf for operand in node.operands for leaf in list_leaves(operand)]


class _TreeReader:
    def __init__(self, tokens: list[Token], is_left_to_right: bool) -> None:
        self._remaining = tokens[::-1]
        self._last = tokens[-1]
        self._is_left_to_right = is_left_to_right

    def peek(self) -> Token | None:
        return self._remaining[-1] if self._remaining else None

    def read_alternatives(self, depth: int) -> Node:
        alternatives = [[self._read_negation(depth)]]
        while (token := self.peek()) and token.kind not in (Kind.CLOSE, Kind.TAG):
            if self._take(Kind.OPERATOR, "OR"):
                alternatives.append([self._read_negation(depth)])
                continue
            self._take(Kind.OPERATOR, "AND")
            if self._is_left_to_right and len(alternatives) > 1:
                depth += 1
                alternatives = [[_join_alternatives(alternatives)]]
            alternatives[-1].append(self._read_negation(depth))
        return _join_alternatives(alternatives)

    def _read_negation(self, depth: int) -> Node:
        is_negated = False
        while self._take(Kind.OPERATOR, "NOT"):
            is_negated = not is_negated
        node = self._read_operand(depth)
        while adjacent := self._take(Kind.ADJACENT):
            depth += 1
            node = Branch(adjacent.text, (node, self._read_operand(depth)))
        if isinstance(node, Branch) and node.operator.startswith("adj"):
            # In `gastric adj3 ulcer.ti.` the suffix is meant for both.
            node = _apply_tag(node, list_leaves(node)[-1].tag)
        return Branch("NOT", (node,)) if is_negated else node

    def _read_operand(self, depth: int) -> Node:
        if not self._remaining:
            span = (self._last.start, self._last.end)
            raise BadQuery(f"Something to search for must follow {self._last.text}.", span)
        first = self._remaining.pop()
        if depth > DEEPEST_QUERY:
            raise BadQuery(
                f"Brackets may be nested {DEEPEST_QUERY} deep.", (first.start, first.end)
            )
        node: Node
        if first.kind is Kind.OPEN:
            node = self.read_alternatives(depth + 1)
            if not self._take(Kind.CLOSE):
                raise BadQuery("This bracket is never closed.", (first.start, first.end))
        elif first.kind is Kind.WORD:
            node = Leaf(self._read_words(first))
        elif first.kind in (Kind.QUOTED, Kind.CLAUSE):
            node = Leaf((first,))
        else:
            raise _refuse_misplaced(first)
        if tag := self._take(Kind.TAG):
            node = _apply_tag(node, read_tag(tag.text))
        return node

    def _read_words(self, first: Token) -> tuple[Token, ...]:
        tokens = [first]
        while word := self._take(Kind.WORD):
            tokens.append(word)
        is_before_label = " ".join(token.text for token in tokens).lower() in ("exp", "exp *", "*")
        if is_before_label and (label := self._take(Kind.QUOTED)):
            tokens.append(label)
        return tuple(tokens)

    def _take(self, kind: Kind, text: str = "") -> Token | None:
        token = self.peek()
        if token and token.kind is kind and text in ("", token.text):
            return self._remaining.pop()
        return None


def _join_alternatives(alternatives: list[list[Node]]) -> Node:
    return _join("OR", [_join("AND", operands) for operands in alternatives])


def _join(operator: str, operands: list[Node]) -> Node:
    if len(operands) == 1:
        return operands[0]
    return Branch(operator, tuple(operands))


def _apply_tag(node: Node, tag: Tag | None) -> Node:
    """Give the tag to each leaf that has none."""
    if isinstance(node, Leaf):
        return replace(node, tag=node.tag or tag)
    return replace(node, operands=tuple(_apply_tag(operand, tag) for operand in node.operands))


def _refuse_misplaced(token: Token) -> BadQuery:
    reason = f"Something to search for must come before “{token.text}”."
    return BadQuery(reason, (token.start, token.end))
