"""A background job, with its state and its results."""

import time
import uuid
from functools import cached_property
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import models
from django.urls import reverse

from catalog.jobs.folder import JobFolder, Progress
from catalog.jobs.names import get_job_name

SECONDS_BETWEEN_REPORTS = 0.2
INTERRUPTED = "The work was interrupted, perhaps because the server stopped. Start it again."


class Cancelled(Exception):
    """Raised inside the work, so that its transactions roll back."""


class Job(models.Model):
    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    # Names the job's folder too, so it must never come round again, even after a restore.
    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    title = models.TextField()
    work = models.CharField(max_length=200, help_text="The job’s stable name.")
    owner = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.CASCADE, null=True, blank=True, related_name="jobs"
    )
    arguments = models.JSONField(default=dict, blank=True)
    upload_name = models.CharField(max_length=255, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    summary = models.JSONField(default=list, blank=True)
    # What the work did or would do: a list of {"what": ..., "examples": [...], "more": 0}.
    changes = models.JSONField(default=list, blank=True)
    sequel = models.OneToOneField(
        "self", models.SET_NULL, null=True, blank=True, related_name="preview"
    )
    sequel_title = models.TextField(blank=True, help_text="Set where this job is a preview.")
    failure = models.TextField(blank=True)
    result_url = models.TextField(blank=True)
    output_name = models.CharField(max_length=255, blank=True)
    created_at = models.DateTimeField(auto_now_add=True)
    started_at = models.DateTimeField(null=True, blank=True)
    finished_at = models.DateTimeField(null=True, blank=True)

    _next_report = 0.0
    _reported_text = ""

    class Meta:
        ordering = ["-created_at", "pk"]

    def __str__(self) -> str:
        return self.title

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.work = get_job_name(self.work)  # A program may give a dotted path.
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("jobs:detail", args=[self.pk])

    @cached_property
    def folder(self) -> JobFolder:
        return JobFolder(Path(settings.MEDIA_ROOT) / "jobs" / str(self.pk))

    @property
    def is_finished(self) -> bool:
        return self.state not in (self.State.WAITING, self.State.RUNNING)

    @property
    def awaits_go_ahead(self) -> bool:
        """Whether this is a finished preview that has not been confirmed."""
        return self.state == self.State.DONE and bool(self.sequel_title) and not self.sequel_id

    @property
    def progress(self) -> Progress:
        return self.folder.read_progress()

    def read_upload(self) -> bytes:
        return self.folder.upload.read_bytes()

    def output_path(self, name: str) -> Path:
        """Return the path to write the job's output to. Its owner downloads it as `name`."""
        self.output_name = name
        return self.folder.output

    def report(self, done: int, total: int | None, text: str = "") -> None:
        """Record progress, and raise `Cancelled` if the owner has asked to cancel.

        This is cheap enough to call for every record.
        """
        now = time.monotonic()
        if now < self._next_report and text == self._reported_text and done != total:
            return
        self._next_report = now + SECONDS_BETWEEN_REPORTS
        self._reported_text = text
        if self.folder.cancel_asked:
            raise Cancelled
        self.folder.write_progress(Progress(done, total, text))

    def refresh_state(self) -> None:
        """Notice a cancellation or a dead worker. Nothing is saved, so that a page never waits."""
        if self.state == self.State.WAITING and self.folder.cancel_asked:
            self.state = self.State.CANCELLED
        elif self.state == self.State.RUNNING and not self.folder.is_locked:
            self.refresh_from_db()  # It may have finished since it was read.
            if self.state == self.State.RUNNING:
                self.state = self.State.FAILED
                self.failure = INTERRUPTED
