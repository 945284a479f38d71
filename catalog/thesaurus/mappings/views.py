"""Editing a term's mappings, and reviewing proposed ones between two vocabularies."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.database import is_valid_id
from catalog.errors import Refusal
from catalog.thesaurus.mappings import editing
from catalog.thesaurus.mappings.proposals import Proposal, propose_mappings
from catalog.thesaurus.mappings.queries import get_mappings, list_matches
from catalog.thesaurus.models import Relation, Term, TermMapping, Vocabulary
from catalog.thesaurus.views.context import build_context

PROPOSALS_PER_PAGE = 50
_PAIR_PREFIX = "pair-"


@open_to(Access.CURATOR)
@require_POST
def edit_mappings(request: HttpRequest, pk: int) -> HttpResponse:
    """Add a mapping to the term or remove one, and go back to its page."""
    term = get_object_or_404(Term, pk=pk)
    try:
        if "remove" in request.POST:
            _remove(request, term)
        else:
            _add(request, term)
    except Refusal as refusal:
        messages.error(request, str(refusal))
    return redirect(term)


@open_to(Access.CURATOR)
def review_mappings(request: HttpRequest) -> HttpResponse:
    context = build_context(request)
    vocabulary = context["vocabulary"]
    others = {other.slug: other for other in context["vocabularies"] if other != vocabulary}
    other = others.get(request.GET.get("other", "")) or next(iter(others.values()), None)
    context.update(others=others.values(), other=other, kinds=TermMapping.Kind.choices)
    if other is None:
        return render(request, "thesaurus/review_mappings.html", context)

    if request.method == "POST":
        try:
            _decide(request, vocabulary, other)
        except Refusal as refusal:
            context["refusal"] = f"Nothing was saved. {refusal}"
        else:
            return redirect(request.get_full_path())
    proposals = propose_mappings(vocabulary, other)
    page = Paginator(proposals, PROPOSALS_PER_PAGE).get_page(request.GET.get("page"))
    context.update(page=page, rows=_build_rows(request, list(page)))
    return render(request, "thesaurus/review_mappings.html", context)


def _add(request: HttpRequest, term: Term) -> None:
    slug = words.tidy(request.POST.get("vocabulary", ""))
    vocabulary_id = get_object_or_404(Vocabulary, slug=slug).pk if slug else None
    uri = editing.find_target_uri(term, request.POST.get("target", ""), vocabulary_id)
    editing.add_mapping(term, request.POST.get("kind", ""), uri, get_signed_in_user(request))
    messages.success(request, "The mapping was added.")


def _remove(request: HttpRequest, term: Term) -> None:
    for match in list_matches(term):
        if str(match.pk) == request.POST["remove"]:
            editing.remove_mapping(get_mappings().get(pk=match.pk), get_signed_in_user(request))
            messages.success(request, "The mapping was removed.")
            return
    raise Refusal("That mapping has been removed already.")


def _decide(request: HttpRequest, vocabulary: Vocabulary, other: Vocabulary) -> None:
    decisions = []
    for name in request.POST:
        ids = name.removeprefix(_PAIR_PREFIX).split("-")
        if not name.startswith(_PAIR_PREFIX) or not request.POST[name]:
            continue
        if len(ids) != 2 or not all(map(is_valid_id, ids)):
            raise Refusal("The form was not understood. Load the page again.")
        term = vocabulary.terms.filter(pk=int(ids[0])).first()
        other_term = other.terms.filter(pk=int(ids[1])).first()
        if term is None or other_term is None:
            raise Refusal("One of the terms has been deleted meanwhile.")
        decisions.append((term, other_term, request.POST.get(name, "")))
    if not decisions:
        raise Refusal("Make a choice beside at least one pair.")
    editing.decide_proposals(decisions, get_signed_in_user(request))
    messages.success(request, f"Saved {words.format_count(len(decisions), 'decision')}.")


def _build_rows(request: HttpRequest, proposals: list[Proposal]) -> list[dict[str, Any]]:
    """Return each proposal's terms, with the broader terms that tell what they mean."""
    term_ids = {pk for proposal in proposals for pk in (proposal.term_id, proposal.other_id)}
    terms = Term.objects.in_bulk(term_ids)
    broader: dict[int, list[Term]] = {pk: [] for pk in term_ids}
    post_ons = Relation.objects.filter(source__among=term_ids, kind=Relation.Kind.POST_ON)
    for relation in post_ons.select_related("target").order_by("pk"):
        broader[relation.source_id].append(relation.target)
    rows = []
    for proposal in proposals:
        name = f"{_PAIR_PREFIX}{proposal.term_id}-{proposal.other_id}"
        sides = [(terms[pk], broader[pk]) for pk in (proposal.term_id, proposal.other_id)]
        chosen = request.POST.get(name, "")
        rows.append({"name": name, "sides": sides, "reason": proposal.reason, "chosen": chosen})
    return rows
