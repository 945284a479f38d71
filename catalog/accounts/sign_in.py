"""What django-axes asks of us. A pause is for one network address, so it spares the owner."""

from typing import Any

from axes.models import AccessAttempt
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from catalog import limits

BACKEND = "django.contrib.auth.backends.ModelBackend"
_LONGEST_NAME = 255  # That axes can store.


def name_tried(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    return str((credentials or request.POST).get("username") or "")[:_LONGEST_NAME]


def failures_allowed(request: HttpRequest, credentials: dict[str, Any] | None) -> int:
    """None more for an address that is trying one name after another."""
    recent = AccessAttempt.objects.filter(
        ip_address=request.META.get("REMOTE_ADDR"),
        attempt_time__gte=timezone.now() - limits.SIGN_IN_PAUSE,
    )
    failures = recent.aggregate(all=Sum("failures_since_start", default=0))["all"]
    return limits.SIGN_IN_FAILURES if failures < limits.SIGN_IN_FAILURES_OF_AN_ADDRESS else 0


def paused(request: HttpRequest, *_: Any) -> HttpResponse:
    seconds = int(limits.SIGN_IN_PAUSE.total_seconds())
    response = render(request, "registration/paused.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response
