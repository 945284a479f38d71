"""Faults in how terms are related and used."""

from collections.abc import Iterator

from catalog.thesaurus.closure import compute_closure, find_path_up
from catalog.thesaurus.health.findings import Finding, VocabularySurvey
from catalog.thesaurus.models import Relation
from catalog.thesaurus.queries.usage import find_used_term_ids

Kind = Relation.Kind


def find_loops(survey: VocabularySurvey) -> Iterator[Finding]:
    parents = survey.parents(*Relation.POSTING_KINDS)
    for tie in survey.ties:
        if tie.kind != Kind.LOOP:
            continue
        source, target = survey.terms[tie.source], survey.terms[tie.target]
        if path := find_path_up(parents, tie.target, tie.source):
            chain = " → ".join(str(survey.terms[step]) for step in (tie.source, *path))
            yield Finding(f"{chain}: the first link does not post.", tuple(path), needless_tie=tie)
        else:
            message = f"{source} → {target} is held back, but its loop is gone: it could post."
            yield Finding(message, (tie.source, tie.target))


def find_orphans(survey: VocabularySurvey) -> Iterator[Finding]:
    related = {end for tie in survey.ties for end in (tie.source, tie.target)}
    for term in survey.terms.values():
        if term.pk not in related:
            yield Finding(f"{term} has no broader, narrower or related term.", (term.pk,))


def find_redundant_parents(survey: VocabularySurvey) -> Iterator[Finding]:
    # Ghosts are left out: a printed link is not made redundant by one that is never printed.
    parents = survey.parents(Kind.POST_ON)
    closure = compute_closure(parents)
    for tie in survey.ties:
        others = (each for each in parents[tie.source] if each != tie.target)
        if tie.kind != Kind.POST_ON or not (
            through := next((each for each in others if tie.target in closure[each]), None)
        ):
            continue
        term, far, near = (survey.terms[each] for each in (tie.source, tie.target, through))
        may_follow_from_code = (
            survey.vocabulary.hierarchical_notation
            and term.notation
            and far.notation
            and not near.notation
        )
        yield Finding(
            f"{term} posts on {far} directly, and through {near} too.",
            (term.pk, far.pk, near.pk),
            needless_tie=None if may_follow_from_code else tie,
        )


def find_related_in_hierarchy(survey: VocabularySurvey) -> Iterator[Finding]:
    for tie in survey.ties:
        if tie.kind != Kind.RELATED:
            continue
        for narrower, broader in {(tie.source, tie.target), (tie.target, tie.source)}:
            if broader in survey.closure[narrower]:
                low, high = survey.terms[narrower], survey.terms[broader]
                message = f"{low} is related to {high}, which it already posts on."
                yield Finding(message, (narrower, broader), needless_tie=tie)


def find_unused_terms(survey: VocabularySurvey) -> Iterator[Finding]:
    used = find_used_term_ids(survey.vocabulary)
    if not used:  # Nothing has been indexed yet: a list of every term would help nobody.
        return
    posted = set().union(*(survey.closure.get(term_id, ()) for term_id in used))
    for term in survey.terms.values():
        if term.pk not in posted:
            yield Finding(f"{term} has no postings and is in no profile.", (term.pk,))
