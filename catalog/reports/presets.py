"""Reading and saving presets: a person's choices for an index, kept under a name."""

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from catalog import words
from catalog.accounts.models import User
from catalog.reports.models import Preset
from catalog.reports.report_request import ReportRequest


def get_presets(user: User | AnonymousUser) -> QuerySet[Preset]:
    if not user.is_authenticated:
        return Preset.objects.none()
    return Preset.objects.filter(owner=user)


def save_preset(owner: User, name: str, order: ReportRequest) -> bool:
    """Save a preset, replacing the owner's one of that name. Return whether it is new."""
    _, is_new = Preset.objects.update_or_create(
        {"parameters": order.parameters}, owner=owner, kind=order.index.kind, name=words.tidy(name)
    )
    return is_new
