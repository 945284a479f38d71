"""Inspects the database's tables at any state of its migrations, and moves between states."""

from collections.abc import Collection, Iterable

from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

Migration = tuple[str, str]  # Its app and its name.
Model = type[models.Model]

_CONTENT_TABLES = ("thesaurus_term", "documents_document", "accounts_user")


def get_applied_migrations() -> set[Migration]:
    loader = MigrationLoader(connection)
    return set(loader.applied_migrations) - _get_squashed_migrations(loader)


def get_known_migrations() -> set[Migration]:
    return set(MigrationLoader(None).graph.nodes)


def get_models_at(migrations: Collection[Migration]) -> dict[str, Model]:
    """Return by label each model that has a table once these are applied, as it was then."""
    if not migrations:
        return {}
    state = MigrationLoader(None).project_state(sorted(migrations))
    models_by_label = {}
    for model in state.apps.get_models(include_auto_created=True):
        if model._meta.managed and not model._meta.proxy:
            models_by_label[model._meta.label_lower] = model
    return models_by_label


def is_library_in_use() -> bool:
    """Return whether there are terms, documents or users, in tables of any version or none."""
    with connection.cursor() as cursor:
        for table in set(_CONTENT_TABLES).intersection(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                return True
    return False


def migrate_to(migrations: Collection[Migration]) -> None:
    """Apply those of these migrations that are not yet applied. This works in a transaction."""
    executor = MigrationExecutor(connection)
    state = None
    for migration, _ in executor.migration_plan(executor.loader.graph.leaf_nodes()):
        target = (migration.app_label, migration.name)
        if target not in migrations:
            continue
        state = executor.migrate([target], plan=[(migration, False)], state=state)
        if connection.vendor == "postgresql":
            # It will not alter a table whose deferred checks are still to be made.
            connection.check_constraints()


def drop_tables(migrations: Iterable[Migration]) -> None:
    """Drop the tables of these migrations' apps, and the record of migrations, but no others."""
    migrations = set(migrations)
    app_prefixes = tuple({f"{app}_" for app, _ in migrations})
    known_models = get_models_at(migrations & get_known_migrations())
    known_tables = {model._meta.db_table for model in known_models.values()}
    known_tables.add("django_migrations")
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        # In order of name, so that a full-text table goes before its own parts.
        for table in connection.introspection.table_names():
            if table in known_tables or table.startswith(app_prefixes):
                cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def _get_squashed_migrations(loader: MigrationLoader) -> set[Migration]:
    """Return the migrations that an applied one replaces."""
    squashed = set()
    for replacement in loader.replacements.keys() & loader.applied_migrations.keys():
        for app, name in loader.replacements[replacement].replaces:
            squashed.add((app, name))
    return squashed
