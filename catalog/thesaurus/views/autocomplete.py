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
    named = next((each for each in vocabularies.values() if each.slug == slug), None)
    if slug and named is None:
        return JsonResponse({"error": f"There is no vocabulary “{slug}”."}, status=404)
    found = complete(request.GET.get("q", ""), named)
    details = load_term_details({each.term.pk for each in found}, request.user)
    results = [
        _as_json(each, details[each.term.pk])
        | {"via": each.via, "vocabulary": vocabularies[each.term.vocabulary_id].slug}
        for each in found
    ]
    return JsonResponse({"results": results})


def _as_json(completion: Completion, details: TermDetails) -> dict[str, Any]:
    if len(completion.parts) > 1:
        # No one term stands for it: its own words are the choice, to be exchanged on saving.
        return {
            "id": None,
            "label": completion.via,
            "text": " + ".join(map(str, completion.parts)),
            "parts": [{"id": part.pk, "text": str(part)} for part in completion.parts],
            "scope_note": "",
            "parents": [],
            "postings": None,
        }
    term = completion.term
    return {"id": term.pk, "label": term.label, "text": str(term), "parts": []} | details._asdict()
