from django.db.models import Exists, OuterRef, QuerySet

from catalog.documents.models import UNTITLED, Assignment, Document
from catalog.documents.queries import released_documents
from catalog.suggest.engine.version import FORMAT
from catalog.suggest.models import Training


def get_indexed_documents() -> QuerySet[Document]:
    """Those that can be learnt from."""
    assigned = Assignment.objects.filter(document=OuterRef("pk"), term__retired=False)
    return released_documents().filter(Exists(assigned)).exclude(title=UNTITLED, abstract="")


def get_current_training() -> Training | None:
    return Training.objects.filter(format=FORMAT, finished_at__isnull=False).first()
