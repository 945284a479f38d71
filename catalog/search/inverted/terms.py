"""Posting documents under their terms, and under all that those post on."""

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from pyroaring import BitMap

from catalog.database import insert_rows
from catalog.documents.models import Assignment
from catalog.search.inverted import lists
from catalog.search.inverted.lists import ASSIGNED, GENERIC, LINKED, Heading, Lists
from catalog.search.models import PostedTerms, PostingList
from catalog.thesaurus.models import PostOn

Assigned = tuple[int, str, str, bool]  # Term, link, role, major.


def post_terms(document_ids: Collection[int]) -> None:
    now, before = assigned_now(document_ids), assigned_as_posted(document_ids)
    changed = [pk for pk in now.keys() | before.keys() if now.get(pk) != before.get(pk)]
    if not changed:
        return
    now, before = ({pk: each[pk] for pk in changed if pk in each} for each in (now, before))
    lists.amend(headings_of(now), headings_of(before))
    if before:
        PostedTerms.objects.filter(pk__among=before).delete()
    insert_rows(PostedTerms, ("id", "assignments"), ((pk, json.dumps(now[pk])) for pk in now))


def repost_generically(moved: Mapping[int, Iterable[int]]) -> None:
    """After a change of hierarchy. `moved` has the broader terms that each term gained or lost."""
    if not moved:
        return
    assigned = PostingList.objects.filter(field=ASSIGNED)
    in_use = set(assigned.filter(term__among=moved).values_list("term", flat=True))
    if not (broader := {term_id for narrower in in_use for term_id in moved[narrower]}):
        return
    above = _pairs(PostOn.objects.filter(posts_on__among=broader).values_list("term", "posts_on"))
    generic: Lists = defaultdict(BitMap)
    for _, heading, block, documents in lists.stored(assigned.filter(term__among=above)):
        for term_id in above[heading.term_id or 0]:
            generic[heading._replace(field=GENERIC, term_id=term_id), block] |= documents
    PostingList.objects.filter(field=GENERIC, term__among=broader).delete()
    lists.insert(generic)


def assigned_now(document_ids: Collection[int]) -> dict[int, list[Assigned]]:
    rows = Assignment.objects.filter(document__among=document_ids).order_by()
    assigned = defaultdict(list)
    for pk, term_id, link, role, major in rows.values_list(
        "document", "term", "link", "role", "major"
    ):
        assigned[pk].append((term_id, link, role, major))
    return {pk: sorted(own) for pk, own in assigned.items()}


def assigned_as_posted(document_ids: Iterable[int]) -> dict[int, list[Assigned]]:
    rows = PostedTerms.objects.filter(pk__among=document_ids).values_list("pk", "assignments")
    return {pk: list(map(tuple, json.loads(assignments))) for pk, assignments in rows}


def headings_of(assigned: Mapping[int, list[Assigned]]) -> dict[Heading, BitMap]:
    having: defaultdict[Assigned, BitMap] = defaultdict(BitMap)
    for pk, own in assigned.items():
        for assignment in own:
            having[assignment].add(pk)
    if not having:
        return {}
    closure = PostOn.objects.filter(term__among={term_id for term_id, *_ in having})
    above = _pairs(closure.values_list("term", "posts_on"))
    headings: defaultdict[Heading, BitMap] = defaultdict(BitMap)
    for (term_id, link, role, major), documents in having.items():
        headings[Heading(ASSIGNED, term_id, "", link, role, major)] |= documents
        for broader in above[term_id]:
            headings[Heading(GENERIC, broader, "", link, role, major)] |= documents
        if link:
            headings[Heading(LINKED, link=link)] |= documents
    return headings


def _pairs(pairs: Iterable[tuple[int, int]]) -> defaultdict[int, list[int]]:
    grouped = defaultdict(list)
    for key, value in pairs:
        grouped[key].append(value)
    return grouped
