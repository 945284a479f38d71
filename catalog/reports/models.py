from django.conf import settings
from django.db import models
from django.urls import reverse

MAX_PRESET_NAME = 100


class Preset(models.Model):
    """A person's saved choices for one index."""

    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=50)
    name = models.CharField(max_length=MAX_PRESET_NAME)
    parameters = models.TextField()  # A query string: see `report_request.py`.

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["owner", "kind", "name"], name="one_preset_a_name")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return f"{reverse('reports:options', args=[self.kind])}?{self.parameters}"
