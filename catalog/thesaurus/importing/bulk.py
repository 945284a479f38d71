"""Quick bulk writes of model instances whose columns are plain values."""

from collections.abc import Collection, Iterable
from operator import attrgetter
from typing import TypeVar

from django.db import models

from catalog.database import insert_rows, update_rows

ModelType = TypeVar("ModelType", bound=models.Model)


def insert_all(model: type[ModelType], instances: Iterable[ModelType]) -> None:
    """Insert the instances, more quickly than `bulk_create`. It does not set their ids."""
    columns = [field.attname for field in model._meta.concrete_fields if not field.primary_key]
    insert_rows(model, columns, map(attrgetter(*columns), instances))


def update_all(
    model: type[ModelType], instances: Iterable[ModelType], fields: Collection[str]
) -> None:
    """Update these fields of the instances, more quickly than `bulk_update`."""
    columns = [field.attname for field in model._meta.concrete_fields if field.name in fields]
    update_rows(model, columns, map(attrgetter(*columns, "pk"), instances))
