"""Detects edits made while a form was open. The form carries the state that it was opened on."""

from django.core import signing

from catalog.documents.history.states import (
    DocumentState,
    compare_states,
    describe_difference,
    load_states,
)
from catalog.documents.models import Document

# Never changed, so that a form left open across an upgrade still saves.
_SALT = "catalog.documents.forms.concurrent_edits"


def sign_state(document: Document) -> str:
    """Return the document's present state, signed, for a hidden field of the form."""
    return signing.dumps(_load_state(document), salt=_SALT, compress=True)


def describe_edits_since(sealed: str, document: Document) -> list[str]:
    """Return a sentence for each change to the document since its state was signed."""
    if not sealed:
        return []
    try:
        opened_state = signing.loads(sealed, salt=_SALT)
    except signing.BadSignature:
        return ["This form is too old to tell what has changed."]
    difference = compare_states(opened_state, _load_state(document))
    if difference is None:
        return []
    return describe_difference(difference)


def _load_state(document: Document) -> DocumentState:
    return load_states([document.pk])[document.pk]
