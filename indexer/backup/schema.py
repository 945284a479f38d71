"""The database's shape at any state of its migrations, and moving from one to another."""

from collections.abc import Collection, Iterable

from django.db import connection, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

Migration = tuple[str, str]  # Its app and its name.
Model = type[models.Model]

_SIGNS_OF_USE = ("thesaurus_term", "documents_document", "accounts_user")


def applied_migrations() -> set[Migration]:
    loader = MigrationLoader(connection)
    return set(loader.applied_migrations) - _squashed(loader)


def known_migrations() -> set[Migration]:
    return set(MigrationLoader(None).graph.nodes)


def models_at(migrations: Collection[Migration]) -> dict[str, Model]:
    """By label, each model that has a table once these are applied, as it was then."""
    if not migrations:
        return {}
    state = MigrationLoader(None).project_state(sorted(migrations))
    return {
        model._meta.label_lower: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def library_is_in_use() -> bool:
    """Whether it has terms, documents or users. Its tables may be of any version, or absent."""
    with connection.cursor() as cursor:
        for table in set(_SIGNS_OF_USE).intersection(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                return True
    return False


def migrate_to(migrations: Collection[Migration]) -> None:
    """Forwards only. It may be called in a transaction."""
    executor = MigrationExecutor(connection)
    state = None
    for migration, _ in executor.migration_plan(executor.loader.graph.leaf_nodes()):
        if (key := (migration.app_label, migration.name)) in migrations:
            state = executor.migrate([key], plan=[(migration, False)], state=state)
            if connection.vendor == "postgresql":
                # It will not alter a table whose deferred checks are still to be made.
                connection.check_constraints()


def drop_tables(migrations: Iterable[Migration]) -> None:
    """Those of these migrations' apps, and the record of migrations. Any other table stays."""
    migrations = set(migrations)
    prefixes = tuple({f"{app}_" for app, _ in migrations})
    named = {model._meta.db_table for model in models_at(migrations & known_migrations()).values()}
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        # In order of name, so that a full-text table goes before its own parts.
        for table in connection.introspection.table_names():
            if table in named or table.startswith(prefixes) or table == "django_migrations":
                cursor.execute(f"DROP TABLE IF EXISTS {connection.ops.quote_name(table)}{cascade}")


def _squashed(loader: MigrationLoader) -> set[Migration]:
    """Those that an applied migration stands in for."""
    applied = loader.replacements.keys() & loader.applied_migrations.keys()
    return {(app, name) for key in applied for app, name in loader.replacements[key].replaces}
