"""Making the issues that are due: which documents each holds, and who is to get it."""

from django.db import transaction

from catalog.documents.visibility import released_documents
from sdi.bulletins.models import BulletinMessage, MonthlyBulletin
from sdi.bulletins.months import get_last_day, get_month_after
from sdi.bulletins.queries import get_current_recipients
from sdi.delivery.digests import make_message_id


def create_due_issues() -> None:
    """Make an issue for each month that is due, also those missed while the site was down."""
    for bulletin in list(MonthlyBulletin.objects.all()):
        # Look first: a transaction takes the one write lock.
        if bulletin.is_due:
            _store_issues(bulletin.pk)


@transaction.atomic
def _store_issues(bulletin_id: int) -> None:
    # A second run waits for this transaction, and then finds nothing due.
    bulletin = MonthlyBulletin.objects.filter(pk=bulletin_id).first()
    while bulletin is not None and bulletin.is_due:
        document_ids = _list_unannounced_ids(bulletin)
        issue = bulletin.issues.create(month=bulletin.next_month, document_ids=document_ids)
        BulletinMessage.objects.bulk_create(
            BulletinMessage(
                issue=issue, person_id=recipient.person_id, message_id=make_message_id()
            )
            for recipient in get_current_recipients().filter(bulletin=bulletin)
        )
        bulletin.next_month = get_month_after(bulletin.next_month)
        bulletin.save(update_fields=["next_month"])


def _list_unannounced_ids(bulletin: MonthlyBulletin) -> list[int]:
    """Return the month's accessions, with earlier ones that were released after their issue."""
    span = (bulletin.first_month, get_last_day(bulletin.next_month))
    new_ids = set(released_documents().filter(accessioned__range=span).values_list("pk", flat=True))
    for announced_ids in bulletin.issues.values_list("document_ids", flat=True):
        new_ids.difference_update(announced_ids)
    return sorted(new_ids)
