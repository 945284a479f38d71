"""NLM's descriptors in ASCII: `*NEWRECORD`, and then lines such as `MH = Malaria`."""

from collections.abc import Iterator

from catalog.errors import BadFile
from catalog.formats.thesaurus.mesh_descriptors import Descriptor, build_thesaurus
from catalog.formats.thesaurus.records import NoteKind, Thesaurus
from catalog.formats.thesaurus.source import Source

_NEW_RECORD = "*NEWRECORD"
_NOTES: dict[str, NoteKind] = {"MS": "scope", "AN": "note", "CX": "note", "HN": "history"}
_OTHER_RECORDS = {"Q": "qualifiers", "C": "supplementary concepts"}


def recognises(source: Source) -> bool:
    return any(line.strip() == _NEW_RECORD for line in source.opening[:5])


def read(source: Source) -> Thesaurus:
    return build_thesaurus(_iter_descriptors(source))


def _iter_descriptors(source: Source) -> Iterator[Descriptor]:
    descriptor = None
    for line, raw in enumerate(source.lines, 1):
        text = raw.strip()
        if text == _NEW_RECORD:
            if descriptor:
                yield descriptor
            descriptor = Descriptor(line)
        elif text:
            name, equals, value = text.partition(" =")
            if not equals or not name.isprintable() or descriptor is None:
                raise BadFile(
                    f"“{text[:80]}” is not a field of a record, as in MH = Malaria.", line
                )
            _read_field(descriptor, name, value.strip())
    if descriptor:
        yield descriptor


def _read_field(descriptor: Descriptor, name: str, value: str) -> None:
    if name == "RECTYPE" and value in _OTHER_RECORDS:
        reason = f"These are MeSH {_OTHER_RECORDS[value]}. Import the file of descriptors."
        raise BadFile(reason, descriptor.line)
    if name == "MH":
        descriptor.heading = value
    elif name == "UI":
        descriptor.identifier = value
    elif name == "DC":
        descriptor.descriptor_class = value
    elif name == "MN":
        descriptor.tree_numbers.append(value)
    elif name == "FX":
        descriptor.related.append(value)
    elif name in _NOTES:
        descriptor.notes.append((value, _NOTES[name]))
    elif name in ("ENTRY", "PRINT ENTRY"):
        label, has_details, _ = value.partition("|")
        is_permuted = name == "ENTRY" and not has_details
        descriptor.entries.append((label, "hidden" if is_permuted else "synonym"))
