"""The plain records that every thesaurus format is read into.

Kinds are spelt as the library stores them.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

EntryKind = Literal["synonym", "part", "hidden", "translation"]
NoteKind = Literal["scope", "definition", "note", "example", "history", "editorial", "change"]
RelationKind = Literal["post_on", "ghost", "related", "see_also", "index_also"]

# Each subject with its predicates and objects, all spelt as in N-Triples.
Graph = dict[str, list[tuple[str, str]]]


class EntryTerm(NamedTuple):
    label: str
    kind: EntryKind = "synonym"
    language: str = ""
    line: int | None = None
    term_code: int | None = None


class Note(NamedTuple):
    text: str
    kind: NoteKind = "scope"
    language: str = ""


class Relation(NamedTuple):
    """A relation between two concepts, by their keys. A post-on runs from narrower to broader."""

    source: str
    kind: RelationKind
    target: str


class Section(NamedTuple):
    """A section of a vocabulary. A file gives its number, its name or both."""

    number: int | None
    name: str = ""
    filing_rule: str = ""


class Deletion(NamedTuple):
    """Something to take out of the vocabulary. Each end is named by its label or its term code.

    With `kind` "term", the term or entry term itself goes. With a kind of entry, `other` is an
    entry term of the term; with a kind of relation, it is the relation's target.
    """

    kind: Literal["term"] | EntryKind | RelationKind
    label: str = ""
    term_code: int | None = None
    other_label: str = ""
    other_code: int | None = None
    line: int | None = None
    cancels: bool = False  # It undoes an earlier record of its file, so need not be stored.


@dataclass(slots=True)
class Concept:
    """A preferred term. What is left empty is what the file does not say."""

    key: str  # Unique in the file, and meaningless outside it.
    label: str
    uri: str = ""
    language: str = ""
    notation: str = ""
    short_code: str = ""
    term_code: int | None = None
    file_as: str = ""
    section: Section | None = None
    trade_name: bool | None = None
    qualifier: str = ""
    retired: bool = False
    replaced_by: str = ""  # The key of another concept.
    entries: list[EntryTerm] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    only_referred_to: bool = False  # The file mentions it, but does not describe it.
    line: int | None = None
    identifier: str = ""  # Its publisher's, which lasts from one edition to the next.
    tree_numbers: list[str] = field(default_factory=list)
    also_replaced_by: list[str] = field(default_factory=list)  # Further keys, if it is split.
    row_id: str = ""  # From a sheet's ID column, which may or may not last.

    @property
    def qualified_label(self) -> str:
        if self.qualifier:
            return f"{self.label} [{self.qualifier}]"
        return self.label


@dataclass
class Thesaurus:
    """All that one file says of a vocabulary."""

    concepts: dict[str, Concept] = field(default_factory=dict)  # By key.
    # In the file's order, which decides the link that closes a loop. Repeats do no harm.
    relations: list[Relation] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    deletions: list[Deletion] = field(default_factory=list)
    # True for formats that remove only by `deletions`, never by leaving something out.
    only_adds: bool = False
    # Of the vocabulary as a whole.
    hierarchical_notation: bool | None = None
    language: str = ""
    uri: str = ""
    sections: list[Section] = field(default_factory=list)
    roles: dict[str, str] = field(default_factory=dict)  # Each code with its meaning.
    graph: Graph | None = None  # Every statement of an RDF file, to be given back on export.
    decimal_notation: bool | None = None
