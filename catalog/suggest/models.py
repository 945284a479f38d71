"""The records of trainings and evaluations. A trained model itself is a file."""

import uuid
from pathlib import Path

from django.conf import settings
from django.db import models
from django.utils import timezone


class Training(models.Model):
    """One attempt to learn from the collection. The latest that finished has the model in use."""

    key = models.UUIDField(default=uuid.uuid4)
    started_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True)
    format = models.PositiveSmallIntegerField()
    documents = models.PositiveIntegerField()
    newest_term = models.BigIntegerField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Training on {self.documents:,} documents"

    @property
    def path(self) -> Path:
        return Path(settings.MEDIA_ROOT) / "suggestions" / f"{self.key}.npz"


class Evaluation(models.Model):
    """How good the suggestions were on documents that were held out of a training."""

    made_at = models.DateTimeField(default=timezone.now)
    trained_on = models.PositiveIntegerField()
    tested_on = models.PositiveIntegerField()
    scores = models.JSONField()  # Each is a `scoring.Score`.

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Trained on {self.trained_on:,} documents and tested on {self.tested_on:,} others."
