"""Rebuilds the derived data after `migrate`, if an earlier version of Dualdex made it."""

from typing import Any

from django.db import connection

from catalog.documents.compounds.derived_fields import rebuild_structures
from catalog.search.models import DerivedDataVersion
from catalog.thesaurus.editing.derived import refile_outdated_vocabularies
from indexer.backup import schema
from indexer.verify import checks


def rebuild_if_outdated(**_: Any) -> None:
    """Rebuild in one transaction. If that is interrupted, the next `migrate` does it."""
    if DerivedDataVersion._meta.db_table not in connection.introspection.table_names():
        return
    if DerivedDataVersion.objects.filter(number=checks.DERIVED_DATA_VERSION).exists():
        if schema.get_known_migrations() <= schema.get_applied_migrations():
            rebuild_structures(only_outdated=True)  # RDKit may be new here, or newer.
            refile_outdated_vocabularies()
        return
    if not schema.is_library_in_use():
        checks.store_version()
    elif schema.get_known_migrations() <= schema.get_applied_migrations():
        checks.rebuild()
