"""The three groups, and the people whom files name before they have an account."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.models import Group, Permission
from django.core.exceptions import ValidationError

from catalog.accounts.models import CURATORS, INDEXERS, READERS, User
from catalog.errors import Refusal

CURATED_APPS = ("thesaurus", "documents", "sdi")
GROUPS_EXPLAINED = (
    "Readers search and keep profiles. Indexers also edit documents. "
    "Curators also edit vocabularies."
)


def ensure_groups(**_: Any) -> None:
    """Runs after every `migrate`, so that curators may also edit what an upgrade adds."""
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


def users_named(usernames: Iterable[str]) -> dict[str, User]:
    """These users. An unknown one becomes a reader who cannot sign in until invited."""
    wanted = list(dict.fromkeys(usernames))
    users = User.objects.in_bulk(wanted, field_name="username")
    for username in wanted:
        if username not in users:
            check_username(username)
            stored = User.objects.filter(username=User.normalize_username(username)).first()
            if stored is None:
                stored = User.objects.create_user(username)
                stored.groups.add(Group.objects.get(name=READERS))
            users[username] = stored
    return users
