"""Completions as JSON, for `static/js/term-complete.js` and the admin's term pickers."""

from typing import Any

from django.http import HttpRequest, JsonResponse

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.thesaurus.completion import Completion, complete
from catalog.thesaurus.models import Vocabulary


@open_to(Access.VISITOR)
def completions(request: HttpRequest) -> JsonResponse:
    slug = words.tidy(request.GET.get("vocabulary", ""))
    vocabulary = Vocabulary.objects.filter(slug=slug).first() if slug else None
    if slug and vocabulary is None:
        return JsonResponse({"error": f"There is no vocabulary “{slug}”."}, status=404)
    found = complete(request.GET.get("q", ""), vocabulary)
    return JsonResponse({"results": [_as_json(completion) for completion in found]})


def _as_json(completion: Completion) -> dict[str, Any]:
    term = completion.term
    if len(completion.parts) > 1:
        # No one term stands for it: its own words are the choice, to be exchanged on saving.
        return {
            "id": None,
            "label": completion.via,
            "text": " + ".join(map(str, completion.parts)),
            "via": completion.via,
            "vocabulary": term.vocabulary.slug,
            "parts": [{"id": part.pk, "text": str(part)} for part in completion.parts],
        }
    return {
        "id": term.pk,
        "label": term.label,
        "text": str(term),
        "via": completion.via,
        "vocabulary": term.vocabulary.slug,
        "parts": [],
    }
