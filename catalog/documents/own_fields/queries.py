"""The one rule for who sees which of the library's own fields."""

from functools import cached_property
from typing import Any

from django.contrib.auth.models import AnonymousUser

from catalog.accounts.access import Access, has_access
from catalog.accounts.models import User
from catalog.documents.own_fields.models import OwnField
from catalog.formats.documents.columns import OWN_PREFIX
from catalog.formats.documents.fields import write_as_text
from catalog.formats.tables import column_key


def is_staff(user: User | AnonymousUser | None) -> bool:
    """Return whether this person sees the fields that are for staff only. None is a command."""
    return user is None or has_access(user, Access.INDEXER)


def get_own_fields(for_staff: bool) -> dict[str, OwnField]:
    """Return the fields that staff, or else readers, may see, by slug and in order."""
    return OwnFieldAccess(for_staff).fields


class OwnFieldAccess:
    """What staff, or else readers, may see of any document's own values."""

    def __init__(self, for_staff: bool) -> None:
        self.for_staff = for_staff

    @cached_property
    def fields(self) -> dict[str, OwnField]:
        """The fields that may be seen, by slug and in order."""
        shown = [field for field in self._definitions if self.for_staff or not field.staff_only]
        return {field.slug: field for field in shown}

    @cached_property
    def _definitions(self) -> list[OwnField]:
        return list(OwnField.objects.all())

    @cached_property
    def _hidden_keys(self) -> set[str]:
        keys = set()
        for field in self._definitions:
            if field.slug not in self.fields:
                for name in (field.slug, field.label, OWN_PREFIX + field.slug, "fields"):
                    keys.add(column_key(name))
        return keys

    def filter_values(self, values: dict[str, Any]) -> dict[str, Any]:
        """Return the values that may be seen. Only staff see one whose field is not defined."""
        if not values:
            return {}
        shown = {slug: values[slug] for slug in self.fields if slug in values}
        if self.for_staff:
            return shown | values
        return shown

    def filter_extra(self, extra: dict[str, Any]) -> dict[str, Any]:
        """Return what an import kept, without anything under the name of a hidden field."""
        if self.for_staff or not extra or not self._hidden_keys:
            return extra
        hidden_keys = self._hidden_keys
        return {name: value for name, value in extra.items() if column_key(name) not in hidden_keys}

    def label_values(self, values: dict[str, Any]) -> list[tuple[str, str]]:
        """Return the label and the text of each defined value that may be seen."""
        labelled = []
        for slug, field in self.fields.items():
            if slug in values:
                labelled.append((field.label, write_as_text(values[slug])))
        return labelled
