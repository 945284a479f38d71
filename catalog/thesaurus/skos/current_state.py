"""A vocabulary as it now stands, in the facts that SKOS statements are compared with."""

from collections.abc import Collection, Iterator, Mapping

from django.db.models import QuerySet

from catalog import words
from catalog.formats.thesaurus.skos.facts import WHOLE_VOCABULARY, Fact
from catalog.thesaurus.importing.disambiguation import GENERATED_QUALIFIER
from catalog.thesaurus.importing.provenance import ProvenanceLedger
from catalog.thesaurus.models import EntryTerm, Note, Relation, Term, Vocabulary


def iter_term_facts(
    terms: QuerySet[Term],
    nodes: Mapping[int, str],
    ledger: ProvenanceLedger,
    uncoded: Collection[str],
) -> Iterator[Fact]:
    """The term codes of the `uncoded` nodes are left out: any library can give them again."""
    for term in terms.select_related("section").order_by("pk"):
        node = nodes[term.pk]
        yield Fact(node, "preferred", term.label, term.language)
        is_own_qualifier = term.qualifier != ledger.detail(term.pk, GENERATED_QUALIFIER)
        is_coded = term.term_code is not None and node not in uncoded
        details = {
            "notation": term.notation,
            "short_code": term.short_code,
            "file_as": term.file_as,
            "qualifier": term.qualifier if is_own_qualifier else "",
            "section": str(term.section.number) if term.section else "",
            "term_code": f"{term.term_code:07}" if is_coded else "",
            "replaced_by": nodes.get(term.replaced_by_id or 0, ""),
        }
        yield from (Fact(node, kind, value) for kind, value in details.items() if value)
        yield from (
            Fact(node, flag, "") for flag in ("retired", "trade_name") if getattr(term, flag)
        )

    entries = EntryTerm.objects.filter(term__in=terms).order_by("pk")
    for pk, kind, label, language, code in entries.values_list(
        "term", "kind", "label", "language", "term_code"
    ):
        yield Fact(nodes[pk], "preferred" if kind == "translation" else kind, label, language)
        if code is not None and nodes[pk] not in uncoded:
            yield Fact(nodes[pk], "entry_code", f"{code:07} {label}")
    notes = Note.objects.filter(term__in=terms)
    for pk, kind, text, language in notes.values_list("term", "kind", "text", "language"):
        yield Fact(nodes[pk], kind, text, language)
    relations = Relation.objects.filter(source__in=terms, target__in=terms).order_by("pk")
    for source, kind, target in relations.values_list("source", "kind", "target"):
        ends = [nodes[source], nodes[target]]
        first, second = sorted(ends) if kind == Relation.Kind.RELATED else ends
        yield Fact(first, "post_on" if kind == Relation.Kind.LOOP else kind, second)


def iter_vocabulary_facts(vocabulary: Vocabulary, with_language: bool) -> Iterator[Fact]:
    if with_language:
        yield Fact(WHOLE_VOCABULARY, "language", vocabulary.language)
    if vocabulary.hierarchical_notation:
        yield Fact(WHOLE_VOCABULARY, "hierarchical_notation", "")
    lists = {
        "sections": vocabulary.sections.values_list("number", "name", "filing_rule"),
        "roles": vocabulary.roles.values_list("code", "meaning"),
    }
    for kind, rows in lists.items():
        for row in rows:
            yield Fact(WHOLE_VOCABULARY, kind, "\t".join(words.tidy(str(cell)) for cell in row))
