"""Translates the parts of a search that was pasted from PubMed or Ovid."""

import re
from dataclasses import replace
from itertools import islice, product

from pyroaring import BitMap

from catalog.search import stemming
from catalog.search.plain import tags
from catalog.search.plain.set_numbers import find_set_numbers
from catalog.search.plain.spelling import list_fitting_words
from catalog.search.plain.structure import Branch, Leaf, Node, list_leaves
from catalog.search.plain.tags import Tag
from catalog.search.plain.tokens import Kind
from catalog.search.query.syntax import And, BadQuery, Clause, Or, Query, combine
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.lookup import look_up_in_each

_MOST_PAIRS = 64
_LINE_NUMBERS = re.compile(r"(?<!\S)(?:(?:or|and)/[0-9][0-9,-]*|limit [0-9]+ to\b)", re.IGNORECASE)
_OVID_HEADING = re.compile(r"(?P<exploded>exp )?(?P<major>\* ?)?(?P<label>.+)", re.IGNORECASE)
_LIMITED_TRUNCATION = re.compile(r"(?<=\w)[$*][0-9]+\b")
_WILDCARD_WORD = re.compile(r"(\w+[?#][\w?#]*\*?)")
_SMALL_INITIALS = re.compile(r"(.*\w,?) ([a-z]{2,3})")
_DATES = re.compile(r"([0-9]{4})[0-9/]*(?: ?[:-] ?([0-9]{4})[0-9/]*)?")


def refuse_line_numbers(text: str) -> None:
    for number in find_set_numbers(text):
        reason = f"“{number[0]}” is the number of a search, which only the search page knows."
        raise BadQuery(reason, number.span())
    if match := _LINE_NUMBERS.search(text):
        reason = (
            f"“{match[0]}” refers to the lines of an Ovid search, and cannot be translated. "
            "Paste all of its lines, each with its number."
        )
        raise BadQuery(reason, match.span())


