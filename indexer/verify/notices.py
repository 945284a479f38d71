"""Tells, after `migrate`, of what only a curator can bring up to date."""

import sys
from typing import Any, TextIO

from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from catalog.thesaurus.health.mesh import list_mesh_notices


def tell_of_mesh(verbosity: int, stdout: TextIO | None = None, **_: Any) -> None:
    if not verbosity:
        return
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    for notice in list_mesh_notices():
        (stdout or sys.stdout).write(f"{notice}\n")
