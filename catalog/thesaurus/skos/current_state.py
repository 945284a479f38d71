"""Lists a vocabulary as it now stands, in the facts that SKOS statements are compared with."""

from collections.abc import Collection, Iterator, Mapping

from django.db.models import QuerySet

from catalog import words
from catalog.formats.thesaurus.skos.facts import WHOLE_VOCABULARY, Fact
from catalog.thesaurus.importing.disambiguation import GENERATED_QUALIFIER
from catalog.thesaurus.importing.provenance import SPLIT_INTO, ProvenanceLedger
from catalog.thesaurus.models import EntryTerm, Note, Relation, Term, Vocabulary


def iter_term_facts(
    terms: QuerySet[Term],
    nodes: Mapping[int, str],
    ledger: ProvenanceLedger,
    uncoded: Collection[str],
) -> Iterator[Fact]:
    """Yield the terms' labels, details, entry terms, notes and relations.

    The term codes of the `uncoded` nodes are left out: any library can give them again.
    """
    for term in terms.select_related("section").order_by("pk"):
        node = nodes[term.pk]
        yield Fact(node, "preferred", term.label, term.language)
        if term.notation:
            yield Fact(node, "notation", term.notation)
        if term.short_code:
            yield Fact(node, "short_code", term.short_code)
        if term.identifier:
            yield Fact(node, "identifier", term.identifier)
        if term.tree_numbers:
            yield Fact(node, "tree_numbers", term.tree_numbers)
        if term.file_as:
            yield Fact(node, "file_as", term.file_as)
        if term.qualifier and term.qualifier != ledger.detail(term.pk, GENERATED_QUALIFIER):
            yield Fact(node, "qualifier", term.qualifier)
        if term.section:
            yield Fact(node, "section", str(term.section.number))
        if term.term_code is not None and node not in uncoded:
            yield Fact(node, "term_code", f"{term.term_code:07}")
        replacement_id = term.replaced_by_id
        if term.retired and not replacement_id and ledger.detail(term.pk, SPLIT_INTO):
            replacement_id = ledger.detail(term.pk, SPLIT_INTO)[0]  # The others stay as imported.
        if replacement_id and replacement_id in nodes:
            yield Fact(node, "replaced_by", nodes[replacement_id])
        if term.retired:
            yield Fact(node, "retired", "")
        if term.trade_name:
            yield Fact(node, "trade_name", "")
    yield from _iter_entry_facts(terms, nodes, uncoded)
    notes = Note.objects.filter(term__in=terms)
    for term_id, kind, text, language in notes.values_list("term", "kind", "text", "language"):
        yield Fact(nodes[term_id], kind, text, language)
    yield from _iter_relation_facts(terms, nodes)


def _iter_entry_facts(
    terms: QuerySet[Term], nodes: Mapping[int, str], uncoded: Collection[str]
) -> Iterator[Fact]:
    entries = EntryTerm.objects.filter(term__in=terms).order_by("pk")
    rows = entries.values_list("term", "kind", "label", "language", "term_code")
    for term_id, kind, label, language, code in rows:
        node = nodes[term_id]
        if kind == "translation":
            kind = "preferred"
        yield Fact(node, kind, label, language)
        if code is not None and node not in uncoded:
            yield Fact(node, "entry_code", f"{code:07} {label}")


def _iter_relation_facts(terms: QuerySet[Term], nodes: Mapping[int, str]) -> Iterator[Fact]:
    relations = Relation.objects.filter(source__in=terms, target__in=terms).order_by("pk")
    for source_id, kind, target_id in relations.values_list("source", "kind", "target"):
        source = nodes[source_id]
        target = nodes[target_id]
        if kind == Relation.Kind.RELATED:
            source, target = sorted((source, target))
        elif kind == Relation.Kind.LOOP:
            kind = "post_on"
        yield Fact(source, kind, target)


def iter_vocabulary_facts(vocabulary: Vocabulary, with_language: bool) -> Iterator[Fact]:
    if with_language:
        yield Fact(WHOLE_VOCABULARY, "language", vocabulary.language)
    if vocabulary.hierarchical_notation:
        yield Fact(WHOLE_VOCABULARY, "hierarchical_notation", "")
    if vocabulary.decimal_notation:
        yield Fact(WHOLE_VOCABULARY, "decimal_notation", "")
    lists = {
        "sections": vocabulary.sections.values_list("number", "name", "filing_rule"),
        "roles": vocabulary.roles.values_list("code", "meaning"),
    }
    for kind, rows in lists.items():
        for row in rows:
            yield Fact(WHOLE_VOCABULARY, kind, "\t".join(words.tidy(str(cell)) for cell in row))
