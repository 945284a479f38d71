"""What every thesaurus format is read into. Kinds are spelt as the library stores them."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

EntryKind = Literal["synonym", "part", "hidden", "translation"]
NoteKind = Literal["scope", "definition", "note", "example", "history", "editorial", "change"]
RelationKind = Literal["post_on", "ghost", "related", "see_also", "index_also"]


class Entry(NamedTuple):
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
    """Between two concepts, by their keys. A post-on runs from the narrower to the broader."""

    source: str
    kind: RelationKind
    target: str


class Section(NamedTuple):
    """A file gives the number, the name or both."""

    number: int | None
    name: str = ""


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
    entries: list[Entry] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    only_referred_to: bool = False
    line: int | None = None


@dataclass
class Thesaurus:
    concepts: dict[str, Concept] = field(default_factory=dict)  # By key.
    # In the file's order, which decides the link that closes a loop. Repeats do no harm.
    relations: list[Relation] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
