from collections import defaultdict
from collections.abc import Sequence

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog import words
from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.invalid_terms import InvalidEntry, invalid_terms
from catalog.documents.queries import released_documents
from catalog.documents.review import decisions
from catalog.errors import Refusal
from catalog.thesaurus.admin.picker import keys_in
from catalog.thesaurus.likeness import near_matches_of_each
from catalog.thesaurus.lookup import look_up
from catalog.thesaurus.models import EntryTerm, Term, Vocabulary

PAGE_LENGTH = 25
SHOWN = {"": "All waiting", "proposed": "Proposed by indexers", "rejected": "Rejected"}


@open_to(Access.CURATOR)
def queue(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            messages.success(request, _decide(request))
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect(request.get_full_path())
    shown = request.GET.get("show", "")
    entries = [
        entry
        for entry in invalid_terms(released_documents())
        if entry.is_rejected == (shown == "rejected") and (entry.proposers or shown != "proposed")
    ]
    page = Paginator(entries, PAGE_LENGTH).get_page(request.GET.get("page"))
    context = {
        "title": "Review queue",
        "page": page,
        "rows": _with_near_matches(page),
        "shown": shown,
        "views": SHOWN,
    }
    return render(request, "documents/review.html", admin.site.each_context(request) | context)


def _with_near_matches(entries: Sequence[InvalidEntry]) -> list[tuple[InvalidEntry, list[Term]]]:
    asked = defaultdict(list)
    for entry in entries:
        asked[entry.vocabulary].append(entry.term)
    near = {home: near_matches_of_each(typed, home, limit=3) for home, typed in asked.items()}
    return [(entry, near[entry.vocabulary][entry.term]) for entry in entries]


def _decide(request: HttpRequest) -> str:
    vocabulary = get_object_or_404(Vocabulary, slug=request.POST.get("vocabulary", ""))
    typed, actor = words.tidy(request.POST.get("words", "")), signed_in(request)
    match request.POST.get("decision"):
        case "term" | "narrower" as decision:
            under = _named_term(request, vocabulary) if decision == "narrower" else None
            decisions.accept_as_term(typed, vocabulary, actor, under)
            return f"“{typed}” is now a term, and its documents are posted."
        case EntryTerm.Kind.SYNONYM | EntryTerm.Kind.HIDDEN as kind:
            term = _named_term(request, vocabulary)
            decisions.accept_as_entry(typed, term, EntryTerm.Kind(kind), actor)
            return f"“{typed}” now leads to “{term}”, and its documents are posted."
        case "reject":
            decisions.reject(typed, vocabulary, actor)
            return f"“{typed}” is rejected. It can be reopened from the rejected list."
        case "reopen":
            decisions.reopen(typed, vocabulary)
            return f"“{typed}” is back in the queue."
    raise Refusal("Choose what to do with the words.")


def _named_term(request: HttpRequest, vocabulary: Vocabulary) -> Term:
    offered = vocabulary.terms.active().filter(pk__among=keys_in(request.POST.getlist("term")))
    if term := offered.first():
        return term
    reading = look_up(request.POST.get("label", ""), vocabulary)
    if len(reading.terms) != 1:
        raise Refusal(f"Name one term of {vocabulary}: “{reading.typed}” is not one.")
    return reading.terms[0]
