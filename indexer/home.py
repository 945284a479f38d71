"""The home page: a search box, each person's work, and the collection's growth."""

from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from catalog.accounts.access import Access, open_to
from catalog.accounts.models import User
from catalog.documents.invalid_terms import count_for_review
from catalog.documents.models import Document
from catalog.documents.queries import unindexed_documents, visible_documents
from catalog.thesaurus.models import Term, Vocabulary
from indexer import growth
from sdi.queries import unread_count


class Work(NamedTuple):
    number: int
    one: str
    many: str
    address: str


@open_to(Access.VISITOR)
def home(request: HttpRequest) -> HttpResponse:
    documents = visible_documents(request.user)
    bars = growth.growth(documents)
    context = {
        "document_count": bars[-1].total if bars else 0,
        "term_count": Term.objects.active().count(),
        "latest": documents.order_by("-pk").prefetch_related("authors")[:8],
        "has_sample": Vocabulary.objects.filter(is_sample=True).exists(),
        "work": _work_of(request.user) if request.user.is_authenticated else [],
        "bars": bars,
        "chart_box": f"0 0 {growth.WIDTH} {growth.HEIGHT}",
    }
    return render(request, "home.html", context)


def _work_of(user: User) -> list[Work]:
    work = [Work(unread_count(user), "unread notice", "unread notices", reverse("sdi:inbox"))]
    if user.is_indexer:
        desk, drafts = (
            reverse("documents:desk"),
            Document.objects.filter(status=Document.Status.DRAFT),
        )
        work += [
            Work(
                unindexed_documents().count(),
                "document to index",
                "documents to index",
                f"{desk}?show=queue",
            ),
            Work(drafts.count(), "draft", "drafts", f"{desk}?show=drafts"),
        ]
    if user.is_curator:
        work.append(
            Work(
                count_for_review(), "term to review", "terms to review", reverse("documents:review")
            )
        )
    return work
