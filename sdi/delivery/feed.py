"""A person's notices as an Atom feed."""

from uuid import NAMESPACE_URL, uuid5

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed

from catalog.words import tidy
from sdi.delivery.models import Subscription
from sdi.delivery.queries import notices_to_show

FEED_LENGTH = 200
# XML forbids these two besides the control characters, which `tidy` removes.
_NOT_CHARACTERS = dict.fromkeys([0xFFFE, 0xFFFF])


def atom_feed(subscription: Subscription, site: str) -> Atom1Feed:
    person = subscription.person
    feed = Atom1Feed(
        title=_xml_text(f"{settings.LIBRARY_NAME}: notices for {person.username}"),
        link=site + reverse("sdi:inbox"),
        description="",
        language="en",
        author_name=_xml_text(settings.LIBRARY_NAME),
        feed_url=site + subscription.feed_path,
        feed_guid=_lasting_id(f"feed/{person.pk}/{person.date_joined}"),
    )
    for notice in notices_to_show(person).order_by("-pk")[:FEED_LENGTH]:
        document = notice.document
        summary = render_to_string(
            "sdi/delivery/entry.html", {"notice": notice, "document": document}
        )
        feed.add_item(
            title=_xml_text(document.title),
            link=site + document.get_absolute_url(),
            description=_xml_text(summary),
            unique_id=_lasting_id(f"notice/{notice.pk}/{notice.created}"),
            pubdate=notice.created,
            updateddate=notice.created,
            categories=[_xml_text(notice.profile.name)],
        )
    return feed


def _lasting_id(name: str) -> str:
    """The same after the secret or the site's address changes, so nothing shows as new twice."""
    return uuid5(NAMESPACE_URL, f"dualdex:{name}").urn


def _xml_text(text: str) -> str:
    return tidy(text).translate(_NOT_CHARACTERS)
