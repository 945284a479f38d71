"""The one-time link that makes a library's administrator."""

import secrets
from pathlib import Path

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.contrib.auth.models import Group
from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare

from catalog.accounts.models import CURATORS, User
from catalog.errors import Refusal


def get_set_up_path() -> str | None:
    """Return the path of the set-up link, or None if the library has an administrator.

    The link is made on the first call, and stays the same at every start until it is used.
    """
    if _read_unused_token() is None and not _has_administrator():
        _get_token_file().touch(mode=0o600)
        _get_token_file().write_text(secrets.token_urlsafe(24))
    token = _read_unused_token()
    if token is None:
        return None
    return reverse("first_run", args=[token])


def is_set_up_token(token: str) -> bool:
    expected = _read_unused_token()
    return expected is not None and constant_time_compare(token, expected)


def is_waiting_for_set_up() -> bool:
    """Return whether the set-up link is the only way in, because nobody has a password."""
    if _read_unused_token() is None:
        return False
    active_users = User.objects.filter(is_active=True)
    return not active_users.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists()


def make_administrator(user: User) -> None:
    """Save this new user as the administrator, and disable the set-up link."""
    with transaction.atomic():
        if _has_administrator():
            raise Refusal("This library already has an administrator.")
        user.is_staff = user.is_superuser = True
        user.save()
        user.groups.add(Group.objects.get(name=CURATORS))
    _get_token_file().unlink(missing_ok=True)


def _read_unused_token() -> str | None:
    try:
        token = _get_token_file().read_text().strip()
    except FileNotFoundError:
        return None
    if _has_administrator():  # Made in another way: by `createsuperuser`, say.
        _get_token_file().unlink(missing_ok=True)
        return None
    return token or None


def _has_administrator() -> bool:
    return User.objects.filter(is_superuser=True, is_active=True).exists()


def _get_token_file() -> Path:
    return settings.DATA_DIR / "set-up-token"
