"""Creating notices: each document that is due is matched once against every profile."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from datetime import datetime
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection, transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone

from catalog.accounts.models import User
from catalog.database import chunked
from catalog.documents.models import Document
from catalog.documents.queries import load_postings
from catalog.documents.visibility import visible_documents
from catalog.jobs.models import Job
from sdi import queries
from sdi.models import Notice, Profile
from sdi.scoring.explanations import explain, get_assigned_labels
from sdi.scoring.matcher import Matcher, select_hits
from sdi.searches.alerts import SearchAlerts

# Documents to a transaction: few enough that an indexer's save never waits long.
CHUNK_SIZE = 200
_OWNERS_PER_QUERY = 100  # SQLite allows 500 parts in a UNION.


def distribute(*, dry_run: bool = False) -> list[Notice]:
    return list(create_notices(dry_run=dry_run))


def distribute_as_job(job: Job) -> None:
    dry_run = job.arguments["dry_run"]
    count = 0
    for _ in create_notices(dry_run=dry_run):
        count += 1
        if count % CHUNK_SIZE == 0:
            job.report(count, None)
    job.summary = [format_summary(count, dry_run=dry_run)]


def format_summary(count: int, *, dry_run: bool) -> str:
    summary = f"{count:,} new notice{pluralize(count)}."
    if dry_run:
        summary += " Dry run: nothing was stored."
    return summary


def create_notices(*, dry_run: bool = False) -> Iterator[Notice]:
    """Yield each new notice once it is committed, in order of accession number."""
    # What falls due from now on waits for the next run, which will know any newer profile.
    started = timezone.now()
    document_ids = _list_due_ids(started)
    if not document_ids:
        return
    served = Profile.objects.served().select_related("owner")
    profiles = served.prefetch_related("owner__groups").in_bulk()
    matcher = Matcher(queries.get_weighted_terms(profiles))
    saved_searches = [profile for profile in profiles.values() if profile.search]
    alerts = SearchAlerts(saved_searches, document_ids)
    visibility = _VisibilityCheck()
    if not dry_run:
        alerts.record_faults()

    for chunk in chunked(document_ids, CHUNK_SIZE):
        with nullcontext() if dry_run else transaction.atomic():
            documents = _load_due_documents(chunk, started, claim=not dry_run)
            notices = _match_profiles(documents, profiles, matcher)
            notices.extend(alerts.notices(documents))
            notices = _drop_unwanted(notices)
            notices = visibility.filter(notices)
            positions = {pk: position for position, pk in enumerate(chunk)}
            notices.sort(key=lambda notice: (positions[notice.document_id], notice.profile_id))
            if not dry_run:
                Notice.objects.bulk_create(notices)
        yield from notices


def _list_due_ids(started: datetime) -> list[int]:
    """Return the ids of the documents that are due, in order of accession number."""
    rows = queries.get_due_documents(started).values_list("accession_key", "pk")
    sorted_rows = sorted((bytes(accession_key), pk) for accession_key, pk in rows)
    return [pk for _, pk in sorted_rows]


def _load_due_documents(
    document_ids: list[int], started: datetime, *, claim: bool
) -> list[Document]:
    """Return the documents that are still due.

    A claim clears their mark, in the transaction that stores their notices.
    """
    due = queries.get_due_documents(started).filter(pk__among=document_ids)
    documents = due.only("accession", "retracted", "alerts_due").in_bulk()
    if claim:
        due.filter(pk__among=documents).update(alerts_due=None)
    return [documents[pk] for pk in document_ids if pk in documents]


def _match_profiles(
    documents: list[Document], profiles: dict[int, Profile], matcher: Matcher
) -> list[Notice]:
    postings = load_postings(document.pk for document in documents)
    labels = get_assigned_labels(postings)
    notices = []
    for document in documents:
        for profile_id, scores in matcher.scores(postings.get(document.pk, [])).items():
            profile = profiles[profile_id]
            hits = select_hits(scores, profile.hit_level)
            if hits and profile.is_news(document):
                links = [explain(hit, labels) for hit in hits]
                notices.append(Notice(profile=profile, document=document, links=links))
    return notices


def _drop_unwanted(notices: list[Notice]) -> list[Notice]:
    """Drop repeats, and notices whose owner is on the document's circulation list and so has it."""
    document_ids = {notice.document_id for notice in notices}
    earlier = Notice.objects.filter(document__among=document_ids).order_by()
    already_notified = set(earlier.values_list("profile", "document"))
    circulation = Document.circulation.through.objects.filter(document__among=document_ids)
    circulated = set(circulation.values_list("user", "document"))
    # A profile may have been deleted or paused since the run began.
    profiles = Profile.objects.served().filter(pk__among={notice.profile_id for notice in notices})
    served_ids = set(profiles.values_list("pk", flat=True))

    wanted = []
    for notice in notices:
        if notice.profile_id not in served_ids:
            continue
        if (notice.profile_id, notice.document_id) in already_notified:
            continue
        if (notice.profile.owner_id, notice.document_id) in circulated:
            continue
        wanted.append(notice)
    return wanted


class _VisibilityCheck:
    """Asks `visible_documents` what each notice's owner may see, and assumes nothing about it.

    Building a queryset for each owner in each chunk would cost more than the matching does. So an
    owner's is compiled to SQL once, and those of many owners are run as one query.
    """

    def __init__(self) -> None:
        self._compiled: dict[User, tuple[str, tuple[Any, ...]]] = {}

    def filter(self, notices: list[Notice]) -> list[Notice]:
        """Return the notices whose owner may see the document."""
        document_ids = defaultdict(set)
        for notice in notices:
            document_ids[notice.profile.owner].add(notice.document_id)
        visible = set()
        for owners in chunked(document_ids, _OWNERS_PER_QUERY):
            visible |= self._find_visible(owners, document_ids)
        return [
            notice for notice in notices if (notice.profile.owner_id, notice.document_id) in visible
        ]

    def _find_visible(
        self, owners: list[User], document_ids: Mapping[User, set[int]]
    ) -> set[tuple[int, int]]:
        """Return the pairs of owner id and document id in which the owner may see the document."""
        selects = []
        parameters: list[Any] = []
        for owner in owners:
            sql, owner_parameters = self._compile(owner)
            id_list = ", ".join(f"{pk:d}" for pk in document_ids[owner])
            selects.append(f"SELECT {owner.pk:d}, id FROM ({sql}) visible WHERE id IN ({id_list})")
            parameters.extend(owner_parameters)
        with connection.cursor() as cursor:
            cursor.execute(" UNION ALL ".join(selects), parameters)
            return set(cursor.fetchall())

    def _compile(self, owner: User) -> tuple[str, tuple[Any, ...]]:
        """Return the SQL, with its parameters, for the ids of the documents that the owner sees."""
        if owner not in self._compiled:
            query = visible_documents(owner).order_by().values("id").query
            try:
                self._compiled[owner] = query.sql_with_params()
            except EmptyResultSet:  # Django writes no SQL for a query that can find nothing.
                self._compiled[owner] = ("SELECT 0 AS id WHERE FALSE", ())
        return self._compiled[owner]
