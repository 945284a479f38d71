"""Posting documents under their assigned terms, and under the broader terms of those."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from django.db.models import QuerySet
from pyroaring import BitMap

from catalog.database import insert_rows
from catalog.documents.models import Assignment
from catalog.search.inverted import lists
from catalog.search.inverted.lists import ASSIGNED, GENERIC, LINKED, ListsByBlock, PostingHeading
from catalog.search.models import PostedTerms, PostingList
from catalog.thesaurus.models import PostOn

AssignedTerm = tuple[int, str, str, bool]  # Term, link, role, major.


def post_terms(document_ids: Collection[int]) -> None:
    """Bring the term postings of these documents up to date."""
    current = read_current_assignments(document_ids)
    posted = read_posted_assignments(document_ids)
    changed = [pk for pk in current.keys() | posted.keys() if current.get(pk) != posted.get(pk)]
    if not changed:
        return
    to_add = {pk: current[pk] for pk in changed if pk in current}
    to_remove = {pk: posted[pk] for pk in changed if pk in posted}
    lists.update(group_by_heading(to_add), group_by_heading(to_remove))
    if to_remove:
        PostedTerms.objects.filter(pk__among=to_remove).delete()
    rows = ((pk, json.dumps(assignments)) for pk, assignments in to_add.items())
    insert_rows(PostedTerms, ("id", "assignments"), rows)


def rebuild_generic_postings(moved: Mapping[int, Iterable[int]]) -> None:
    """Rebuild the lists that a change of hierarchy affects.

    `moved` has the ids of the broader terms that each term gained or lost.
    """
    if not moved:
        return
    assigned_lists = PostingList.objects.filter(field=ASSIGNED)
    affected_ids: set[int] = set()
    for term_id in set(assigned_lists.filter(term__among=moved).values_list("term", flat=True)):
        affected_ids.update(moved[term_id])
    if not affected_ids:
        return
    posts_on = _read_closure(PostOn.objects.filter(posts_on__among=affected_ids))
    generic: ListsByBlock = defaultdict(BitMap)
    sources = assigned_lists.filter(term__among=posts_on)
    for _, heading, block, documents in lists.read_lists(sources):
        for broader_id in posts_on[heading.term_id or 0]:
            generic[heading._replace(field=GENERIC, term_id=broader_id), block] |= documents
    PostingList.objects.filter(field=GENERIC, term__among=affected_ids).delete()
    lists.insert(generic)


def read_current_assignments(document_ids: Collection[int]) -> dict[int, list[AssignedTerm]]:
    rows = Assignment.objects.filter(document__among=document_ids).order_by()
    assigned = defaultdict(list)
    for pk, term_id, link, role, major in rows.values_list(
        "document", "term", "link", "role", "major"
    ):
        assigned[pk].append((term_id, link, role, major))
    return {pk: sorted(assignments) for pk, assignments in assigned.items()}


def read_posted_assignments(document_ids: Iterable[int]) -> dict[int, list[AssignedTerm]]:
    rows = PostedTerms.objects.filter(pk__among=document_ids).values_list("pk", "assignments")
    return {pk: list(map(tuple, json.loads(assignments))) for pk, assignments in rows}


def group_by_heading(assigned: Mapping[int, list[AssignedTerm]]) -> dict[PostingHeading, BitMap]:
    """Return the documents that these assignments post under each heading."""
    by_assignment: defaultdict[AssignedTerm, BitMap] = defaultdict(BitMap)
    for pk, assignments in assigned.items():
        for assignment in assignments:
            by_assignment[assignment].add(pk)
    if not by_assignment:
        return {}
    closure = PostOn.objects.filter(term__among={term_id for term_id, *_ in by_assignment})
    posts_on = _read_closure(closure)
    headings: defaultdict[PostingHeading, BitMap] = defaultdict(BitMap)
    for (term_id, link, role, major), documents in by_assignment.items():
        headings[PostingHeading(ASSIGNED, term_id, "", link, role, major)] |= documents
        for broader_id in posts_on[term_id]:
            headings[PostingHeading(GENERIC, broader_id, "", link, role, major)] |= documents
        if link:
            headings[PostingHeading(LINKED, link=link)] |= documents
    return headings


def _read_closure(closure: QuerySet[PostOn]) -> defaultdict[int, list[int]]:
    """Return the ids of the terms that each term posts on."""
    posts_on = defaultdict(list)
    for term_id, broader_id in closure.values_list("term", "posts_on"):
        posts_on[term_id].append(broader_id)
    return posts_on
