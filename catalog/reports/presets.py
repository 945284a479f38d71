"""Keeping a person's choices for another day."""

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet

from catalog import words
from catalog.accounts.models import User
from catalog.reports.models import Preset
from catalog.reports.report_request import ReportRequest


def get_presets(user: User | AnonymousUser) -> QuerySet[Preset]:
    return Preset.objects.filter(owner=user) if user.is_authenticated else Preset.objects.none()


def save_preset(owner: User, name: str, order: ReportRequest) -> bool:
    """Returns whether it is new. If not, it has replaced the owner's preset of that name."""
    _, is_new = Preset.objects.update_or_create(
        {"parameters": order.parameters}, owner=owner, kind=order.index.kind, name=words.tidy(name)
    )
    return is_new
