"""Issuing API tokens, and finding the owner of one."""

import secrets
from hashlib import sha256

from django.utils import timezone

from catalog import words
from catalog.accounts.models import User
from catalog.accounts.tokens.models import ApiToken
from catalog.errors import Refusal

PREFIX = "dualdex_"  # So that one which strays into a log or a repository is recognised.
MAX_TOKENS = 50


def issue_token(owner: User, name: str) -> str:
    """Create a token and return its secret, which cannot be retrieved later."""
    name = words.tidy(name)
    tokens = ApiToken.objects.filter(owner=owner)
    if tokens.filter(name=name).exists():
        raise Refusal(f"You have a token named “{name}”. Revoke it, or choose another name.")
    if tokens.count() >= MAX_TOKENS:
        raise Refusal(f"You have {MAX_TOKENS} tokens. Revoke one first.")
    secret = PREFIX + secrets.token_hex(24)
    ApiToken.objects.create(owner=owner, name=name, digest=_hash(secret), ending=secret[-4:])
    return secret


def authenticate_token(secret: str) -> User | None:
    """Return the token's owner, or None if it is unknown or revoked or the owner is inactive."""
    tokens = ApiToken.objects.filter(digest=_hash(secret), owner__is_active=True)
    token = tokens.select_related("owner").first()
    if token is None:
        return None
    # Only the day is recorded, so that a read seldom waits for the database's one writer.
    today = timezone.localdate()
    if token.last_used != today:
        ApiToken.objects.filter(pk=token.pk).update(last_used=today)
    return token.owner


def _hash(secret: str) -> str:
    """Return a plain SHA-256: 192 random bits cannot be guessed, so need no salt or slow hash."""
    return sha256(secret.encode()).hexdigest()
