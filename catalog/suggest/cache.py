"""The labels and the model, kept in memory for as long as they are current."""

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
    # Every edit is a line of history, and every addition has a new key.
    latest = [
        model.objects.order_by("-pk").values_list("pk", mark).first()
        for model, mark in ((Change, "made_at"), (Term, "uri"), (EntryTerm, "label"))
    ]
    return _thesaurus(tuple(latest))


def get_model(training: Training | None) -> Model | None:
    """None if its file is missing or damaged."""
    return _model(training.path) if training and training.path.exists() else None


@lru_cache(maxsize=1)
def _thesaurus(stamp: tuple[Any, ...]) -> Thesaurus:
    terms = (
        Term.objects.active()
        .order_by()
        .values_list("pk", "label", "language", "vocabulary__language")
    )
    labels = [Label(pk, label, own or usual, True) for pk, label, own, usual in terms]
    entries = EntryTerm.objects.filter(term__retired=False).order_by()
    columns = ("term", "label", "language", "term__vocabulary__language", "kind")
    labels += [
        Label(pk, label, own or usual, kind == EntryTerm.Kind.TRANSLATION)
        for pk, label, own, usual, kind in entries.values_list(*columns)
    ]
    parents = defaultdict(list)
    post_ons = Relation.objects.filter(kind__in=Relation.POSTING_KINDS)
    for narrower, broader in post_ons.values_list("source", "target"):
        parents[narrower].append(broader)
    return Thesaurus(LabelIndex(labels), dict(parents))


@lru_cache(maxsize=1)
def _model(path: Path) -> Model | None:
    try:
        with path.open("rb") as file:
            return Model.load(file)
    except (OSError, ValueError, KeyError, EOFError, BadZipFile) as fault:
        logger.warning("Suggestions come from labels alone: the model cannot be read (%s).", fault)
        return None
