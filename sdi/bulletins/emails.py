"""Writing one person's copy of an issue as an e-mail, with the printed bulletin attached."""

from urllib.parse import urlencode

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.text import slugify

from catalog.reports.indexes.bulletin import Bulletin
from catalog.reports.output_formats import OUTPUT_FORMATS
from catalog.reports.printout import Printout, Progress
from catalog.reports.selection import Selection
from sdi.bulletins.models import BulletinIssue, BulletinMessage, BulletinRecipient
from sdi.delivery.emails import build_list_headers, build_sender, clean_header_text
from sdi.delivery.queries import get_site_url

MAX_LISTED_DOCUMENTS = 50
# Encoded, it stays under the 10 MB at which many mail servers refuse a message.
MAX_ATTACHMENT_BYTES = 7_000_000


def print_issue(issue: BulletinIssue, selection: Selection, progress: Progress) -> bytes:
    bulletin = issue.bulletin
    printout = Printout(Bulletin(selection), bulletin.paper, progress)
    return b"".join(OUTPUT_FORMATS[bulletin.format].produce(printout))


def compose_email(
    message: BulletinMessage, recipient: BulletinRecipient, selection: Selection, printed: bytes
) -> EmailMessage:
    issue = message.issue
    stop_url = get_site_url() + recipient.stop_path
    count = selection.documents.count()
    is_attached = len(printed) <= MAX_ATTACHMENT_BYTES
    scope = {"q": issue.bulletin.query, "since": selection.since, "until": selection.until}
    context = {
        "library_name": settings.LIBRARY_NAME,
        "site": get_site_url(),
        "stop_url": stop_url,
        "print_path": f"{reverse('reports:options', args=[Bulletin.kind])}?{urlencode(scope)}",
        "issue": issue,
        "count": count,
        "documents": selection.documents[:MAX_LISTED_DOCUMENTS],
        "unlisted_count": max(count - MAX_LISTED_DOCUMENTS, 0),
        "is_attached": is_attached,
    }
    email = EmailMessage(
        subject=clean_header_text(str(issue)),
        body=render_to_string("sdi/bulletins/message.txt", context),
        from_email=build_sender(),
        to=[message.person.email],
        headers=build_list_headers(message.message_id, stop_url),
    )
    if is_attached:
        output_format = OUTPUT_FORMATS[issue.bulletin.format]
        name = slugify(issue.bulletin.name) or Bulletin.kind
        file_name = f"{name}-{issue.month:%Y-%m}{output_format.extension}"
        email.attach(file_name, printed, output_format.content_type.partition(";")[0])
    return email
