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


def set_up_path() -> str | None:
    """The link's path, the same at every start until it is used; None once there is no need."""
    if _waiting_token() is None and not _has_administrator():
        _token_file().touch(mode=0o600)
        _token_file().write_text(secrets.token_urlsafe(24))
    token = _waiting_token()
    return reverse("first_run", args=[token]) if token else None


def opens_set_up(token: str) -> bool:
    expected = _waiting_token()
    return expected is not None and constant_time_compare(token, expected)


def link_is_the_only_way_in() -> bool:
    if _waiting_token() is None:
        return False
    people = User.objects.filter(is_active=True)
    return not people.exclude(password__startswith=UNUSABLE_PASSWORD_PREFIX).exists()


def make_administrator(user: User) -> None:
    """Save this new user as the administrator, and spend the link."""
    with transaction.atomic():
        if _has_administrator():
            raise Refusal("This library already has an administrator.")
        user.is_staff = user.is_superuser = True
        user.save()
        user.groups.add(Group.objects.get(name=CURATORS))
    _token_file().unlink(missing_ok=True)


def _waiting_token() -> str | None:
    try:
        token = _token_file().read_text().strip()
    except FileNotFoundError:
        return None
    if _has_administrator():  # Made in another way: by `createsuperuser`, say.
        _token_file().unlink(missing_ok=True)
        return None
    return token or None


def _has_administrator() -> bool:
    return User.objects.filter(is_superuser=True, is_active=True).exists()


def _token_file() -> Path:
    return settings.DATA_DIR / "set-up-token"
