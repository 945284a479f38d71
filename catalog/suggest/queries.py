"""Database reads for suggestions: the documents to learn from, and the training in use."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from catalog.documents.files.queries import get_text_sample
from catalog.documents.models import UNTITLED, Assignment, Document
from catalog.documents.visibility import released_documents
from catalog.suggest.engine.version import FORMAT
from catalog.suggest.models import Training


def get_indexed_documents() -> QuerySet[Document]:
    """Return the released documents that have both text and an active term to learn from."""
    assigned = Assignment.objects.filter(document=OuterRef("pk"), term__retired=False)
    return released_documents().filter(Exists(assigned)).exclude(title=UNTITLED, abstract="")


def add_file_text(abstract: str, document_ids: Iterable[int]) -> str:
    """Return the abstract, followed by a sample of the text of these documents' files."""
    samples = [get_text_sample(pk) for pk in document_ids]
    return "\n".join(filter(None, [abstract, *samples]))


def get_current_training() -> Training | None:
    """Return the latest finished training whose model has today's format."""
    return Training.objects.filter(format=FORMAT, finished_at__isnull=False).first()


def get_usable_training() -> Training | None:
    """Return the current training, unless its model's file is missing."""
    training = get_current_training()
    if training is None or not training.path.exists():
        return None
    return training
