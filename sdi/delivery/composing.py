"""A digest as an e-mail, in text and HTML."""

from email.utils import formataddr, parseaddr

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.template.defaultfilters import pluralize
from django.template.loader import render_to_string
from django.utils.text import Truncator

from catalog.words import tidy
from sdi.delivery.models import Digest
from sdi.delivery.queries import site_url
from sdi.models import Notice

SUBJECT_LENGTH = 120


def compose(digest: Digest, notices: list[Notice]) -> EmailMultiAlternatives:
    """The notices come with each profile's together."""
    subscription = digest.subscription
    stop_url = site_url() + subscription.stop_path
    context = {
        "library_name": settings.LIBRARY_NAME,
        "site": site_url(),
        "stop_url": stop_url,
        "subscription": subscription,
        "notices": notices,
    }
    message = EmailMultiAlternatives(
        subject=_subject(notices),
        body=render_to_string("sdi/delivery/digest.txt", context),
        from_email=_sender(),
        to=[subscription.person.email],
        headers={
            "Message-ID": digest.message_id,
            "List-Unsubscribe": f"<{stop_url}>",
            "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
            "Auto-Submitted": "auto-generated",
        },
    )
    message.attach_alternative(render_to_string("sdi/delivery/digest.html", context), "text/html")
    return message


def _subject(notices: list[Notice]) -> str:
    count = len({notice.document_id for notice in notices})
    profiles = ", ".join(dict.fromkeys(notice.profile.name for notice in notices))
    subject = f"{count} new document{pluralize(count)} for {profiles}"
    if count == 1:
        subject = f"New for {profiles}: {notices[0].document.title}"
    return Truncator(_header_text(subject)).chars(SUBJECT_LENGTH)


def _sender() -> str:
    name, address = parseaddr(settings.DEFAULT_FROM_EMAIL)
    local_part, _, domain = address.rpartition("@")
    address = f"{local_part}@{domain.encode('idna').decode()}"
    return formataddr((name or _header_text(settings.LIBRARY_NAME), address))


def _header_text(text: str) -> str:
    """One line, with nothing that a mail program would take for an encoded word."""
    return tidy(text).replace("=?", "= ?")
