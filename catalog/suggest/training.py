"""Trains the suggestions on the library's indexing, and measures the result.

The engine is imported where it is used, to keep its libraries off every command's start-up.
"""

from collections import defaultdict
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING
from zlib import crc32

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from catalog.accounts.models import User
from catalog.documents.files.queries import get_ids_with_text, get_text_sample
from catalog.documents.models import Assignment
from catalog.errors import Refusal
from catalog.jobs.models import Job
from catalog.jobs.names import get_job_name
from catalog.jobs.tasks import start_job
from catalog.suggest.engine.scoring import score_suggestions
from catalog.suggest.engine.version import FORMAT
from catalog.suggest.models import Evaluation, Training
from catalog.suggest.queries import get_indexed_documents, get_usable_training
from catalog.thesaurus.models import Term

if TYPE_CHECKING:
    from catalog.suggest.engine.model import Model
    from catalog.suggest.engine.training import Example

_FILE_SAMPLE_LENGTH = 4000  # Characters, in place of a missing abstract.
FEWEST_DOCUMENTS = 20
MOST_DOCUMENTS = 40_000  # The latest. It bounds a training's memory and a suggestion's time.
MOST_TESTED = 2000
RETRAIN_AFTER_CHANGE = 0.1  # The share by which the number of indexed documents must change.
RETRY_AFTER = timedelta(hours=6)

ProgressCallback = Callable[[int, int, str], None]  # Takes the count done, the total and the stage.


def _ignore_progress(done: int, total: int, stage: str) -> None:
    pass


def train(report: ProgressCallback = _ignore_progress) -> str:
    """Train a model to replace the one in use, and return a sentence on what was done."""
    from catalog.suggest.cache import get_thesaurus
    from catalog.suggest.engine.training import train_model

    newest_term_id = Term.objects.order_by("-pk").values_list("pk", flat=True).first()
    training = Training.objects.create(
        format=FORMAT, documents=get_indexed_documents().count(), newest_term=newest_term_id or 0
    )
    examples = _load_examples()
    if len(examples) < FEWEST_DOCUMENTS:
        shortage = _describe_shortage(len(examples), FEWEST_DOCUMENTS)
        return f"{shortage} Until then, labels alone are matched."

    model = train_model(examples, get_thesaurus(), report)
    _save_model(model, training.path)
    training.finished_at = timezone.now()
    training.save()
    for earlier in Training.objects.filter(pk__lt=training.pk):
        earlier.path.unlink(missing_ok=True)
        earlier.delete()
    return f"Learnt from {len(examples):,} indexed documents."


def evaluate(report: ProgressCallback = _ignore_progress) -> Evaluation:
    """Train on four fifths of the documents and test on the rest. The model in use stays."""
    from catalog.suggest.cache import get_thesaurus
    from catalog.suggest.engine.passage import Passage
    from catalog.suggest.engine.ranking import Ranking
    from catalog.suggest.engine.training import train_model

    # A hash of the title shuffles the documents in the same way every time.
    examples = _load_examples()
    examples.sort(key=lambda example: (crc32(example.title.encode()), example.document))
    test_size = min(len(examples) // 5, MOST_TESTED)
    test_set = examples[:test_size]
    training_set = examples[test_size:]
    if len(training_set) < FEWEST_DOCUMENTS:
        raise Refusal(_describe_shortage(len(examples), FEWEST_DOCUMENTS * 5 // 4))

    thesaurus = get_thesaurus()
    models = {"Learnt": train_model(training_set, thesaurus, report), "Labels alone": None}
    assigned = [example.terms for example in test_set]
    scores = []
    for method, model in models.items():
        suggested = []
        for done, example in enumerate(test_set):
            report(done, len(test_set), f"Testing: {method.lower()}")
            ranking = Ranking(Passage(example.title, example.abstract), thesaurus, model)
            suggested.append([ranked.term for ranked in ranking.terms])
        for offered in (1, 5, 10):
            score = score_suggestions(method, suggested, assigned, offered)
            scores.append(score._asdict())
    return Evaluation.objects.create(
        trained_on=len(training_set), tested_on=len(test_set), scores=scores
    )


def train_if_due() -> None:
    if not _is_training_due():
        return
    with transaction.atomic():
        if _is_training_due():  # Another worker may have got here first.
            start_training(None)


def start_training(owner: User | None) -> Job:
    return start_job("Train the suggestions", train_as_job, owner, {})


def start_evaluation(owner: User | None) -> Job:
    return start_job("Measure the suggestions", evaluate_as_job, owner, {})


def train_as_job(job: Job) -> None:
    job.summary = [train(_make_progress_callback(job))]


def evaluate_as_job(job: Job) -> None:
    evaluation = evaluate(_make_progress_callback(job))
    job.summary = [str(evaluation)]
    job.result_url = reverse("suggest:quality")


def _make_progress_callback(job: Job) -> ProgressCallback:
    return lambda done, total, stage: job.report(done, total or None, stage)


def _is_training_due() -> bool:
    if Job.objects.filter(work=get_job_name(train_as_job), state=Job.State.WAITING).exists():
        return False
    indexed_count = get_indexed_documents().count()
    if indexed_count < FEWEST_DOCUMENTS:
        return False
    latest = Training.objects.first()
    if latest is None:
        return True
    if abs(indexed_count - latest.documents) >= RETRAIN_AFTER_CHANGE * latest.documents:
        return True
    if latest.finished_at is None:  # It is under way, or it failed.
        return latest.started_at < timezone.now() - RETRY_AFTER
    return get_usable_training() is None


def _load_examples() -> list["Example"]:
    from catalog.suggest.engine.training import Example

    documents = get_indexed_documents().order_by("-pk")
    rows = list(documents.values_list("pk", "title", "abstract")[:MOST_DOCUMENTS])
    document_ids = [document_id for document_id, _, _ in rows]

    term_ids = defaultdict(set)
    assignments = Assignment.objects.filter(document__among=document_ids, term__retired=False)
    for document_id, term_id in assignments.order_by().values_list("document", "term"):
        term_ids[document_id].add(term_id)

    examples = []
    ids_with_text = get_ids_with_text()
    for document_id, title, abstract in rows:
        if not abstract and document_id in ids_with_text:
            abstract = get_text_sample(document_id, _FILE_SAMPLE_LENGTH)
        if term_ids[document_id]:
            examples.append(Example(document_id, title, abstract, term_ids[document_id]))
    return examples


def _save_model(model: "Model", path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            model.save(file)
    except OSError as error:
        path.unlink(missing_ok=True)
        raise Refusal(f"The model cannot be stored: {error.strerror}.") from error


def _describe_shortage(count: int, needed: int) -> str:
    return f"This needs {needed} indexed documents, and the library has {count}."
