"""Callbacks for django-axes, which limits failed sign-ins.

A lockout applies to one network address, so a stranger cannot lock out an account's owner.
"""

from typing import Any

from axes.models import AccessAttempt
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from catalog import limits

BACKEND = "django.contrib.auth.backends.ModelBackend"
_MAX_USERNAME_LENGTH = 255  # The most that axes can store.


def get_attempted_username(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    submitted = credentials or request.POST
    username = str(submitted.get("username") or "")
    return username[:_MAX_USERNAME_LENGTH]


def get_failure_limit(request: HttpRequest, credentials: dict[str, Any] | None) -> int:
    """Return how many failures are allowed: none for an address that tries name after name."""
    recent = AccessAttempt.objects.filter(
        ip_address=request.META.get("REMOTE_ADDR"),
        attempt_time__gte=timezone.now() - limits.SIGN_IN_PAUSE,
    )
    failures = recent.aggregate(all=Sum("failures_since_start", default=0))["all"]
    if failures >= limits.SIGN_IN_FAILURES_PER_ADDRESS:
        return 0
    return limits.SIGN_IN_FAILURES


def render_lockout_page(request: HttpRequest, *_: Any) -> HttpResponse:
    seconds = int(limits.SIGN_IN_PAUSE.total_seconds())
    response = render(request, "registration/paused.html", {"minutes": seconds // 60}, status=429)
    response["Retry-After"] = seconds
    return response
