"""Making notices: the documents that are due meet every profile, once."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import nullcontext
from datetime import datetime

from django.contrib.auth.models import AnonymousUser
from django.db import transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone

from catalog.database import chunked
from catalog.documents.models import Document
from catalog.documents.queries import postings_of, visible_documents
from catalog.jobs.models import Job
from sdi import queries
from sdi.explanations import assigned_labels, explain
from sdi.matching import Matcher, hits
from sdi.models import Notice, Profile
from sdi.searches.alerts import SearchAlerts

# Documents to a transaction: few enough that an indexer's save never waits long.
CHUNK_SIZE = 200


def distribute(*, dry_run: bool = False) -> list[Notice]:
    return list(new_notices(dry_run=dry_run))


def distribute_as_job(job: Job) -> None:
    count = 0
    for count, _ in enumerate(new_notices(dry_run=job.arguments["dry_run"]), 1):
        if count % CHUNK_SIZE == 0:
            job.report(count, None)
    job.summary = [summary(count, dry_run=job.arguments["dry_run"])]


def summary(count: int, *, dry_run: bool) -> str:
    made = f"{count:,} new notice{pluralize(count)}."
    return f"{made} Dry run: nothing was stored." if dry_run else made


def new_notices(*, dry_run: bool = False) -> Iterator[Notice]:
    """Each new notice once it is committed, in order of accession number."""
    # What falls due from now on waits for the next run, which will know any newer profile.
    started = timezone.now()
    due = queries.documents_due(started).values_list("accession_key", "pk")
    document_ids = [pk for _, pk in sorted((bytes(key), pk) for key, pk in due)]
    if not document_ids:
        return
    profiles = Profile.objects.served().select_related("owner").in_bulk()
    matcher = Matcher(queries.interests_by_profile(profiles))
    searches = SearchAlerts((each for each in profiles.values() if each.search), document_ids)
    if not dry_run:
        searches.record_faults()
    for chunk in chunked(document_ids, CHUNK_SIZE):
        with nullcontext() if dry_run else transaction.atomic():
            documents = _take(chunk, started, claim=not dry_run)
            found = [*_match(documents, profiles, matcher), *searches.notices(documents)]
            places = {document.pk: place for place, document in enumerate(documents)}
            found.sort(key=lambda notice: (places[notice.document_id], notice.profile_id))
            notices = _deliverable(found)
            if not dry_run:
                Notice.objects.bulk_create(notices)
        yield from notices


def _take(document_ids: list[int], started: datetime, *, claim: bool) -> list[Document]:
    """Those still due. A claim clears the mark, so it stands or falls with the notices."""
    due = queries.documents_due(started).filter(pk__among=document_ids)
    documents = due.only("accession", "alerts_due").in_bulk()
    if claim:
        due.filter(pk__among=documents).update(alerts_due=None)
    return [documents[pk] for pk in document_ids if pk in documents]


def _match(
    documents: list[Document], profiles: dict[int, Profile], matcher: Matcher
) -> list[Notice]:
    postings = postings_of(document.pk for document in documents)
    labels = assigned_labels(postings)
    notices = []
    for document in documents:
        for profile_id, scores in matcher.scores(postings.get(document.pk, [])).items():
            profile = profiles[profile_id]
            if profile.is_news(document) and (found := hits(scores, profile.hit_level)):
                links = [explain(hit, labels) for hit in found]
                notices.append(Notice(profile=profile, document=document, links=links))
    return notices


def _deliverable(notices: list[Notice]) -> list[Notice]:
    """Without repeats, and without those whose owner has the document or may not see it."""
    document_ids = {notice.document_id for notice in notices}
    earlier = Notice.objects.filter(document__among=document_ids).order_by()
    told = set(earlier.values_list("profile", "document"))
    lists = Document.circulation.through.objects.filter(document__among=document_ids)
    circulated = set(lists.values_list("user", "document"))
    # A profile may have been deleted or paused since the run began.
    profiles = Profile.objects.served().filter(pk__among={notice.profile_id for notice in notices})
    remaining = set(profiles.values_list("pk", flat=True))
    barred = circulated | _unseen(notices)
    return [
        notice
        for notice in notices
        if notice.profile_id in remaining
        and (notice.profile_id, notice.document_id) not in told
        and (notice.profile.owner_id, notice.document_id) not in barred
    ]


def _unseen(notices: list[Notice]) -> set[tuple[int, int]]:
    """The pairs of owner and document where the owner may not see the document."""
    document_ids = {notice.document_id for notice in notices}
    public = visible_documents(AnonymousUser()).filter(pk__among=document_ids)
    open_to_all = set(public.values_list("pk", flat=True))
    doubtful = defaultdict(set)
    for notice in notices:
        if notice.document_id not in open_to_all:
            doubtful[notice.profile.owner].add(notice.document_id)
    unseen: set[tuple[int, int]] = set()
    for owner, wanted in doubtful.items():
        seen = visible_documents(owner).filter(pk__among=wanted).values_list("pk", flat=True)
        unseen.update((owner.pk, pk) for pk in wanted.difference(seen))
    return unseen
