"""Loads a vocabulary as the plain records that the file formats write."""

from typing import Any

from catalog.formats.thesaurus import records
from catalog.thesaurus.models import EntryTerm, Note, Relation, Vocabulary

_COPIED_FIELDS = (
    *("label", "uri", "language", "qualifier", "notation", "short_code", "term_code"),
    *("file_as", "trade_name", "retired", "identifier", "tree_numbers"),
)


def load_thesaurus(vocabulary: Vocabulary) -> records.Thesaurus:
    sections = {}
    for section in vocabulary.sections.all():
        sections[section.pk] = records.Section(section.number, section.name, section.filing_rule)
    return records.Thesaurus(
        _load_concepts(vocabulary, sections),
        _load_relations(vocabulary, Relation.Kind.values),
        language=vocabulary.language,
        hierarchical_notation=vocabulary.hierarchical_notation,
        decimal_notation=vocabulary.decimal_notation,
        sections=list(sections.values()),
        roles=dict(vocabulary.roles.values_list("code", "meaning")),
    )


def load_held_back_relations(vocabulary: Vocabulary) -> set[records.Relation]:
    """Return those among the post-ons of `load_thesaurus` that would close a loop."""
    return set(_load_relations(vocabulary, [Relation.Kind.LOOP]))


def _load_concepts(
    vocabulary: Vocabulary, sections: dict[int, records.Section]
) -> dict[str, records.Concept]:
    concepts = {}
    terms: Any = vocabulary.terms.values("pk", "section", "replaced_by", *_COPIED_FIELDS)
    for fields in terms:
        key = str(fields.pop("pk"))
        fields["section"] = sections.get(fields["section"])
        fields["replaced_by"] = str(fields["replaced_by"] or "")
        fields["tree_numbers"] = fields["tree_numbers"].split()
        concepts[key] = records.Concept(key, **fields)
    entries: Any = EntryTerm.objects.filter(term__vocabulary=vocabulary).values_list(
        "term", "label", "kind", "language", "term_code"
    )
    for term_id, label, kind, language, code in entries:
        entry = records.EntryTerm(label, kind, language, term_code=code)
        concepts[str(term_id)].entries.append(entry)
    notes: Any = Note.objects.filter(term__vocabulary=vocabulary)
    for term_id, text, kind, language in notes.values_list("term", "text", "kind", "language"):
        concepts[str(term_id)].notes.append(records.Note(text, kind, language))
    return concepts


def _load_relations(vocabulary: Vocabulary, kinds: list[str]) -> list[records.Relation]:
    rows: Any = Relation.objects.filter(
        source__vocabulary=vocabulary, target__vocabulary=vocabulary, kind__in=kinds
    ).order_by("pk")
    relations = []
    for source, kind, target in rows.values_list("source", "kind", "target"):
        if kind == "loop":
            kind = "post_on"
        relations.append(records.Relation(str(source), kind, str(target)))
    return relations
