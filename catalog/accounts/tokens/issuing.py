"""Making a token, and finding whose it is."""

import secrets
from hashlib import sha256

from django.utils import timezone

from catalog import words
from catalog.accounts.models import User
from catalog.accounts.tokens.models import ApiToken
from catalog.errors import Refusal

PREFIX = "dualdex_"  # So that one which strays into a log or a repository is recognised.
MOST_TOKENS = 50


def issue_token(owner: User, name: str) -> str:
    """Returns the secret, which cannot be had again."""
    name, held = words.tidy(name), ApiToken.objects.filter(owner=owner)
    if held.filter(name=name).exists():
        raise Refusal(f"You have a token named “{name}”. Revoke it, or choose another name.")
    if held.count() >= MOST_TOKENS:
        raise Refusal(f"You have {MOST_TOKENS} tokens. Revoke one first.")
    secret = PREFIX + secrets.token_hex(24)
    ApiToken.objects.create(owner=owner, name=name, digest=_digest(secret), ending=secret[-4:])
    return secret


def holder_of(secret: str) -> User | None:
    """None for a token that is unknown or revoked, or whose owner has been deactivated."""
    found = ApiToken.objects.filter(digest=_digest(secret), owner__is_active=True)
    token = found.select_related("owner").first()
    if token is None:
        return None
    # By the day, so that reading seldom has to wait for the database's one writer.
    if token.last_used != (today := timezone.localdate()):
        ApiToken.objects.filter(pk=token.pk).update(last_used=today)
    return token.owner


def _digest(secret: str) -> str:
    """192 random bits cannot be guessed, so they need no salt and no slow hash."""
    return sha256(secret.encode()).hexdigest()
