"""The vocabulary committee's queue of proposed and invalid terms."""

from collections import defaultdict
from collections.abc import Sequence

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog import words
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.database import parse_ids
from catalog.documents.invalid_terms import decisions
from catalog.documents.invalid_terms.queries import InvalidTermGroup, list_invalid_terms
from catalog.documents.visibility import released_documents
from catalog.errors import Refusal
from catalog.thesaurus.history.imports import describe_records_left_alone
from catalog.thesaurus.history.undo import REJECTION_PREFIX, list_review_decisions, undo
from catalog.thesaurus.models import Change, EntryTerm, Term, Vocabulary
from catalog.thesaurus.queries.lookup import look_up
from catalog.thesaurus.queries.similar_terms import find_similar_terms_for_each

PAGE_LENGTH = 25
DECISIONS_SHOWN = 10
TABS = {"": "All waiting", "proposed": "Proposed by indexers", "rejected": "Rejected"}


@open_to(Access.CURATOR)
def queue(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            if "undo" in request.POST:
                _undo_decision(request)
            else:
                messages.success(request, _apply_decision(request))
        except Refusal as refusal:
            messages.error(request, str(refusal))
        return redirect(request.get_full_path())
    tab = request.GET.get("show", "")
    groups = [group for group in list_invalid_terms(released_documents()) if _is_in_tab(group, tab)]
    page = Paginator(groups, PAGE_LENGTH).get_page(request.GET.get("page"))
    context = {
        "title": "Review queue",
        "page": page,
        "rows": _add_near_matches(page),
        "decisions": _list_latest_decisions(tab),
        "shown": tab,
        "views": TABS,
    }
    return render(request, "documents/review.html", admin.site.each_context(request) | context)


def _list_latest_decisions(tab: str) -> QuerySet[Change]:
    """Return the decisions that can be undone. Rejections stand with the rejected words."""
    latest = list_review_decisions().filter(undone_by=None)
    if tab != "rejected":
        latest = latest.exclude(description__startswith=REJECTION_PREFIX)
    return latest[:DECISIONS_SHOWN]


def _is_in_tab(group: InvalidTermGroup, tab: str) -> bool:
    if tab == "rejected":
        return group.is_rejected
    if tab == "proposed" and not group.proposers:
        return False
    return not group.is_rejected


def _add_near_matches(
    groups: Sequence[InvalidTermGroup],
) -> list[tuple[InvalidTermGroup, list[Term]]]:
    spellings = defaultdict(list)
    for group in groups:
        spellings[group.vocabulary].append(group.term)
    near_matches = {}
    for vocabulary, typed in spellings.items():
        near_matches[vocabulary] = find_similar_terms_for_each(typed, vocabulary, limit=3)
    return [(group, near_matches[group.vocabulary][group.term]) for group in groups]


def _apply_decision(request: HttpRequest) -> str:
    """Apply the posted decision, and return the message that reports it."""
    vocabulary = get_object_or_404(Vocabulary, slug=request.POST.get("vocabulary", ""))
    typed = words.tidy(request.POST.get("words", ""))
    actor = get_signed_in_user(request)
    match request.POST.get("decision"):
        case "term" | "narrower" as decision:
            under = _get_chosen_term(request, vocabulary) if decision == "narrower" else None
            decisions.accept_as_term(typed, vocabulary, actor, under)
            return f"“{typed}” is now a term, and its documents are posted."
        case EntryTerm.Kind.SYNONYM | EntryTerm.Kind.HIDDEN as kind:
            term = _get_chosen_term(request, vocabulary)
            decisions.accept_as_entry(typed, term, EntryTerm.Kind(kind), actor)
            return f"“{typed}” now leads to “{term}”, and its documents are posted."
        case "reject":
            decisions.reject(typed, vocabulary, actor)
            return f"“{typed}” is rejected. It can be reopened from the rejected list."
        case "reopen":
            decisions.reopen(typed, vocabulary, actor)
            return f"“{typed}” is back in the queue."
    raise Refusal("Choose what to do with the words.")


def _undo_decision(request: HttpRequest) -> None:
    change_ids = parse_ids(request.POST.getlist("undo"))
    change = get_object_or_404(list_review_decisions(), pk__among=change_ids)
    reversal = undo(change, get_signed_in_user(request))
    messages.success(request, f"{reversal}.")
    for warning in describe_records_left_alone(change, reversal):
        messages.warning(request, warning)


def _get_chosen_term(request: HttpRequest, vocabulary: Vocabulary) -> Term:
    """Return the term that was picked from those offered, or else the one that was typed."""
    picked_ids = parse_ids(request.POST.getlist("term"))
    if term := vocabulary.terms.active().filter(pk__among=picked_ids).first():
        return term
    result = look_up(request.POST.get("label", ""), vocabulary)
    if len(result.terms) != 1:
        raise Refusal(f"Name one term of {vocabulary}: “{result.typed}” is not one.")
    return result.terms[0]
