"""Moves or sets aside the rows of any model that points to a document, and puts them back."""

import json
from collections.abc import Collection
from typing import Any

from django.apps import apps
from django.contrib.admin.utils import NestedObjects
from django.core import serializers
from django.db import DEFAULT_DB_ALIAS, IntegrityError, transaction
from django.db.models import Model
from django.db.models.deletion import get_candidate_relations_to_delete

from catalog.documents.models import Document

MovedRow = tuple[str, str, Any]  # The model's label, the field's name and the row's id.


def move_rows(source: Document, target: Document, left: Collection[type[Model]]) -> list[MovedRow]:
    """Point the source's rows at the target, except those of some models and those it has."""
    moved = []
    options: Any = Document._meta
    relations: Any = get_candidate_relations_to_delete(options)
    for relation in relations:
        model = relation.related_model
        if model in left:
            continue
        name = relation.field.name
        rows = model._base_manager.filter(**{name: source})
        for pk in list(rows.values_list("pk", flat=True)):
            try:
                with transaction.atomic():
                    rows.filter(pk=pk).update(**{name: target})
            except IntegrityError:
                continue  # The target has its like, such as a notice for the same profile.
            moved.append((model._meta.label, name, pk))
    return moved


def move_rows_back(moved: list[MovedRow], source_id: int, target_id: int) -> None:
    for label, name, pk in moved:
        rows = apps.get_model(label)._base_manager.filter(pk=pk, **{name: target_id})
        rows.update(**{name: source_id})


def dump_rows(document: Document, left: Collection[type[Model]]) -> str:
    """Return the document and all that would be deleted with it, except some models, as JSON."""
    collector: Any = NestedObjects(using=DEFAULT_DB_ALIAS)
    collector.collect([document])
    rows = []
    for model, instances in collector.model_objs.items():
        if model not in left:
            names = [field.name for field in model._meta.concrete_fields]
            rows += serializers.serialize("python", instances, fields=names)
    return json.dumps(rows, default=str)


def restore_rows(dump: str) -> None:
    """Store the rows again, without any whose owner, such as a profile, has since been deleted."""
    for row in serializers.deserialize("python", json.loads(dump), ignorenonexistent=True):
        if _clear_lost_references(row.object):
            row.save()


def _clear_lost_references(instance: Model) -> bool:
    """Empty each reference to a deleted row. Return False if one of them cannot be empty."""
    for field in instance._meta.concrete_fields:
        model: Any = field.related_model
        value = getattr(instance, field.attname)
        if model is None or value is None or model._base_manager.filter(pk=value).exists():
            continue
        if not field.null:
            return False
        setattr(instance, field.attname, None)
    return True
