"""Finds faults in how terms are related and used."""

from collections.abc import Iterator

from catalog.thesaurus.closure import find_path_up
from catalog.thesaurus.editing.relations import Edge
from catalog.thesaurus.health.findings import Finding, VocabularySurvey
from catalog.thesaurus.models import Relation
from catalog.thesaurus.places import Places, load_places
from catalog.thesaurus.queries.usage import find_used_term_ids

Kind = Relation.Kind


def find_loops(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the imported post-ons that are held back because they closed a loop."""
    parents = survey.parents(*Relation.POSTING_KINDS)
    for edge in survey.edges:
        if edge.kind != Kind.LOOP:
            continue
        path = find_path_up(parents, edge.target, edge.source)
        if path:
            chain = " → ".join(str(survey.terms[term_id]) for term_id in (edge.source, *path))
            yield Finding(f"{chain}: the first link does not post.", tuple(path), needless_tie=edge)
        else:
            source = survey.terms[edge.source]
            target = survey.terms[edge.target]
            message = f"{source} → {target} is held back, but its loop is gone: it could post."
            yield Finding(message, (edge.source, edge.target))


def find_orphans(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the terms that have no relation at all."""
    related_ids: set[int] = set()
    for edge in survey.edges:
        related_ids.update((edge.source, edge.target))
    for term in survey.terms.values():
        if term.pk not in related_ids:
            yield Finding(f"{term} has no broader, narrower or related term.", (term.pk,))


def find_redundant_parents(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the post-ons to a term that another parent already leads to."""
    # Ghost post-ons are left out: one that is never printed makes no printed one redundant.
    parents = survey.parents(Kind.POST_ON)
    places = load_places(parents)
    closure = places.compute_closure()
    for edge in survey.edges:
        if edge.kind != Kind.POST_ON or places.is_numbered(edge.source, edge.target):
            continue
        for parent_id in parents[edge.source]:
            is_below = parent_id != edge.target and edge.target in closure[parent_id]
            if is_below and _leads_to_every_place(places, edge, parent_id):
                yield _report_redundant_parent(survey, edge, parent_id)
                break


def find_related_in_hierarchy(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the RT relations between a term and one that it posts on."""
    for edge in survey.edges:
        if edge.kind != Kind.RELATED:
            continue
        for narrower_id, broader_id in {(edge.source, edge.target), (edge.target, edge.source)}:
            if broader_id in survey.closure[narrower_id]:
                narrower = survey.terms[narrower_id]
                broader = survey.terms[broader_id]
                message = f"{narrower} is related to {broader}, which it already posts on."
                yield Finding(message, (narrower_id, broader_id), needless_tie=edge)


def find_unused_terms(survey: VocabularySurvey) -> Iterator[Finding]:
    """Yield the terms that no document or profile uses, itself or through a narrower term."""
    used_ids = find_used_term_ids(survey.vocabulary)
    if not used_ids:
        return  # Nothing has been indexed yet, and a list of every term would help nobody.
    posted_ids: set[int] = set()
    for term_id in used_ids:
        posted_ids.update(survey.closure.get(term_id, ()))
    for term in survey.terms.values():
        if term.pk not in posted_ids:
            yield Finding(f"{term} has no postings and is in no profile.", (term.pk,))


def _leads_to_every_place(places: Places, edge: Edge, parent_id: int) -> bool:
    """Return whether the other parent leads from each place of the term to all of the target's."""
    for place in places.list_places(edge.source):
        starts = [above for above in places.list_parents(place) if above.term_id == parent_id]
        if not set(places.list_places(edge.target)).issubset(places.iter_ancestors(starts)):
            return False
    return True


def _report_redundant_parent(survey: VocabularySurvey, edge: Edge, other_parent_id: int) -> Finding:
    term = survey.terms[edge.source]
    parent = survey.terms[edge.target]
    other_parent = survey.terms[other_parent_id]
    message = f"{term} posts on {parent} directly, and through {other_parent} too."
    term_ids = (term.pk, parent.pk, other_parent.pk)
    may_follow_from_code = term.notation and parent.notation and not other_parent.notation
    if survey.vocabulary.hierarchical_notation and may_follow_from_code:
        return Finding(message, term_ids)
    return Finding(message, term_ids, needless_tie=edge)
