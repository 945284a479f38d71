from django.conf import settings
from django.db import models
from django.utils import timezone

MAX_NAME_LENGTH = 100


class ApiToken(models.Model):
    """Lets a program act as its owner. The secret is shown once, and only its hash is kept."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    ending = models.CharField(max_length=4, editable=False)  # To tell which token a script holds.
    created = models.DateTimeField(default=timezone.now, editable=False)
    last_used = models.DateField(null=True, blank=True, editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name
