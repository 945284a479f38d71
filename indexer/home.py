from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from catalog.accounts.access import Access, open_to
from catalog.documents.queries import visible_documents
from catalog.thesaurus.models import Term, Vocabulary
from sdi.queries import unread_count


@open_to(Access.VISITOR)
def home(request: HttpRequest) -> HttpResponse:
    documents = visible_documents(request.user)
    context = {
        "document_count": documents.count(),
        "term_count": Term.objects.active().count(),
        "latest": documents.order_by("-pk").prefetch_related("authors")[:8],
        "has_sample": Vocabulary.objects.filter(is_sample=True).exists(),
        "unread": unread_count(request.user) if request.user.is_authenticated else 0,
    }
    return render(request, "home.html", context)
