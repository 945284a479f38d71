"""Documents with their authors and assigned terms, read a few at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.database import chunked
from catalog.documents.models import Assignment, Author, Document
from catalog.thesaurus.languages.labels import Labels
from catalog.thesaurus.models import Vocabulary

DOCUMENTS_PER_QUERY = 500
# In the order of the fields of `AssignedTerm`.
_TERM_COLUMNS = (
    "term",
    "term__label",
    "term__qualifier",
    "term__short_code",
    "link",
    "role",
    "major",
    "typed",
)


class AssignedTerm(NamedTuple):
    term: int
    label: str
    qualifier: str
    short_code: str
    link: str
    role: str
    major: bool
    typed: str
    mark: str = ""  # After a label that is not in the language of the print.

    def __str__(self) -> str:
        if self.qualifier:
            return f"{self.label} [{self.qualifier}]{self.mark}"
        return self.label + self.mark


class IndexedDocument(NamedTuple):
    document: Document
    authors: list[str]
    terms: list[AssignedTerm]  # As the indexer gave them.


def read_indexed_documents(
    keys: Iterable[int], vocabulary: Vocabulary | None, labels: Labels | None = None
) -> Iterator[IndexedDocument]:
    """Yield the documents with these ids, in the same order."""
    labels = labels or Labels()
    for document_ids in chunked(keys, DOCUMENTS_PER_QUERY):
        names = defaultdict(list)
        authors = Author.objects.filter(document__among=document_ids)
        for document_id, name in authors.values_list("document", "name"):
            names[document_id].append(name)

        terms = defaultdict(list)
        assignments = Assignment.objects.filter(document__among=document_ids)
        rows = assignments.values_list(
            "document", "term__vocabulary", "term__language", *_TERM_COLUMNS
        )
        for document_id, vocabulary_id, language, *values in rows:
            # Filtered here: in the query, SQLite would try every term with every document.
            if vocabulary is None or vocabulary_id == vocabulary.pk:
                terms[document_id].append(
                    _translate(AssignedTerm(*values), vocabulary_id, language, labels)
                )

        documents = Document.objects.defer("extra").in_bulk(document_ids)
        for document_id in document_ids:
            if document_id in documents:
                yield IndexedDocument(
                    documents[document_id], names[document_id], terms[document_id]
                )


def _translate(
    term: AssignedTerm, vocabulary_id: int, language: str, labels: Labels
) -> AssignedTerm:
    if not (language or labels.language):
        return term
    label = labels.choose_label(term.term, vocabulary_id, term.label, language)
    return term._replace(label=label.text, mark=labels.mark("", label.language, vocabulary_id))
