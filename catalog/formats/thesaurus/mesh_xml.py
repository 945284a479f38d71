"""NLM's descriptor XML, read one record at a time. Nothing outside the file is ever read."""

import re
from collections.abc import Iterator
from typing import Any, BinaryIO

from catalog.errors import BadFile
from catalog.formats.thesaurus.mesh_descriptors import Descriptor, build_thesaurus
from catalog.formats.thesaurus.records import EntryKind, NoteKind, Thesaurus
from catalog.formats.thesaurus.source import OPENING_BYTES, Source

_OPENING = re.compile(
    rb"(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?\s*(<[?!][^<]*)*<DescriptorRecord(Set)?[\s>]"
)
_NOTES: dict[str, NoteKind] = {
    "ConceptList/Concept[@PreferredConceptYN='Y']/ScopeNote": "scope",
    "Annotation": "note",
    "ConsiderAlso": "note",
    "HistoryNote": "history",
}


def recognises(source: Source) -> bool:
    opening = source.data[:OPENING_BYTES].replace(b"\0", b"")  # It may be in UTF-16.
    return bool(_OPENING.match(opening))


def read(source: Source) -> Thesaurus:
    with source.open() as file:
        return build_thesaurus(_iter_descriptors(file))


def _iter_descriptors(file: BinaryIO) -> Iterator[Descriptor]:
    from lxml import etree

    records = etree.iterparse(
        file, tag="DescriptorRecord", resolve_entities=False, load_dtd=False, no_network=True
    )
    try:
        for _, record in records:
            for entity in record.iter(etree.Entity):
                reason = f"The XML entity “{entity.name}” is not read. Write its text out."
                raise BadFile(reason, record.sourceline)
            yield _read_descriptor(record)
            record.clear()
    except etree.XMLSyntaxError as error:
        raise BadFile(f"The XML is damaged or cut short: {error.msg}.", error.lineno) from None


def _read_descriptor(record: Any) -> Descriptor:
    descriptor = Descriptor(
        record.sourceline,
        identifier=record.findtext("DescriptorUI", ""),
        heading=record.findtext("DescriptorName/String", ""),
        descriptor_class=record.get("DescriptorClass", ""),
        tree_numbers=_find_texts(record, "TreeNumberList/TreeNumber"),
        related=_find_texts(record, "SeeRelatedList/*/DescriptorReferredTo/DescriptorUI"),
    )
    for term in record.iterfind("ConceptList/Concept/TermList/Term"):
        # NLM makes permutations, such as "Fever, Marsh", for matching and not for print.
        kind: EntryKind = "hidden" if term.get("IsPermutedTermYN") == "Y" else "synonym"
        descriptor.entries.append((term.findtext("String", ""), kind))
    for path, note_kind in _NOTES.items():
        for text in _find_texts(record, path):
            descriptor.notes.append((text, note_kind))
    return descriptor


def _find_texts(record: Any, path: str) -> list[str]:
    return ["".join(element.itertext()) for element in record.iterfind(path)]
