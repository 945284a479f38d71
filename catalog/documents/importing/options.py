"""The options of a document import."""

from collections.abc import Callable
from dataclasses import dataclass

from catalog.accounts.models import User
from catalog.thesaurus.models import DEFAULT_VOCABULARY

# Called with the number of documents written so far, and the total.
ProgressCallback = Callable[[int, int], None]


@dataclass(frozen=True)
class ImportOptions:
    vocabulary: str = DEFAULT_VOCABULARY  # A slug, for the terms that name none.
    alerts: bool = True
    skip_bad: bool = False
    update: bool = False
    dry_run: bool = False
    is_sample: bool = False
    started_by: User | None = None
