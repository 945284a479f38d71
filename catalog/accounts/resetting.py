"""Mailing a link to someone who has forgotten their password."""

import logging

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone

from catalog import limits
from catalog.accounts.models import User
from catalog.accounts.password_links import RESET
from catalog.accounts.reset_requests import ResetRequest
from catalog.errors import Refusal

logger = logging.getLogger(__name__)


def ask_for_reset(request: HttpRequest, email: str) -> None:
    """Answers alike whether or not the address is known, so as not to tell who has an account."""
    _count(email.lower(), request.META.get("REMOTE_ADDR", ""))
    for person in User.objects.filter(email__iexact=email, is_active=True):
        if person.has_usable_password():  # The others wait for an invitation.
            try:
                RESET.mail(request, person)
            except Refusal as refusal:
                logger.warning("No password link went to %s. %s", person, refusal)


@transaction.atomic
def _count(email: str, network_address: str) -> None:
    asked = ResetRequest.objects
    asked.filter(made_at__lt=timezone.now() - limits.RESETS_COUNTED_FOR).delete()
    if (
        asked.filter(email=email).count() >= limits.RESETS_OF_A_MAILBOX
        or asked.filter(network_address=network_address).count() >= limits.RESETS_OF_AN_ADDRESS
    ):
        raise Refusal(
            "Too many links have been asked for. Use one that has come already, "
            "or ask again in an hour."
        )
    asked.create(email=email, network_address=network_address)
