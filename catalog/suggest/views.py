"""The engine is imported inside the views, so that a site which never suggests never loads it."""

from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import Access, open_to, signed_in
from catalog.documents.bulk_indexing import add_to_each
from catalog.documents.indexing import Line
from catalog.documents.queries import unindexed_documents, visible_documents
from catalog.jobs.tasks import start_job
from catalog.suggest import training as learning
from catalog.suggest.models import Evaluation
from catalog.suggest.queries import get_current_training, get_indexed_documents
from catalog.thesaurus.admin.picker import keys_in
from catalog.thesaurus.models import Term

QUEUE_PAGE_LENGTH = 10


@open_to(Access.INDEXER)
@require_POST
def suggest_for_form(request: HttpRequest) -> HttpResponse:
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.suggester import Suggester

    given = request.POST
    passage = Passage(given.get("title", ""), given.get("abstract", ""))
    others = visible_documents(request.user).exclude(pk__in=keys_in(given.getlist("document")))
    suggestions = Suggester().suggest(
        passage, besides=keys_in(given.getlist("chosen")), citable=others
    )
    return render(request, "suggest/list.html", {"suggestions": suggestions})


@open_to(Access.INDEXER)
def queue(request: HttpRequest) -> HttpResponse:
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.suggester import Suggester

    if request.method == "POST":
        return _assign_ticked(request)
    page = Paginator(unindexed_documents(), QUEUE_PAGE_LENGTH).get_page(request.GET.get("page"))
    passages = [Passage(each.title, each.abstract) for each in page]
    suggested = Suggester().suggest_for_each(passages, citable=visible_documents(request.user))
    rows = list(zip(page, suggested, strict=True))
    return render(request, "suggest/queue.html", {"page": page, "rows": rows})


@open_to(Access.CURATOR)
def quality(request: HttpRequest) -> HttpResponse:
    if "train" in request.POST:
        return redirect(learning.start_training(signed_in(request)))
    if "measure" in request.POST:
        return redirect(
            start_job("Measure the suggestions", learning.evaluate_as_job, signed_in(request), {})
        )
    training = get_current_training()
    context = {
        "title": "Term suggestions",
        "training": training if training and training.path.exists() else None,
        "indexed": get_indexed_documents().count(),
        "fewest": learning.FEWEST_DOCUMENTS,
        "evaluation": Evaluation.objects.first(),
    }
    return render(request, "suggest/quality.html", admin.site.each_context(request) | context)


def _assign_ticked(request: HttpRequest) -> HttpResponse:
    lines = {}
    for pk in keys_in(request.POST.getlist("document")):
        terms = Term.objects.active().filter(pk__in=keys_in(request.POST.getlist(f"terms-{pk}")))
        if own := [Line(term.pk, term.label) for term in terms]:
            lines[pk] = own
    if revision := add_to_each(lines, signed_in(request), "Accepted suggestions", alerts=True):
        count = revision.amendments.count()
        messages.success(request, f"Terms were assigned to {count} document{'s' * (count != 1)}.")
    else:
        messages.info(request, "Tick the terms that fit first.")
    return redirect(request.get_full_path())
