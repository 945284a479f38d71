"""Finds where terms, vocabularies and roles are in use.

The apps above are found through their foreign keys, so this app need not know them: a key with
`PROTECT` uses a term or a vocabulary, and a `role` field beside it holds a role's code.
"""

from collections.abc import Iterator
from typing import Any

from django.db import models
from django.db.models import QuerySet

from catalog.thesaurus.models import Role, Term, Vocabulary


def describe_term_uses(terms: QuerySet[Term]) -> list[str]:
    """Return what uses these terms, such as ["253 assignments", "1 profile term"]."""
    uses = []
    for rows, field_name in _find_protecting_keys(Term):
        uses.append(rows.filter(**{f"{field_name}__in": terms}))
    return _describe_counts(uses)


def find_used_term_ids(vocabulary: Vocabulary) -> set[int]:
    term_ids: set[int] = set()
    for rows, field_name in _find_protecting_keys(Term):
        uses = rows.filter(**{f"{field_name}__vocabulary": vocabulary})
        term_ids.update(uses.order_by().values_list(field_name, flat=True).distinct())
    return term_ids


def describe_vocabulary_uses(vocabulary: Vocabulary) -> list[str]:
    """Return what uses the vocabulary's terms, then what uses the vocabulary itself."""
    direct_uses = []
    for rows, field_name in _find_protecting_keys(Vocabulary):
        direct_uses.append(rows.filter(**{field_name: vocabulary}))
    return describe_term_uses(vocabulary.terms.all()) + _describe_counts(direct_uses)


def describe_role_uses(role: Role) -> list[str]:
    """Return what uses the role, such as ["12 assignments"]."""
    paths_to_vocabulary = []
    for rows, field_name in _find_protecting_keys(Term):
        paths_to_vocabulary.append((rows, f"{field_name}__vocabulary"))
    paths_to_vocabulary.extend(_find_protecting_keys(Vocabulary))

    uses = []
    for rows, path in paths_to_vocabulary:
        if any(field.name == "role" for field in rows.model._meta.fields):
            uses.append(rows.filter(role=role.code, **{path: role.vocabulary_id}))
    return _describe_counts(uses)


def _find_protecting_keys(model: type[models.Model]) -> Iterator[tuple[QuerySet[Any], str]]:
    """Yield the rows and the field's name, for each foreign key that protects this model."""
    for relation in model._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel) and relation.on_delete is models.PROTECT:
            yield relation.field.model._base_manager.all(), relation.field.name


def _describe_counts(uses: list[QuerySet[Any]]) -> list[str]:
    descriptions = []
    for rows in uses:
        count = rows.count()
        if count == 1:
            descriptions.append(f"1 {rows.model._meta.verbose_name}")
        elif count:
            descriptions.append(f"{count:,} {rows.model._meta.verbose_name_plural}")
    return descriptions
