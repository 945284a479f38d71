"""The home page: a search box, each person's work, and the collection's growth."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from catalog.accounts.access import Access, open_to
from catalog.accounts.models import User
from catalog.documents.invalid_terms.queries import count_for_review
from catalog.documents.models import Document
from catalog.documents.queries import unindexed_documents
from catalog.documents.visibility import visible_documents
from catalog.thesaurus.models import Term, Vocabulary
from indexer.views import growth_chart
from sdi.queries import count_unread_notices


class WorkCount(NamedTuple):
    """A count of things that wait for the user, with its singular and plural label and a link."""

    number: int
    one: str
    many: str
    address: str


@open_to(Access.VISITOR)
def home(request: HttpRequest) -> HttpResponse:
    documents = visible_documents(request.user)
    bars = growth_chart.build_bars(documents)
    context = {
        "document_count": bars[-1].total if bars else 0,
        "term_count": Term.objects.active().count(),
        "latest": documents.order_by("-pk").prefetch_related("authors")[:8],
        "has_sample": Vocabulary.objects.filter(is_sample=True).exists(),
        "work": _count_work(request.user) if request.user.is_authenticated else [],
        "bars": bars,
        "chart_box": f"0 0 {growth_chart.WIDTH} {growth_chart.HEIGHT}",
    }
    return render(request, "home.html", context)


def _count_work(user: User) -> list[WorkCount]:
    inbox_url = reverse("sdi:inbox")
    work = [WorkCount(count_unread_notices(user), "unread notice", "unread notices", inbox_url)]
    if user.is_indexer:
        desk_url = reverse("documents:desk")
        queue_url = f"{desk_url}?show=queue"
        unindexed = unindexed_documents().count()
        work.append(WorkCount(unindexed, "document to index", "documents to index", queue_url))
        drafts = Document.objects.filter(status=Document.Status.DRAFT).count()
        work.append(WorkCount(drafts, "draft", "drafts", f"{desk_url}?show=drafts"))
    if user.is_curator:
        review_url = reverse("documents:review")
        work.append(WorkCount(count_for_review(), "term to review", "terms to review", review_url))
    return work
