"""Writing a digest as an e-mail, in text and HTML."""

from email.utils import formataddr, parseaddr

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.template.defaultfilters import pluralize
from django.template.loader import render_to_string
from django.utils.text import Truncator

from catalog.thesaurus.languages.labels import use_language
from catalog.words import tidy
from sdi.delivery.models import Digest
from sdi.delivery.queries import get_site_url
from sdi.models import Notice

SUBJECT_LENGTH = 120


def compose_email(digest: Digest, notices: list[Notice]) -> EmailMultiAlternatives:
    """Return the digest's message. `notices` must be grouped by profile."""
    subscription = digest.subscription
    stop_url = get_site_url() + subscription.stop_path
    context = {
        "library_name": settings.LIBRARY_NAME,
        "site": get_site_url(),
        "stop_url": stop_url,
        "subscription": subscription,
        "notices": notices,
    }
    with use_language(subscription.person.term_language):
        text = render_to_string("sdi/delivery/digest.txt", context)
        html = render_to_string("sdi/delivery/digest.html", context)
    message = EmailMultiAlternatives(
        subject=_build_subject(notices),
        body=text,
        from_email=build_sender(),
        to=[subscription.person.email],
        headers=build_list_headers(digest.message_id, stop_url),
    )
    message.attach_alternative(html, "text/html")
    return message


def build_list_headers(message_id: str, stop_url: str) -> dict[str, str]:
    """Return the headers of automatic mail that its recipient can stop."""
    return {
        "Message-ID": message_id,
        "List-Unsubscribe": f"<{stop_url}>",
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
        "Auto-Submitted": "auto-generated",
    }


def _build_subject(notices: list[Notice]) -> str:
    count = len({notice.document_id for notice in notices})
    profiles = ", ".join(dict.fromkeys(notice.profile.name for notice in notices))
    subject = f"{count} new document{pluralize(count)} for {profiles}"
    if count == 1:
        subject = f"New for {profiles}: {notices[0].document.marked_title}"
    return Truncator(clean_header_text(subject)).chars(SUBJECT_LENGTH)


def build_sender() -> str:
    name, address = parseaddr(settings.DEFAULT_FROM_EMAIL)
    local_part, _, domain = address.rpartition("@")
    address = f"{local_part}@{domain.encode('idna').decode()}"
    return formataddr((name or clean_header_text(settings.LIBRARY_NAME), address))


def clean_header_text(text: str) -> str:
    """Return the text as one line, with nothing that a mail program takes for an encoded word."""
    return tidy(text).replace("=?", "= ?")
