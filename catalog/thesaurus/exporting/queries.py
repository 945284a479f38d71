"""A vocabulary as the plain records that the file formats write."""

from typing import Any

from catalog.formats.thesaurus import records
from catalog.formats.thesaurus.records import Concept, Section, Thesaurus
from catalog.formats.thesaurus.records import EntryTerm as Entry
from catalog.thesaurus.models import EntryTerm, Note, Relation, Vocabulary

_AS_STORED = (
    *("label", "uri", "language", "qualifier", "notation", "short_code", "term_code"),
    *("file_as", "trade_name", "retired"),
)


def load_thesaurus(vocabulary: Vocabulary) -> Thesaurus:
    sections = {
        each.pk: Section(each.number, each.name, each.filing_rule)
        for each in vocabulary.sections.all()
    }
    concepts = {}
    terms: Any = vocabulary.terms.values("pk", "section", "replaced_by", *_AS_STORED)
    for term in terms:
        key, section, successor = str(term.pop("pk")), term.pop("section"), term.pop("replaced_by")
        concepts[key] = Concept(
            key, section=sections.get(section), replaced_by=str(successor or ""), **term
        )
    entries: Any = EntryTerm.objects.filter(term__vocabulary=vocabulary).values_list(
        "term", "label", "kind", "language", "term_code"
    )
    for pk, label, kind, language, code in entries:
        concepts[str(pk)].entries.append(Entry(label, kind, language, term_code=code))
    notes: Any = Note.objects.filter(term__vocabulary=vocabulary)
    for pk, *note in notes.values_list("term", "text", "kind", "language"):
        concepts[str(pk)].notes.append(records.Note(*note))
    return Thesaurus(
        concepts,
        _relations(vocabulary, Relation.Kind.values),
        language=vocabulary.language,
        hierarchical_notation=vocabulary.hierarchical_notation,
        sections=list(sections.values()),
        roles=dict(vocabulary.roles.values_list("code", "meaning")),
    )


def load_held_back_relations(vocabulary: Vocabulary) -> set[records.Relation]:
    """Those among the post-ons of `records_of` that would close a loop."""
    return set(_relations(vocabulary, [Relation.Kind.LOOP]))


def _relations(vocabulary: Vocabulary, kinds: list[str]) -> list[records.Relation]:
    rows: Any = Relation.objects.filter(
        source__vocabulary=vocabulary, target__vocabulary=vocabulary, kind__in=kinds
    ).order_by("pk")
    return [
        records.Relation(str(source), "post_on" if kind == "loop" else kind, str(target))
        for source, kind, target in rows.values_list("source", "kind", "target")
    ]