class PastedReader:
    """Translates tagged words and Ovid's adjacency. `remarks` names what it could not."""

    def __init__(self, vocabulary: Vocabulary | None) -> None:
        self._vocabulary = vocabulary
        self.remarks: list[str] = []

    def is_heading(self, leaf: Leaf) -> bool:
        """Return whether words before a slash are an Ovid heading, and not just prose."""
        heading = _OVID_HEADING.fullmatch(leaf.text)
        if heading is None:
            return False
        is_marked = heading["exploded"] or heading["major"]
        return bool(is_marked or look_up_in_each(heading["label"], self._vocabulary))

    def read_tagged(self, leaf: Leaf, tag: Tag) -> Query:
        if tag.remark:
            self.remarks.append(tag.remark)
        if tag.distance:
            near = Clause("near", f" ~{min(tag.distance, 99)} ".join(leaf.text.split()))
            if len(leaf.text.split()) > 1:
                each_word = [Clause(tag.fields[0] or "any", word) for word in leaf.text.split()]
                return And((near, *each_word))
        return combine(Or, [self._read_field(leaf, tag, field) for field in tag.fields])

    def read_adjacent(self, branch: Branch) -> Query | None:
        """Return the query for adj or adj3, or None if it joins more than words and OR."""
        chains = self._list_chains(branch)
        if not chains:
            self.remarks.append(
                f"“{branch.operator}” was taken as AND, since it joins too much to be translated."
            )
            return None
        tag = list_leaves(branch)[-1].tag
        fields = tag.fields if tag else ("any",)
        if tag and tag.remark:
            self.remarks.append(tag.remark)
        alternatives: list[Query] = []
        for chain in chains:
            if " ~" in chain:
                alternatives.append(Clause("near", chain))
            else:
                alternatives += [Clause(field or "any", chain) for field in fields]
        query = combine(Or, alternatives)
        if any(" ~" in chain for chain in chains) and fields[0] not in ("any", tags.WORDS):
            return And((query, self._require_each(branch)))
        return query

    def clean_wildcards(self, text: str) -> str:
        """Return the text with * for Ovid's $. Where that finds more, a remark says so."""
        for word in text.split():
            if _LIMITED_TRUNCATION.search(word):
                taken = _LIMITED_TRUNCATION.sub("*", word)
                self.remarks.append(f"“{word}” was taken as “{taken}”.")
        return re.sub(r"(?<=\w)\$", "*", _LIMITED_TRUNCATION.sub("*", text))

    def spell_out_wildcards(self, node: Node, collection: BitMap) -> Node:
        """Return the tree with the collection's own words for those with ? or # in them."""
        if isinstance(node, Branch):
            operands = [self.spell_out_wildcards(operand, collection) for operand in node.operands]
            return replace(node, operands=tuple(operands))
        if node.kind is Kind.CLAUSE or not _WILDCARD_WORD.search(node.text):
            return node
        if node.tag and node.tag.fields[0] in (*tags.HEADING_FIELDS, "doi"):
            return node
        choices = []
        for place, part in enumerate(_WILDCARD_WORD.split(self.clean_wildcards(node.text))):
            choices.append(self._list_spellings(part, collection) if place % 2 else [part])
        spellings = list(islice(product(*choices), _MOST_PAIRS + 1))
        if len(spellings) > _MOST_PAIRS:
            raise BadQuery(f"Too many words fit “{node.text}”. Give more letters.", node.span)
        token = node.tokens[-1]._replace(start=node.span[0])
        leaves = [Leaf((token._replace(text="".join(parts)),), node.tag) for parts in spellings]
        return Branch("OR", tuple(leaves))

    def _list_spellings(self, pattern: str, collection: BitMap) -> list[str]:
        if spellings := list_fitting_words(pattern, collection):
            self.remarks.append(f"“{pattern}” was taken as the library’s {', '.join(spellings)}.")
            return spellings
        self.remarks.append(f"No word in the library fits “{pattern}”.")
        return [pattern.replace("?", "").replace("#", "x")]

    def _read_field(self, leaf: Leaf, tag: Tag, field: str) -> Query:
        if field in tags.HEADING_FIELDS:
            return self._read_heading(leaf, tag, field)
        if field == "year":
            return self._read_dates(leaf)
        if field == "language":
            spellings = stemming.list_language_names(leaf.text)
            return combine(Or, [Clause(field, spelling) for spelling in spellings])
        if field in ("doi", "pmid", "isbn", "issn", "cas"):
            return Clause(field, leaf.text, span=leaf.span)
        clause = Clause(field or "any", self.clean_wildcards(leaf.text), span=leaf.span)
        if field in ("author", "editor") and (name := _SMALL_INITIALS.fullmatch(clause.value)):
            # The end of "smith jb" is initials, but that of "wang wei" is not.
            return Or((replace(clause, value=f"{name[1]} {' '.join(name[2].upper())}"), clause))
        return clause

    def _read_heading(self, leaf: Leaf, tag: Tag, field: str) -> Query:
        label = leaf.text
        if tag.text.startswith("/") and (heading := _OVID_HEADING.fullmatch(label)):
            label = heading["label"]
            if heading["major"]:
                field = "major" if heading["exploded"] else tags.MAJOR_ONLY
            elif heading["exploded"]:
                field = "term"
        if "/" in label and not look_up_in_each(label, self._vocabulary):
            label, _, subheading = label.partition("/")
            self.remarks.append(f"The subheading “/{subheading}” was left out.")
        if not look_up_in_each(label, self._vocabulary):
            self.remarks.append(f"“{label}” is not in the thesaurus, so it was sought as a phrase.")
            return Clause("any", label, span=leaf.span)
        if field == tags.MAJOR_ONLY:
            return And((Clause("major", label), Clause("only", label)))
        return Clause(field, label)

    def _read_dates(self, leaf: Leaf) -> Query:
        dates = _DATES.fullmatch(leaf.text)
        if dates is None:
            raise BadQuery(f"“{leaf.text}” is not a year or a range of years.", leaf.span)
        if leaf.span[1] - leaf.span[0] > len('"2001":"2005"') or "/" in leaf.text:
            self.remarks.append("Dates were taken as whole years.")
        return Clause("year", "..".join(filter(None, dates.groups())), span=leaf.span)

    def _list_chains(self, node: Node) -> list[str]:
        """Return each way to read a node as the value of `near:`, or none if it cannot be."""
        if isinstance(node, Leaf):
            if node.kind is Kind.CLAUSE or (node.tag and node.tag.fields[0] in tags.HEADING_FIELDS):
                return []
            return [self.clean_wildcards(node.text.replace("~", " "))]
        operands = [self._list_chains(operand) for operand in node.operands]
        if not all(operands):
            return []
        if node.operator == "OR":
            return [chain for chains in operands for chain in chains]
        if not node.operator.startswith("adj") or len(operands[0]) * len(operands[1]) > _MOST_PAIRS:
            return []
        distance = int(node.operator.removeprefix("adj") or 0)
        joint = f" ~{distance} " if distance else " "
        return [joint.join(pair) for pair in product(*operands)]

    def _require_each(self, node: Node) -> Query:
        """Return a query for the words of an adjacency in the fields of their tags, anywhere."""
        if isinstance(node, Leaf):
            return self.read_tagged(node, node.tag or Tag("", ("any",)))
        operands = [self._require_each(operand) for operand in node.operands]
        return combine(Or if node.operator == "OR" else And, operands)
