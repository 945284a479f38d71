"""Finds the documents and profiles that an edition has left on a term that is out of use."""

from collections.abc import Iterator, Mapping

from catalog.formats.thesaurus.labels import LabelIndex
from catalog.formats.thesaurus.skos import graphs, names
from catalog.thesaurus.changes.succession import Succession
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.health.findings import Finding, SurveyedEntryTerm, VocabularySurvey
from catalog.thesaurus.importing.editions import (
    Replacements,
    follow_replacements,
    index_replacement_nodes,
)
from catalog.thesaurus.importing.provenance import ALSO_ENTRY, ProvenanceLedger
from catalog.thesaurus.models import Change, EntryTerm, Relation, Term
from catalog.thesaurus.queries.usage import describe_term_uses
from catalog.thesaurus.skos.queries import load_imported_graph


def find_stranded(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the retired terms in use that have replacements, and terms cut off from the tree."""
    retired_ids = survey.used_ids - survey.terms.keys()
    if retired_ids:
        terms = {term.pk: term for term in survey.vocabulary.terms.all()}
        replacements = _read_replacements(survey, terms)
        entries = _index_entries(survey)
        for term in terms.values():
            if term.pk not in retired_ids:
                continue
            found = follow_replacements(term.pk, replacements, terms)
            if found:
                yield _make_finding(Succession(term, found), "is retired")
            elif survey.ledger.detail(term.pk, "retired") and (leads := entries.find(term.label)):
                yield _make_finding(_follow_entries(term, leads), "is retired")
    yield from _find_cut_off(survey)


def find_turned_into_entries(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the imported terms in use whose label a later file has made another's entry term."""
    imports = Change.objects.filter(
        description__startswith="Imported ", description__endswith=f" into {survey.vocabulary}"
    )
    if not survey.used_ids or imports.count() < 2:
        return
    entries = _index_entries(survey)
    ledger = survey.ledger
    successions = []
    for term in survey.vocabulary.terms.active().filter(pk__among=survey.used_ids):
        if not ledger.get_label(term.pk) or ledger.detail(term.pk, ALSO_ENTRY):
            continue
        leads = []
        for entry in entries.find(term.label):
            if entry.term != term.pk and _is_imported(entry, ledger):
                leads.append(entry)
        if leads:
            successions.append(_follow_entries(term, leads))
    # Nothing is handed to a term that may itself have to go.
    doubtful = {succession.term for succession in successions}
    for succession in successions:
        if doubtful.isdisjoint(succession.replacements):
            yield _make_finding(succession, "has become an entry term")


def find_gone(survey: VocabularySurvey) -> Iterator[Finding]:
    for term in survey.terms.values():
        if survey.ledger.is_gone(term.pk):
            yield Finding(f"{term} is not in the latest edition.", (term.pk,))


def _find_cut_off(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the terms in use that lost their broader term because an edition lacked them."""
    parents = survey.parents(*Relation.POSTING_KINDS, Relation.Kind.LOOP)
    top_ids = [pk for pk in survey.used_ids if pk in parents and not parents[pk]]
    terms = {f"<{term.uri}>": term for term in Term.objects.filter(pk__among=top_ids)}
    graph = load_imported_graph(survey.vocabulary, terms)
    if not graph:
        return
    entries = _index_entries(survey)
    for node, term in terms.items():
        # If files still give it a broader term, a curator has taken that away.
        kinds = {kind for kind, _ in survey.ledger.facts(term.pk, "relations")}
        leads = [entry for entry in entries.find(term.label) if entry.term != term.pk]
        if "post_on" in kinds or leads:
            continue
        uris = [
            value[1:-1] for value in graphs.get_objects(graph, node, names.RELATIONS["post_on"])
        ]
        for parent in survey.vocabulary.terms.active().filter(uri__among=uris):
            if term.pk not in survey.closure[parent.pk]:
                yield Finding(
                    f"“{term}” has lost its broader term “{parent}”, which misses its documents.",
                    (term.pk, parent.pk),
                    missing_tie=Edge(term.pk, Relation.Kind.POST_ON.value, parent.pk),
                )


def _read_replacements(
    survey: VocabularySurvey, terms: Mapping[int, Term]
) -> dict[int, Replacements]:
    """Return the replacements that SKOS files gave, unless a curator has chosen another."""
    ids = {f"<{term.uri}>": term.pk for term in terms.values()}
    replacements = {}
    for node, nodes in index_replacement_nodes(load_imported_graph(survey.vocabulary)).items():
        replacement_ids = [ids[other] for other in nodes if other in ids]
        if node not in ids or not replacement_ids:
            continue
        term = terms[ids[node]]
        if term.retired and term.replaced_by_id in (None, *replacement_ids):
            replacements[term.pk] = (replacement_ids, False)
    return replacements


def _index_entries(survey: VocabularySurvey) -> LabelIndex[SurveyedEntryTerm]:
    entries = LabelIndex[SurveyedEntryTerm]()
    for entry in survey.entries:
        if entry.kind != EntryTerm.Kind.TRANSLATION and not entry.language:
            entries.add(entry.label, entry)
    return entries


def _is_imported(entry: SurveyedEntryTerm, ledger: ProvenanceLedger) -> bool:
    return (entry.kind, entry.language, entry.label) in ledger.facts(entry.term, "entries")


def _follow_entries(term: Term, leads: list[SurveyedEntryTerm]) -> Succession:
    replacements = list(Term.objects.filter(pk__among=[entry.term for entry in leads]))
    together = all(entry.kind == EntryTerm.Kind.PART for entry in leads)
    return Succession(term, replacements, together)


def _make_finding(succession: Succession, state: str) -> Finding:
    term = succession.term
    uses = " and ".join(describe_term_uses(Term.objects.filter(pk=term.pk)))
    message = f"“{term}” {state}, but has {uses}. Use {succession.describe_replacements()}."
    term_ids = (term.pk, *(replacement.pk for replacement in succession.replacements))
    return Finding(message, term_ids, succession=succession)
