"""A person's notices as an Atom feed."""

from uuid import NAMESPACE_URL, uuid5

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed

from catalog.thesaurus.languages.labels import use_language
from catalog.words import tidy
from sdi.delivery.models import Subscription
from sdi.delivery.queries import get_notices_to_show

FEED_LENGTH = 200
# XML forbids these two besides the control characters, which `tidy` removes.
_NOT_CHARACTERS = dict.fromkeys([0xFFFE, 0xFFFF])


def build_atom_feed(subscription: Subscription, site: str) -> Atom1Feed:
    person = subscription.person
    feed = Atom1Feed(
        title=_clean_xml_text(f"{settings.LIBRARY_NAME}: notices for {person.username}"),
        link=site + reverse("sdi:inbox"),
        description="",
        language="en",
        author_name=_clean_xml_text(settings.LIBRARY_NAME),
        feed_url=site + subscription.feed_path,
        feed_guid=_make_stable_id(f"feed/{person.pk}/{person.date_joined}"),
    )
    for notice in get_notices_to_show(person).order_by("-pk")[:FEED_LENGTH]:
        document = notice.document
        with use_language(person.term_language):
            summary = render_to_string(
                "sdi/delivery/entry.html", {"notice": notice, "document": document}
            )
        feed.add_item(
            title=_clean_xml_text(document.marked_title),
            link=site + document.get_absolute_url(),
            description=_clean_xml_text(summary),
            unique_id=_make_stable_id(f"notice/{notice.pk}/{notice.created}"),
            pubdate=notice.created,
            updateddate=notice.created,
            categories=[_clean_xml_text(notice.profile.name)],
        )
    return feed


def _make_stable_id(name: str) -> str:
    """Return an id that outlasts a new secret or site address, so nothing shows as new twice."""
    return uuid5(NAMESPACE_URL, f"dualdex:{name}").urn


def _clean_xml_text(text: str) -> str:
    return tidy(text).translate(_NOT_CHARACTERS)
