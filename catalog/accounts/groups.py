"""The three groups, and accounts for the people whom imported files name."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import Group, Permission
from django.core.exceptions import ValidationError

from catalog.accounts.models import CURATORS, INDEXERS, READERS, User
from catalog.errors import Refusal

CURATED_APPS = ("thesaurus", "documents", "sdi")
GROUPS_HELP_TEXT = (
    "Readers search and keep profiles. Indexers also edit documents. "
    "Curators also edit vocabularies."
)


def ensure_groups(**_: Any) -> None:
    """Create the groups and give curators their permissions.

    This runs after every `migrate`, so that curators may also edit what an upgrade adds.
    """
    for name in (READERS, INDEXERS, CURATORS):
        Group.objects.get_or_create(name=name)
    curated = Permission.objects.filter(content_type__app_label__in=CURATED_APPS)
    Group.objects.get(name=CURATORS).permissions.add(*curated)


def check_username(username: str) -> None:
    try:
        User._meta.get_field("username").clean(username, None)
    except ValidationError:
        raise Refusal(
            f"“{username}” cannot be a user name: use up to 150 letters, digits and @ . + - _"
        ) from None


def get_or_create_users(usernames: Iterable[str]) -> dict[str, User]:
    """Return the users by name. An unknown one becomes a reader who must be invited to sign in."""
    unique_names = list(dict.fromkeys(usernames))
    users = User.objects.in_bulk(unique_names, field_name="username")
    for username in unique_names:
        if username not in users:
            users[username] = _get_or_create_reader(username)
    return users


def _get_or_create_reader(username: str) -> User:
    check_username(username)
    user = User.objects.filter(username=User.normalize_username(username)).first()
    if user is None:
        user = User.objects.create_user(username)
        user.groups.add(Group.objects.get(name=READERS))
    return user
