"""Completions as JSON, for `static/js/term-complete.js` and the admin's term pickers."""

from typing import Any

from django.http import HttpRequest, JsonResponse

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.languages import is_same_language
from catalog.thesaurus.autocomplete.completions import Completion, complete
from catalog.thesaurus.autocomplete.details import TermDetails, load_term_details, shorten_note
from catalog.thesaurus.autocomplete.queries import load_vocabularies
from catalog.thesaurus.languages.labels import get_labels
from catalog.thesaurus.models import Note, Relation, Term


@open_to(Access.VISITOR)
def completions(request: HttpRequest) -> JsonResponse:
    slug = words.tidy(request.GET.get("vocabulary", ""))
    vocabularies = load_vocabularies()
    by_slug = {vocabulary.slug: vocabulary for vocabulary in vocabularies.values()}
    if slug and slug not in by_slug:
        return JsonResponse({"error": f"There is no vocabulary “{slug}”."}, status=404)

    offered = complete(request.GET.get("q", ""), by_slug.get(slug))
    details = load_term_details({completion.term.pk for completion in offered}, request.user)
    labels = get_labels()
    typable_labels = {}
    if labels.language:
        terms = Term.objects.in_bulk([completion.term.pk for completion in offered])
        typable_labels = labels.find_typable_labels(terms.values())
    results = []
    for completion in offered:
        result = _serialize(completion, details[completion.term.pk])
        result["via"] = completion.via
        if result["id"] in typable_labels:
            _translate(result, terms[result["id"]], typable_labels[result["id"]])
        result["vocabulary"] = vocabularies[completion.term.vocabulary_id].slug
        results.append(result)
    return JsonResponse({"results": results})


def _translate(result: dict[str, Any], term: Term, typable_label: str) -> None:
    """Put a completion into the reader's language."""
    labels = get_labels()
    shown = labels.show(term)
    parents = Term.objects.filter(
        relations_in__source=term, relations_in__kind=Relation.Kind.POST_ON
    )
    result["label"] = typable_label
    result["text"] = str(shown)
    result["parents"] = [str(parent) for parent in labels.show_in_order(parents)]
    result["via"] = result["via"] or term.label
    if result["via"] == shown.label:
        result["via"] = ""
    for note in term.notes.filter(kind=Note.Kind.SCOPE):
        if note.language and is_same_language(note.language, labels.language):
            result["scope_note"] = shorten_note(note.text)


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
