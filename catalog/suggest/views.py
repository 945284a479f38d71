"""Suggestions in the indexing form, the queue of unindexed documents, and the quality page.

The engine is imported inside the views, so that a site which never suggests never loads it.
"""

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, get_signed_in_user, open_to
from catalog.database import parse_ids
from catalog.documents.editing.bulk_indexing import add_to_each
from catalog.documents.editing.indexing import IndexingLine
from catalog.documents.queries import unindexed_documents
from catalog.documents.visibility import openable_documents, visible_documents
from catalog.suggest.models import Evaluation
from catalog.suggest.queries import add_file_text, get_indexed_documents, get_usable_training
from catalog.suggest.training import FEWEST_DOCUMENTS, start_evaluation, start_training
from catalog.thesaurus.models import Term

QUEUE_PAGE_LENGTH = 10


@open_to(Access.INDEXER)
@require_POST
def suggest_for_form(request: HttpRequest) -> HttpResponse:
    """Suggest terms for the title and abstract that stand in the indexing form, and its files."""
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.suggester import Suggester

    edited_ids = parse_ids(request.POST.getlist("document"))
    edited = openable_documents(request.user).filter(pk__in=edited_ids)
    text = add_file_text(request.POST.get("abstract", ""), edited.values_list("pk", flat=True))
    passage = Passage(request.POST.get("title", ""), text)
    chosen_term_ids = parse_ids(request.POST.getlist("chosen"))
    other_documents = visible_documents(request.user).exclude(pk__in=edited_ids)
    suggestions = Suggester().suggest(passage, besides=chosen_term_ids, citable=other_documents)
    return render(request, "suggest/list.html", {"suggestions": suggestions})


@open_to(Access.INDEXER)
def queue(request: HttpRequest) -> HttpResponse:
    """List unindexed documents with their suggestions, and assign those that are ticked."""
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.suggester import Suggester

    if request.method == "POST":
        return _assign_ticked_terms(request)
    page = Paginator(unindexed_documents(), QUEUE_PAGE_LENGTH).get_page(request.GET.get("page"))
    passages = []
    for document in page:
        text = document.abstract
        if document.attachment:  # Its first file, if it has any.
            text = add_file_text(text, [document.pk])
        passages.append(Passage(document.title, text))
    suggestions = Suggester().suggest_for_each(passages, citable=visible_documents(request.user))
    rows = list(zip(page, suggestions, strict=True))
    return render(request, "suggest/queue.html", {"page": page, "rows": rows})


@open_to(Access.CURATOR)
def quality(request: HttpRequest) -> HttpResponse:
    """Show the latest training and evaluation, and start either on a POST."""
    if "train" in request.POST:
        return redirect(start_training(get_signed_in_user(request)))
    if "measure" in request.POST:
        return redirect(start_evaluation(get_signed_in_user(request)))
    context = {
        **admin.site.each_context(request),
        "title": "Term suggestions",
        "training": get_usable_training(),
        "indexed": get_indexed_documents().count(),
        "fewest": FEWEST_DOCUMENTS,
        "evaluation": Evaluation.objects.first(),
    }
    return render(request, "suggest/quality.html", context)


def _assign_ticked_terms(request: HttpRequest) -> HttpResponse:
    lines_by_document = {}
    for document_id in parse_ids(request.POST.getlist("document")):
        term_ids = parse_ids(request.POST.getlist(f"terms-{document_id}"))
        terms = Term.objects.active().filter(pk__in=term_ids)
        lines = [IndexingLine(term.pk, term.label) for term in terms]
        if lines:
            lines_by_document[document_id] = lines

    revision = add_to_each(
        lines_by_document, get_signed_in_user(request), "Accepted suggestions", alerts=True
    )
    if revision:
        count = revision.amendments.count()
        messages.success(request, f"Terms were assigned to {count} document{pluralize(count)}.")
    else:
        messages.info(request, "Tick the terms that fit first.")
    return redirect(request.get_full_path())
