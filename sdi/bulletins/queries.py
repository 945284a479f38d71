"""Reading bulletins, what an issue holds for a person, and the state of the messages."""

from dataclasses import replace

from django.contrib.auth.models import AnonymousUser
from django.db.models import Count, Min, Q, QuerySet
from django.http import QueryDict
from django.utils import timezone

from catalog.accounts.models import User
from catalog.reports.selection import Selection, select_documents
from sdi.bulletins.models import BulletinIssue, BulletinMessage, BulletinRecipient, MonthlyBulletin
from sdi.bulletins.months import get_last_day
from sdi.delivery.queries import CLAIM_TIMEOUT

State = BulletinMessage.State


def get_offered_bulletins(person: User) -> QuerySet[MonthlyBulletin]:
    """Return the bulletins that are open to all, or have this person on their list."""
    if person.is_curator:
        return MonthlyBulletin.objects.all()
    listed = BulletinRecipient.objects.filter(person=person).values("bulletin")
    return MonthlyBulletin.objects.filter(Q(is_open=True) | Q(pk__in=listed))


def get_current_recipients() -> QuerySet[BulletinRecipient]:
    return BulletinRecipient.objects.filter(stopped=False, person__is_active=True)


def select_by_query(query: str, reader: User | AnonymousUser) -> Selection:
    """Select what the query finds for this reader, or raise `Refusal`."""
    parameters = QueryDict(mutable=True)
    parameters["q"] = query
    return select_documents(parameters, reader)


def select_issue(issue: BulletinIssue, person: User) -> Selection:
    """Select the issue's documents that this person may see now, or raise `Refusal`."""
    selection = select_by_query(issue.bulletin.query, person).in_language(person.term_language)
    documents = selection.documents.filter(pk__among=issue.document_ids)
    earliest = documents.aggregate(day=Min("accessioned"))["day"] or issue.month
    since = min(earliest, issue.month)
    return replace(selection, documents=documents, since=since, until=get_last_day(issue.month))


def get_issues_with_counts(bulletin: MonthlyBulletin) -> QuerySet[BulletinIssue]:
    unsettled = [State.WAITING, State.HANDED_OVER]
    issues = bulletin.issues.defer("document_ids").annotate(
        sent_count=Count("messages", filter=Q(messages__state=State.SENT)),
        empty_count=Count("messages", filter=Q(messages__state=State.EMPTY)),
        unsent_count=Count("messages", filter=Q(messages__state__in=unsettled)),
    )
    return issues.order_by("-month")


def get_waiting_messages() -> QuerySet[BulletinMessage]:
    return BulletinMessage.objects.filter(state=State.WAITING)


def get_claimable_messages() -> QuerySet[BulletinMessage]:
    """Return the waiting messages that no living run has claimed, unless they are paused."""
    return get_waiting_messages().filter(_match_unclaimed(), issue__bulletin__paused=False)


def get_failed_messages() -> QuerySet[BulletinMessage]:
    return get_waiting_messages().exclude(failure="")


def get_doubtful_messages() -> QuerySet[BulletinMessage]:
    """Return the messages that the mail server was given, but is not known to have taken."""
    return BulletinMessage.objects.filter(_match_unclaimed(), state=State.HANDED_OVER)


def _match_unclaimed() -> Q:
    return Q(claimed_at=None) | Q(claimed_at__lt=timezone.now() - CLAIM_TIMEOUT)
