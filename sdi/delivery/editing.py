"""Changing a person's subscription: their digest and their feed."""

from django.db import transaction
from django.utils import timezone

from catalog.accounts.models import User
from sdi.delivery.models import Frequency, Subscription, new_secret
from sdi.delivery.queries import get_unsent_digests


def get_or_create_subscription(person: User) -> Subscription:
    subscription, _ = Subscription.objects.get_or_create(person=person)
    return subscription


@transaction.atomic
def update_subscription(subscription: Subscription, frequency: str, address: str) -> None:
    person = subscription.person
    if not subscription.wants_mail:
        subscription.mail_since = timezone.now()
    subscription.frequency = frequency
    subscription.save(update_fields=["frequency", "mail_since"])
    person.email = address
    person.save(update_fields=["email"])
    waiting = get_unsent_digests().filter(subscription=subscription)
    if subscription.wants_mail:
        waiting.update(next_try=timezone.now())  # The address may have been corrected.
    else:
        waiting.delete()


def stop_digest(subscription: Subscription) -> None:
    update_subscription(subscription, Frequency.OFF, subscription.person.email)


def renew_feed(subscription: Subscription) -> None:
    subscription.feed_secret = new_secret()
    subscription.save(update_fields=["feed_secret"])
