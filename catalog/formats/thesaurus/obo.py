"""Ontologies in the OBO flat file format: a `[Term]` stanza for each term."""

import re
from collections.abc import Iterator

from catalog import words
from catalog.errors import BadFile
from catalog.formats.thesaurus.records import (
    Concept,
    EntryTerm,
    Note,
    Relation,
    RelationKind,
    Thesaurus,
)
from catalog.formats.thesaurus.source import Source

_URI_PREFIX = "http://purl.obolibrary.org/obo/"
_QUOTED = re.compile(r'"((?:[^"\\]|\\.)*)"')
_COMMENT = re.compile(r"\s!(\s.*)?$")
_MODIFIERS = re.compile(r"\s\{[^{}]*=[^{}]*\}$")
_ESCAPES = {"n": "\n", "t": " ", "W": " "}
_SYNONYMS = {"synonym", "exact_synonym", "narrow_synonym", "broad_synonym", "related_synonym"}
_PART_OF = {"part_of", "BFO:0000050"}

# Each tag with its value and its line.
Stanza = list[tuple[str, str, int]]


def recognises(source: Source) -> bool:
    lines = [line.strip() for line in source.opening]
    if any(line.startswith("format-version:") for line in lines[:10]):
        return True
    return "[Term]" in lines and any(line.startswith("id:") for line in lines)


def read(source: Source) -> Thesaurus:
    thesaurus = Thesaurus()
    for line, stanza in _iter_term_stanzas(source):
        _add_term(thesaurus, stanza, line)
    for concept in thesaurus.concepts.values():
        if not concept.label:
            concept.label = concept.key
            thesaurus.warnings.append(f"Line {concept.line}: {concept.key} has no name.")

    named = {relation.target for relation in thesaurus.relations}
    for concept in thesaurus.concepts.values():
        named.update([concept.replaced_by, *concept.also_replaced_by])
    outside = sorted(named - {"", *thesaurus.concepts})
    for key in outside:
        thesaurus.concepts[key] = Concept(key, key, _make_uri(key), only_referred_to=True)
    if outside:
        thesaurus.warnings.append(
            f"Relations to terms outside the file ({len(outside):,}) are left out, unless the "
            f"vocabulary has those terms: {', '.join(outside[:5])}."
        )
    return thesaurus


def _iter_term_stanzas(source: Source) -> Iterator[tuple[int, Stanza]]:
    start = 0  # Of the term's stanza, or 0 in the header and in other stanzas.
    stanza: Stanza = []
    for line, raw in enumerate(source.lines, 1):
        text = raw.strip()
        if text.startswith("["):
            if start:
                yield start, stanza
            start = line if text.startswith("[Term]") else 0
            stanza = []
        elif start and text and not text.startswith("!"):
            tag, colon, value = text.partition(":")
            if not colon:
                raise BadFile(f"“{text[:80]}” is not a tag and a value, as in name: metre.", line)
            stanza.append((tag, value.strip(), line))
    if start:
        yield start, stanza


def _add_term(thesaurus: Thesaurus, stanza: Stanza, start: int) -> None:
    identifiers = [_read_plain(value) for tag, value, _ in stanza if tag == "id"]
    if len(identifiers) != 1 or not identifiers[0]:
        raise BadFile("A term needs one id.", start)
    key = identifiers[0]
    # Several stanzas may describe one term.
    concept = thesaurus.concepts.setdefault(key, Concept(key, "", _make_uri(key), line=start))
    concept.identifier = key
    replacements = []
    for tag, value, line in stanza:
        if tag == "name":
            name = _read_plain(value)
            if concept.label not in ("", name):
                raise BadFile(f"{key} is already “{concept.label}”, on line {concept.line}.", line)
            concept.label = name
        elif tag == "def":
            concept.notes.append(Note(_read_quoted(value, line), "definition"))
        elif tag == "comment":
            concept.notes.append(Note(_read_plain(value), "note"))
        elif tag in _SYNONYMS:
            if label := words.tidy(_read_quoted(value, line)):
                concept.entries.append(EntryTerm(label, line=line))
        elif tag == "is_obsolete":
            concept.retired = _read_plain(value) == "true"
        elif tag == "replaced_by":
            replacements.append(_read_plain(value))
        elif tag == "consider":
            concept.notes.append(Note(f"Consider {value}", "history"))
        elif tag == "is_a":
            thesaurus.relations.append(Relation(key, "post_on", _read_plain(value)))
        elif tag == "relationship":
            name, _, target = _read_plain(value).partition(" ")
            kind: RelationKind = "post_on" if name in _PART_OF else "related"
            thesaurus.relations.append(Relation(key, kind, target))
    if replacements:
        concept.replaced_by, *concept.also_replaced_by = replacements
    concept.notes = [note for note in concept.notes if note.text]


def _make_uri(identifier: str) -> str:
    if "://" in identifier:
        return identifier
    return _URI_PREFIX + identifier.replace(":", "_", 1).replace(" ", "%20")


def _read_plain(value: str) -> str:
    """Return an unquoted value, without the comment and the modifiers that may follow it."""
    return words.tidy(_unescape(_MODIFIERS.sub("", _COMMENT.sub("", value).rstrip())))


def _read_quoted(value: str, line: int) -> str:
    quoted = _QUOTED.match(value)
    if not quoted:
        raise BadFile(f"“{value[:80]}” should begin with text in quotation marks.", line)
    return _unescape(quoted[1]).strip()


def _unescape(text: str) -> str:
    return re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), text)
