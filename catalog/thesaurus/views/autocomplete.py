"""Completions as JSON, for `static/js/term-complete.js` and the admin's term pickers."""

from typing import Any

from django.http import HttpRequest, JsonResponse

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.thesaurus.autocomplete.completions import Completion, complete
from catalog.thesaurus.autocomplete.details import TermDetails, load_term_details
from catalog.thesaurus.autocomplete.queries import load_vocabularies


@open_to(Access.VISITOR)
def completions(request: HttpRequest) -> JsonResponse:
    slug = words.tidy(request.GET.get("vocabulary", ""))
    vocabularies = load_vocabularies()
    by_slug = {vocabulary.slug: vocabulary for vocabulary in vocabularies.values()}
    if slug and slug not in by_slug:
        return JsonResponse({"error": f"There is no vocabulary “{slug}”."}, status=404)

    offered = complete(request.GET.get("q", ""), by_slug.get(slug))
    details = load_term_details({completion.term.pk for completion in offered}, request.user)
    results = []
    for completion in offered:
        result = _serialize(completion, details[completion.term.pk])
        result["via"] = completion.via
        result["vocabulary"] = vocabularies[completion.term.vocabulary_id].slug
        results.append(result)
    return JsonResponse({"results": results})


def _serialize(completion: Completion, details: TermDetails) -> dict[str, Any]:
    if len(completion.parts) > 1:
        # No one term stands for a compound reference, so its own words are offered.
        # They are exchanged for its parts on saving.
        return {
            "id": None,
            "label": completion.via,
            "text": " + ".join(map(str, completion.parts)),
            "parts": [{"id": part.pk, "text": str(part)} for part in completion.parts],
            "scope_note": "",
            "parents": [],
            "postings": None,
        }
    return {
        "id": completion.term.pk,
        "label": completion.term.label,
        "text": str(completion.term),
        "parts": [],
        "scope_note": details.scope_note,
        "parents": details.parents,
        "postings": details.postings,
    }
