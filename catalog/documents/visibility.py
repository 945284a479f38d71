"""The one rule for who sees which document.

To change it, edit `visible_documents`. Search, counts, facets, the API, alerts, prints and exports
all follow: `catalog.search.scope` makes its bitmaps from these querysets. Only the indexers'
editing pages and queues do not, so that staff can still correct a record that is hidden.
"""

from django.contrib.auth.models import AnonymousUser
from django.db.models import Exists, OuterRef, Q, QuerySet

from catalog.accounts.access import Access, has_access
from catalog.accounts.models import User
from catalog.documents.models import Document


def released_documents() -> QuerySet[Document]:
    """Return the whole collection, as commands see it. Pages use `visible_documents`."""
    return Document.objects.filter(status=Document.Status.RELEASED)


def visible_documents(user: User | AnonymousUser) -> QuerySet[Document]:
    """Return the released documents that this person may see."""
    documents = released_documents()
    if not user.is_authenticated:
        return documents.filter(restricted=False)
    if user.is_indexer:
        return documents
    circulated = Document.circulation.through.objects.filter(user=user).values("document")
    return documents.filter(Q(restricted=False) | Q(pk__in=circulated))


def openable_documents(user: User | AnonymousUser) -> QuerySet[Document]:
    """Return the documents whose page and file this person may open: for indexers, drafts too."""
    documents = visible_documents(user)
    if not has_access(user, Access.INDEXER):
        return documents
    is_visible = Exists(documents.filter(pk=OuterRef("pk")))
    return Document.objects.filter(Q(status=Document.Status.DRAFT) | is_visible)


def editable_documents() -> QuerySet[Document]:
    """Return the documents that indexers may edit: all but those of an unfinished import."""
    return Document.objects.exclude(status=Document.Status.HELD)
