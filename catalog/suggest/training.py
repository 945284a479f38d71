"""Training on the library's indexing, and measuring the result.

The engine is imported where it is used, to keep its libraries off every command's start-up.
"""

from collections import defaultdict
from collections.abc import Callable
from datetime import timedelta
from typing import TYPE_CHECKING
from zlib import crc32

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from catalog.accounts.models import User
from catalog.documents.models import Assignment
from catalog.errors import Refusal
from catalog.jobs.models import Job
from catalog.jobs.names import get_job_name
from catalog.jobs.tasks import start_job
from catalog.suggest.engine.scoring import score_suggestions
from catalog.suggest.engine.version import FORMAT
from catalog.suggest.models import Evaluation, Training
from catalog.suggest.queries import get_current_training, get_indexed_documents
from catalog.thesaurus.models import Term

if TYPE_CHECKING:
    from catalog.suggest.engine.training import Example

FEWEST_DOCUMENTS = 20
MOST_DOCUMENTS = 40_000  # The latest. It bounds a training's memory and a suggestion's time.
MOST_TESTED = 2000
RETRAIN_AFTER_CHANGE = 0.1
RETRY_AFTER = timedelta(hours=6)

ProgressCallback = Callable[[int, int, str], None]


def _silent(done: int, total: int, stage: str) -> None:
    pass


def train(report: ProgressCallback = _silent) -> str:
    """Replaces the model in use. Returns a sentence on what was done."""
    from catalog.suggest.cache import get_thesaurus
    from catalog.suggest.engine import training

    newest_term = Term.objects.order_by("-pk").values_list("pk", flat=True).first() or 0
    attempt = Training.objects.create(
        format=FORMAT, documents=get_indexed_documents().count(), newest_term=newest_term
    )
    examples = _examples()
    if len(examples) < FEWEST_DOCUMENTS:
        return f"{_too_few(len(examples), FEWEST_DOCUMENTS)} Until then, labels alone are matched."
    model = training.train_model(examples, get_thesaurus(), report)
    try:
        attempt.path.parent.mkdir(parents=True, exist_ok=True)
        with attempt.path.open("wb") as file:
            model.save(file)
    except OSError as error:
        attempt.path.unlink(missing_ok=True)
        raise Refusal(f"The model cannot be stored: {error.strerror}.") from error
    attempt.finished_at = timezone.now()
    attempt.save()
    for earlier in Training.objects.filter(pk__lt=attempt.pk):
        earlier.path.unlink(missing_ok=True)
        earlier.delete()
    return f"Learnt from {len(examples):,} indexed documents."


def evaluate(report: ProgressCallback = _silent) -> Evaluation:
    """Trains on four fifths of the documents and tests on the rest. The model in use stays."""
    from catalog.suggest.cache import get_thesaurus
    from catalog.suggest.engine import training
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.engine.ranking import Ranking

    examples = sorted(_examples(), key=lambda each: (crc32(each.title.encode()), each.document))
    held_out = min(len(examples) // 5, MOST_TESTED)
    tested, taught = examples[:held_out], examples[held_out:]
    if len(taught) < FEWEST_DOCUMENTS:
        raise Refusal(_too_few(len(examples), FEWEST_DOCUMENTS * 5 // 4))
    thesaurus, assigned = get_thesaurus(), [each.terms for each in tested]
    methods = {"Learnt": training.train_model(taught, thesaurus, report), "Labels alone": None}
    scores = []
    for method, model in methods.items():
        suggested = []
        for done, each in enumerate(tested):
            report(done, len(tested), f"Testing: {method.lower()}")
            ranking = Ranking(Passage(each.title, each.abstract), thesaurus, model)
            suggested.append([ranked.term for ranked in ranking.terms])
        scores += [
            score_suggestions(method, suggested, assigned, offered)._asdict()
            for offered in (1, 5, 10)
        ]
    return Evaluation.objects.create(trained_on=len(taught), tested_on=len(tested), scores=scores)


def train_if_due() -> None:
    if _is_due():
        with transaction.atomic():
            if _is_due():  # Another worker may have got here first.
                start_training(None)


def start_training(owner: User | None) -> Job:
    return start_job("Train the suggestions", train_as_job, owner, {})


def train_as_job(job: Job) -> None:
    job.summary = [train(_reporting_to(job))]


def evaluate_as_job(job: Job) -> None:
    job.summary = [str(evaluate(_reporting_to(job)))]
    job.result_url = reverse("suggest:quality")


def _reporting_to(job: Job) -> ProgressCallback:
    return lambda done, total, stage: job.report(done, total or None, stage)


def _is_due() -> bool:
    if Job.objects.filter(work=get_job_name(train_as_job), state=Job.State.WAITING):
        return False
    indexed, latest, in_use = (
        get_indexed_documents().count(),
        Training.objects.first(),
        get_current_training(),
    )
    if indexed < FEWEST_DOCUMENTS:
        return False
    if latest is None or abs(indexed - latest.documents) >= RETRAIN_AFTER_CHANGE * latest.documents:
        return True
    if latest.finished_at is None:  # It is under way, or it failed.
        return latest.started_at < timezone.now() - RETRY_AFTER
    return in_use is None or not in_use.path.exists()


def _examples() -> list["Example"]:
    from catalog.suggest.engine.training import Example

    rows = list(
        get_indexed_documents()
        .order_by("-pk")
        .values_list("pk", "title", "abstract")[:MOST_DOCUMENTS]
    )
    terms = defaultdict(set)
    assigned = Assignment.objects.filter(
        document__among=[row[0] for row in rows], term__retired=False
    )
    for document_id, term_id in assigned.order_by().values_list("document", "term"):
        terms[document_id].add(term_id)
    return [Example(*row, terms[row[0]]) for row in rows if terms[row[0]]]


def _too_few(count: int, needed: int) -> str:
    return f"This needs {needed} indexed documents, and the library has {count}."
