"""A form carries the state that it was opened on, so that its save can see others' edits."""

from django.core import signing

from catalog.documents.models import Document
from catalog.documents.states import difference, sentences, states_of


def seal(document: Document) -> str:
    return signing.dumps(states_of([document.pk])[document.pk], salt=__name__, compress=True)


def edits_since(sealed: str, document: Document) -> list[str]:
    if not sealed:
        return []
    try:
        opened_on = signing.loads(sealed, salt=__name__)
    except signing.BadSignature:
        return ["This form is too old to tell what has changed."]
    found = difference(opened_on, states_of([document.pk])[document.pk])
    return sentences(found) if found else []
