"""What every page of the thesaurus shows."""

from typing import Any

from django.db.models import Exists, OuterRef
from django.http import HttpRequest
from django.shortcuts import get_object_or_404

from catalog import words
from catalog.accounts.access import Access, has_access
from catalog.thesaurus.health.mesh import list_mesh_notices
from catalog.thesaurus.models import DEFAULT_VOCABULARY, Term, Vocabulary


def build_context(request: HttpRequest, vocabulary: Vocabulary | None = None) -> dict[str, Any]:
    """Return what every page shows: the current vocabulary, and all that have terms."""
    has_terms = Exists(Term.objects.filter(vocabulary=OuterRef("pk")))
    vocabularies = list(Vocabulary.objects.filter(has_terms))
    return {
        "vocabulary": vocabulary or _choose_vocabulary(request, vocabularies),
        "vocabularies": vocabularies,
        "may_curate": has_access(request.user, Access.CURATOR),
        "list_mesh_notices": list_mesh_notices,
    }


def _choose_vocabulary(request: HttpRequest, vocabularies: list[Vocabulary]) -> Vocabulary | None:
    """Return the vocabulary that the request names, else the default one, else the first."""
    slug = words.tidy(request.GET.get("vocabulary", ""))
    if slug:
        return get_object_or_404(Vocabulary, slug=slug)
    for vocabulary in vocabularies:
        if vocabulary.slug == DEFAULT_VOCABULARY:
            return vocabulary
    return next(iter(vocabularies), None)
