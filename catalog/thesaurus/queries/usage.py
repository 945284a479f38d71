"""Where terms and roles are in use.

The apps above are found through their foreign keys, so this one need not know them:
a key with `PROTECT` holds a term or vocabulary, and a `role` field beside it holds a role's code.
"""

from collections.abc import Iterator
from typing import Any

from django.db import models
from django.db.models import QuerySet

from catalog.thesaurus.models import Role, Term, Vocabulary


def describe_term_uses(terms: QuerySet[Term]) -> list[str]:
    """Such as ["253 assignments", "1 profile term"]."""
    return _counted(rows.filter(**{f"{key}__in": terms}) for rows, key in _holders(Term))


def find_used_term_ids(vocabulary: Vocabulary) -> set[int]:
    return {
        term_id
        for rows, key in _holders(Term)
        for term_id in rows.filter(**{f"{key}__vocabulary": vocabulary})
        .order_by()
        .values_list(key, flat=True)
        .distinct()
    }


def describe_vocabulary_uses(vocabulary: Vocabulary) -> list[str]:
    direct = _counted(rows.filter(**{key: vocabulary}) for rows, key in _holders(Vocabulary))
    return [*describe_term_uses(vocabulary.terms.all()), *direct]


def describe_role_uses(role: Role) -> list[str]:
    holders = [(rows, f"{key}__vocabulary") for rows, key in _holders(Term)]
    return _counted(
        rows.filter(role=role.code, **{path: role.vocabulary_id})
        for rows, path in (*holders, *_holders(Vocabulary))
        if any(field.name == "role" for field in rows.model._meta.fields)
    )


def _holders(model: type[models.Model]) -> Iterator[tuple[QuerySet[Any], str]]:
    for relation in model._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel) and relation.on_delete is models.PROTECT:
            yield relation.field.model._base_manager.all(), relation.field.name


def _counted(uses: Iterator[QuerySet[Any]]) -> list[str]:
    counts = ((rows.count(), rows.model._meta) for rows in uses)
    return [
        f"{count:,} {meta.verbose_name if count == 1 else meta.verbose_name_plural}"
        for count, meta in counts
        if count
    ]
