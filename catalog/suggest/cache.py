"""Keeps the thesaurus's labels and the model in memory for as long as they are current."""

import logging
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

from catalog.suggest.engine.evidence import Thesaurus
from catalog.suggest.engine.labels import Label, LabelIndex
from catalog.suggest.engine.model import Model
from catalog.suggest.models import Training
from catalog.thesaurus.models import Change, EntryTerm, Relation, Term

logger = logging.getLogger(__name__)


def get_thesaurus() -> Thesaurus:
    """Return the current labels and hierarchy, which are loaded again only after a change."""
    # Every edit is a line of history, and every addition has a new id.
    version = (
        Change.objects.order_by("-pk").values_list("pk", "made_at").first(),
        Term.objects.order_by("-pk").values_list("pk", "uri").first(),
        EntryTerm.objects.order_by("-pk").values_list("pk", "label").first(),
    )
    return _load_thesaurus(version)


def get_model(training: Training | None) -> Model | None:
    """Return the training's model, or None if its file is missing or damaged."""
    if training is None or not training.path.exists():
        return None
    return _load_model(training.path)


@lru_cache(maxsize=1)
def _load_thesaurus(version: tuple[Any, ...]) -> Thesaurus:
    """Read the thesaurus from the database. `version` serves only as the key of the cache."""
    labels = _read_labels()
    parents = defaultdict(list)
    post_ons = Relation.objects.filter(kind__in=Relation.POSTING_KINDS)
    for narrower_id, broader_id in post_ons.values_list("source", "target"):
        parents[narrower_id].append(broader_id)
    return Thesaurus(LabelIndex(labels), dict(parents))


def _read_labels() -> list[Label]:
    labels = []
    terms = Term.objects.active().order_by()
    term_rows = terms.values_list("pk", "label", "language", "vocabulary__language")
    for term_id, text, language, default_language in term_rows:
        labels.append(Label(term_id, text, language or default_language, is_preferred=True))

    entry_terms = EntryTerm.objects.filter(term__retired=False).order_by()
    entry_rows = entry_terms.values_list(
        "term", "label", "language", "term__vocabulary__language", "kind"
    )
    for term_id, text, language, default_language, kind in entry_rows:
        is_preferred = kind == EntryTerm.Kind.TRANSLATION
        labels.append(Label(term_id, text, language or default_language, is_preferred))
    return labels


@lru_cache(maxsize=1)
def _load_model(path: Path) -> Model | None:
    try:
        with path.open("rb") as file:
            return Model.load(file)
    except (OSError, ValueError, KeyError, EOFError, BadZipFile) as error:
        logger.warning("Suggestions come from labels alone: the model cannot be read (%s).", error)
        return None
