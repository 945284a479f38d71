"""Mailing a link to someone who has forgotten their password."""

import logging

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from catalog import limits
from catalog.accounts.models import ResetRequest, User
from catalog.accounts.password_links import RESET
from catalog.errors import Refusal

logger = logging.getLogger(__name__)


def request_reset(request: HttpRequest, email: str) -> None:
    """Mail a link to each account with this address.

    The outcome is the same for an unknown address, so as not to reveal who has an account.
    """
    _record_request(email.lower(), request.META.get("REMOTE_ADDR", ""))
    for person in User.objects.filter(email__iexact=email, is_active=True):
        if person.has_usable_password():  # The others wait for an invitation.
            try:
                RESET.mail(request, person)
            except Refusal as refusal:
                logger.warning("No password link went to %s. %s", person, refusal)


@transaction.atomic
def _record_request(email: str, network_address: str) -> None:
    """Store the request, or raise `Refusal` if there have been too many."""
    requests = ResetRequest.objects
    requests.filter(made_at__lt=timezone.now() - limits.RESET_WINDOW).delete()
    if (
        requests.filter(email=email).count() >= limits.RESETS_PER_MAILBOX
        or requests.filter(network_address=network_address).count() >= limits.RESETS_PER_ADDRESS
    ):
        raise Refusal(
            "Too many links have been asked for. Use one that has come already, "
            "or ask again in an hour."
        )
    requests.create(email=email, network_address=network_address)
