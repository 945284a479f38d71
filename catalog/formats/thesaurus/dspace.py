"""DSpace's controlled vocabularies: XML nodes, each composed by its narrower ones."""

from collections import Counter
from xml.etree.ElementTree import Element

from catalog import words
from catalog.errors import BadFile
from catalog.formats.documents.bibliographic import xml_records
from catalog.formats.thesaurus.records import Concept, Note, Relation, Thesaurus
from catalog.formats.thesaurus.source import Source
from catalog.formats.thesaurus.unread_formats import find_xml_root


def recognises(source: Source) -> bool:
    return find_xml_root(source) == "node"


def read(source: Source) -> Thesaurus:
    """Read the nodes. An element is complete, and is yielded, before the one that holds it."""
    thesaurus = Thesaurus()
    keys: dict[Element, str] = {}
    node_id = ""
    for line, node in xml_records.iter_elements(source.text, {"node"}):
        label = words.tidy(node.get("label", ""))
        narrower_keys = [keys[child] for child in node.iterfind("*/node") if child in keys]
        node_id = words.tidy(node.get("id", ""))
        if not label:
            if not narrower_keys:
                raise BadFile("The node has no label.", line)
            thesaurus.warnings.append(f"Line {line}: The node has no label, and is left out.")
            continue
        key = keys[node] = f"{node_id}\t{label}" if node_id else str(len(keys))
        concept = Concept(key, label, line=line, identifier=node_id)
        concept = thesaurus.concepts.setdefault(key, concept)
        for note in node.iterfind("hasNote"):
            if text := words.tidy("".join(note.itertext())):
                concept.notes.append(Note(text))
        for narrower_key in narrower_keys:
            thesaurus.relations.append(Relation(narrower_key, "post_on", key))
    _qualify_identifiers(thesaurus, root_id=node_id)
    return thesaurus


def _qualify_identifiers(thesaurus: Thesaurus, root_id: str) -> None:
    """Put the root's id before each, as ids mean nothing in another file. Drop repeated ones."""
    uses = Counter(concept.identifier for concept in thesaurus.concepts.values())
    for concept in thesaurus.concepts.values():
        if concept.identifier and uses[concept.identifier] == 1:
            concept.identifier = f"{root_id}/{concept.identifier}"
        else:
            concept.identifier = ""
