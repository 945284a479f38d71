"""The models of the thesaurus."""

from catalog.thesaurus.models.history import Change, ChangedTerm, ImportRecord
from catalog.thesaurus.models.imported import Description, Provenance
from catalog.thesaurus.models.label_words import LabelWord
from catalog.thesaurus.models.mappings import TermMapping
from catalog.thesaurus.models.preferences import Preferences, WordList
from catalog.thesaurus.models.terms import (
    DEFAULT_VOCABULARY,
    MAX_LABEL_LENGTH,
    MAX_ROLE_LENGTH,
    EntryTerm,
    Note,
    PostOn,
    Relation,
    Role,
    Section,
    Term,
    TermQuerySet,
    Vocabulary,
    new_uri,
)

__all__ = [
    "DEFAULT_VOCABULARY",
    "MAX_LABEL_LENGTH",
    "MAX_ROLE_LENGTH",
    "Change",
    "ChangedTerm",
    "Description",
    "EntryTerm",
    "ImportRecord",
    "LabelWord",
    "Note",
    "PostOn",
    "Preferences",
    "Provenance",
    "Relation",
    "Role",
    "Section",
    "Term",
    "TermMapping",
    "TermQuerySet",
    "Vocabulary",
    "WordList",
    "new_uri",
]
