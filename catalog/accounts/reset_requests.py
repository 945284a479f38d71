from django.db import models
from django.utils import timezone


class ResetRequest(models.Model):
    """Someone asked for a password link. Kept only for as long as it counts against a limit."""

    email = models.CharField(max_length=320)
    network_address = models.CharField(max_length=64)
    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.email
