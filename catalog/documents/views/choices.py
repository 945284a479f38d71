"""The page on which an indexer chooses, for each document, what ambiguous words mean."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from catalog import words
from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.database import parse_ids
from catalog.documents.invalid_terms.choices import choose_meanings
from catalog.documents.models import InvalidTerm
from catalog.documents.visibility import visible_documents
from catalog.thesaurus.models import Vocabulary
from catalog.thesaurus.queries.lookup import Outcome, look_up

PAGE_LENGTH = 50


@open_to(Access.INDEXER)
def choose(request: HttpRequest, slug: str) -> HttpResponse:
    vocabulary = get_object_or_404(Vocabulary, slug=slug)
    typed = words.tidy(request.GET.get("words", ""))
    result = look_up(typed, vocabulary)
    waiting = InvalidTerm.objects.filter(vocabulary=vocabulary, match_key=words.match_key(typed))
    documents = visible_documents(request.user).filter(pk__in=waiting.values("document"))
    if result.outcome is not Outcome.AMBIGUOUS:
        documents = documents.none()

    if request.method == "POST":
        chosen = {}
        for document_id in documents.values_list("pk", flat=True):
            ticked_ids = parse_ids(request.POST.getlist(f"document-{document_id}"))
            if term_ids := [term.pk for term in result.terms if term.pk in ticked_ids]:
                chosen[document_id] = term_ids
        if choose_meanings(typed, vocabulary, chosen, get_signed_in_user(request)):
            count = words.format_count(len(chosen), "document")
            messages.success(request, f"{count} posted. A document’s history can undo it.")
        else:
            messages.warning(request, "Tick a term for at least one document.")
        return redirect(request.get_full_path())

    paginator = Paginator(documents.prefetch_related("authors"), PAGE_LENGTH)
    page = paginator.get_page(request.GET.get("page"))
    context = {"typed": typed, "terms": result.terms, "page": page}
    return render(request, "documents/choose_meanings.html", context)
