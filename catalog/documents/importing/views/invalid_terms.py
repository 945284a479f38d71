"""The indexers' pages for the terms that failed to validate."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog import words
from catalog.accounts.access import Access, open_to
from catalog.documents.invalid_terms import queries
from catalog.documents.invalid_terms.revalidation import post_valid_terms
from catalog.documents.models import InvalidTerm
from catalog.documents.visibility import visible_documents
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up
from catalog.thesaurus.queries.similar_terms import find_similar_terms
from catalog.words import format_count

PAGE_LENGTH = 50


@open_to(Access.INDEXER)
def list_invalid_terms(request: HttpRequest) -> HttpResponse:
    terms = queries.list_invalid_terms(visible_documents(request.user))
    sought = request.GET.get("q", "")
    match_key = words.match_key(sought)
    matching_terms = [term for term in terms if match_key in words.match_key(term.term)]
    context = {
        "page": Paginator(matching_terms, PAGE_LENGTH).get_page(request.GET.get("page")),
        "sought": sought,
        "can_post": any(term.reading and term.reading.is_valid for term in terms),
        "total": len(terms),
        "several_vocabularies": len({term.vocabulary for term in terms}) > 1,
    }
    return render(request, "documents/invalid_terms.html", context)


@open_to(Access.INDEXER)
def show_invalid_term(request: HttpRequest, slug: str) -> HttpResponse:
    vocabulary = get_object_or_404(Vocabulary, slug=slug)
    typed = words.tidy(request.GET.get("words", ""))
    occurrences = InvalidTerm.objects.filter(
        vocabulary=vocabulary, match_key=words.match_key(typed)
    )
    documents = visible_documents(request.user).filter(pk__in=occurrences.values("document"))
    paginator = Paginator(documents.prefetch_related("authors"), PAGE_LENGTH)
    context = {
        "typed": typed,
        "vocabulary": vocabulary,
        "is_ambiguous": look_up(typed, vocabulary).outcome is Outcome.AMBIGUOUS,
        "near_matches": find_similar_terms(typed, vocabulary),
        "page": paginator.get_page(request.GET.get("page")),
    }
    return render(request, "documents/invalid_term.html", context)


@open_to(Access.INDEXER)
@require_POST
def post_valid(request: HttpRequest) -> HttpResponse:
    document_count = post_valid_terms()
    messages.success(request, f"Terms were posted for {format_count(document_count, 'document')}.")
    return redirect("documents:invalid_terms")
